// The six btrees, their one journal, and how long the pool's own work takes.

import type { ReactElement } from 'react';
import { formatCount, formatDuration, MS, plural } from '../../core/base/units.ts';
import { TIMINGS, type Timing } from '../../core/pool/record.ts';
import { DataTable } from '../shared/DataTable.tsx';
import { Meter } from '../shared/Meter.tsx';
import { Panel } from '../shared/Panel.tsx';
import { useRun, useSystemView } from '../store/store.ts';

const TIMING_NAMES: Record<Timing, [name: string, help: string]> = {
  split: ['split', 'Writing the new node that a split made. The next checkpoint does that.'],
  splitWait: [
    'split’s wait',
    'How long a split stayed only in memory, until the next checkpoint. No request waits for it.',
  ],
  copygc: ['copygc', 'How long the pool’s cleaner takes to empty one bucket.'],
  journalWrite: ['journal', 'How long it takes to flush all members and write one journal entry.'],
  checkpoint: [
    'checkpoint',
    'How long it takes to save the changed btree nodes, and the journal entry that says where they are.',
  ],
  blockedAllocation: ['blocked', 'How long a write had to wait for a free bucket.'],
};

const TREE_HELP: Record<string, string> = {
  extents: 'Where the copies of each run of sectors are.',
  alloc: 'What each bucket holds, and its generation.',
  freespace: 'Which buckets are free.',
  lru: 'The order in which buckets should be emptied.',
  backpointers: 'For each place in a bucket, whose data lies there.',
  'need-discard': 'Buckets that have been emptied, but are not free yet.',
};

function Table({
  heads,
  rows,
}: {
  heads: string[];
  rows: { cells: string[]; help?: string }[];
}): ReactElement {
  return (
    <DataTable table={{ heads, rows: rows.map(({ cells }) => cells), helps: rows.map(({ help }) => help) }} />
  );
}

export function MetadataPanel(): ReactElement | null {
  const pool = useSystemView('pool');
  const times = useRun(({ frame }) => frame.figures.pool?.timesMs);
  const awaitsRecovery = useRun(({ frame }) => frame.figures.awaitsRecovery);
  if (!pool || !times) return null;
  const known = (text: string): string => (awaitsRecovery ? '?' : text);
  return (
    <Panel title="Btrees and times" className="metadata" caption="The pool’s indexes and own work">
      <div className="scroll" tabIndex={0}>
        <Table
          heads={['Btree', 'Keys', 'Nodes']}
          rows={pool.trees.map(({ name, keys, nodes }) => ({
            help: TREE_HELP[name],
            cells: [name, known(formatCount(keys)), known(formatCount(nodes))],
          }))}
        />
        <Table
          heads={['Time of', 'Count', 'Mean', 'Longest']}
          rows={TIMINGS.map((timing) => {
            const [{ count, mean, max }, [name, help]] = [times[timing], TIMING_NAMES[timing]];
            return {
              help,
              cells: [
                name,
                formatCount(count),
                ...[mean, max].map((ms) => (count > 0 ? formatDuration(ms * MS) : '–')),
              ],
            };
          })}
        />
        {pool.journal.splits > 0 && (
          <p className="muted">
            {plural(pool.journal.splits, 'more split awaits', 'more splits await')} the next checkpoint.
          </p>
        )}
      </div>
      <Meter
        label={`Journal, at entry ${known(formatCount(pool.journal.seq))}`}
        text={awaitsRecovery ? 'not known yet' : `${Math.round(100 * pool.journal.share)}% needed`}
        share={pool.journal.share}
        colour="journal"
        help="How much of the journal a recovery would need. Past half, the changed btree nodes are saved (a checkpoint), which empties the journal."
      />
    </Panel>
  );
}
