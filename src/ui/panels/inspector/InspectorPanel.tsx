import type { ReactElement } from 'react';
import { Icon } from '../../shared/Icon.tsx';
import { Panel } from '../../shared/Panel.tsx';
import { select } from '../../store/actions.ts';
import { usePage, useRun } from '../../store/store.ts';
import { Facts } from './Facts.tsx';
import './inspector.css';
import { KeyList } from './KeyList.tsx';
import { Summary } from './Summary.tsx';

export function InspectorPanel(): ReactElement {
  const inspection = useRun(({ frame }) => frame.inspection);
  const selected = usePage((page) => JSON.stringify(page.view.selection));
  const clear = inspection && (
    <button
      className="icon small"
      aria-label="Clear the selection"
      title="Clear the selection (Esc)"
      onClick={() => select(null)}
    >
      <Icon name="close" />
    </button>
  );
  return (
    <Panel title="Inspector" className="inspector" controls={clear}>
      {inspection ? (
        <>
          <p>
            <strong>{inspection.title}.</strong> {inspection.summary}
          </p>
          <Facts facts={inspection.facts} />
          {inspection.rows.length > 0 && <KeyList key={selected} rows={inspection.rows} />}
        </>
      ) : (
        <Summary />
      )}
    </Panel>
  );
}
