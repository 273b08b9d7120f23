import { useState, type ReactElement } from 'react';
import { Glossed } from '../../classroom/Glossed.tsx';
import { Commands } from '../../shared/Command.tsx';
import { Icon } from '../../shared/Icon.tsx';
import { Panel } from '../../shared/Panel.tsx';
import { select } from '../../store/actions.ts';
import { ask } from '../../store/debugging.ts';
import { usePage, useRun } from '../../store/store.ts';
import { Facts } from './Facts.tsx';
import { HexList } from './HexList.tsx';
import './inspector.css';
import { KeyList } from './KeyList.tsx';
import { Summary } from './Summary.tsx';

export function InspectorPanel(): ReactElement {
  const inspection = useRun(({ frame }) => frame.inspection);
  const selected = usePage((page) => JSON.stringify(page.view.selection));
  const disk = usePage((page) => page.view.disk);
  const isTemporary = useRun(({ info }) => info.isTemporary);
  const [wantsBytes, setWantsBytes] = useState(false);
  if (!inspection) {
    return (
      <Panel title="Inspector" className="inspector">
        <Summary />
      </Panel>
    );
  }

  const { title, summary, facts, rows, hex = [], actions = [], past } = inspection;
  const showsBytes = hex.length > 0 && (wantsBytes || (rows.length === 0 && facts.length === 0));
  const controls = (
    <>
      {past && !isTemporary && (
        <button
          className="small"
          title={
            past.kind === 'sector'
              ? 'Where this sector has been'
              : 'What it has held each time that it was used'
          }
          onClick={() => ask(past)}
        >
          History
        </button>
      )}
      {hex.length > 0 && (
        <button
          className="small"
          aria-pressed={showsBytes}
          title="Its bytes on the device, field by field"
          onClick={() => setWantsBytes(!wantsBytes)}
        >
          Bytes
        </button>
      )}
      <button
        className="icon small"
        aria-label="Clear the selection"
        title="Clear the selection (Esc)"
        onClick={() => select(null)}
      >
        <Icon name="close" />
      </button>
    </>
  );
  return (
    <Panel title="Inspector" className="inspector" controls={controls}>
      <p>
        <strong>{title}.</strong> <Glossed text={summary} />
      </p>
      {!showsBytes && <Facts facts={facts} />}
      {actions.length > 0 && <Commands key={`do ${selected}`} commands={actions} volume={disk} />}
      {showsBytes ? (
        <HexList key={selected} rows={hex} />
      ) : (
        rows.length > 0 && <KeyList key={selected} rows={rows} columns={inspection.columns} />
      )}
    </Panel>
  );
}
