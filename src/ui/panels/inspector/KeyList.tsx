import type { ReactElement } from 'react';
import type { KeyState, Row } from '../../../worker/inspect/inspection.ts';
import { Swatch } from '../../shared/Legend.tsx';
import type { Colour } from '../../shared/palette.ts';
import { select } from '../../store/actions.ts';
import { RowList } from './RowList.tsx';

const COLOURS: Partial<Record<KeyState, Colour>> = { dirty: 'dirty', clean: 'clean', child: 'btree' };

export function KeyList({ rows }: { rows: Row[] }): ReactElement {
  return (
    <>
      <div className="key-row muted">
        <span>Sector +length</span>
        <span>Bucket</span>
        <span>State</span>
      </div>
      <RowList label="Keys" rows={rows}>
        {({ range, target, state, link }) => (
          <button
            className="key-row"
            data-dead={state === 'stale' || state === 'overwritten'}
            disabled={!link}
            onClick={() => select(link)}
          >
            <span className="one-line">{range}</span>
            <span className="one-line">{target}</span>
            <em className="one-line">
              <Swatch colour={COLOURS[state] ?? 'dead'} /> {state}
            </em>
          </button>
        )}
      </RowList>
    </>
  );
}
