import type { ReactElement } from 'react';
import type { Inspection, KeyState } from '../../../worker/inspect/inspection.ts';
import { Swatch } from '../../shared/Legend.tsx';
import type { Colour } from '../../shared/palette.ts';
import { select } from '../../store/actions.ts';
import { RowList } from './RowList.tsx';

const COLOURS: Partial<Record<KeyState, Colour>> = {
  live: 'clean',
  replica: 'clean',
  cached: 'copy',
  dirty: 'dirty',
  clean: 'clean',
  child: 'btree',
};

const KEY_COLUMNS = ['Sector +length', 'Bucket', 'State'];

export function KeyList({ rows, columns = KEY_COLUMNS }: Pick<Inspection, 'rows' | 'columns'>): ReactElement {
  return (
    <>
      <div className="key-row muted">
        {columns.map((column) => (
          <span key={column}>{column}</span>
        ))}
      </div>
      <RowList label={columns === KEY_COLUMNS ? 'Keys' : 'Extents'} rows={rows}>
        {({ range, target, state, link }) => (
          <button
            className="key-row"
            data-dead={state === 'stale' || state === 'overwritten'}
            disabled={!link}
            onClick={() => select(link)}
          >
            <span className="wrapping">{range}</span>
            <span className="wrapping">{target}</span>
            <em className="wrapping">
              <Swatch colour={COLOURS[state] ?? 'dead'} /> {state}
            </em>
          </button>
        )}
      </RowList>
    </>
  );
}
