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

const STATE_HELP: Record<KeyState, string> = {
  live: 'This data is still needed.',
  replica: 'This copy must be kept.',
  cached: 'This is an extra copy, which can be dropped.',
  dirty: 'The newest data is only on the SSD.',
  clean: 'The disk has the same data.',
  child: 'It points to a node on the next level down.',
  stale: 'The bucket has been reused since, so this no longer counts.',
  overwritten: 'A newer key covers the same sectors.',
  invalidation: 'It says that these sectors are no longer cached.',
  check: 'It holds the place while a read fetches the data from the disk.',
  freeing: 'It records that an old node’s bucket is being given up.',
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
            title={STATE_HELP[state]}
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
