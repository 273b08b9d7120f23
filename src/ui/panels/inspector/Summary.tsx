// What the inspector shows while nothing is selected.

import type { ReactElement } from 'react';
import { formatBytes, formatCount, formatDuration, MS, plural } from '../../../core/base/units.ts';
import type { Fact } from '../../../worker/inspect/inspection.ts';
import { useRun } from '../../store/store.ts';
import { Facts } from './Facts.tsx';

export function Summary(): ReactElement {
  const { figures, stateHash } = useRun(({ frame }) => frame);
  const notes = useRun(({ info }) => info.trace?.summary.notes);
  const { cache, disk, fs, pool, latencyMs } = figures;
  const facts: Fact[] = [
    { label: 'Writes', text: `${formatCount(figures.writes)}, ${formatBytes(figures.bytesWritten)}` },
    { label: 'Reads', text: `${formatCount(figures.reads)}, ${formatBytes(figures.bytesRead)}` },
    { label: 'Read check', text: plural(figures.mismatches, 'mismatch', 'mismatches') },
    ...(figures.errors > 0 ? [{ label: 'Errors', text: plural(figures.errors, 'command') }] : []),
    {
      label: 'Latency',
      text: `${formatDuration(latencyMs.mean * MS)}, p99 ${formatDuration(latencyMs.p99 * MS)}`,
    },
    ...(cache
      ? [{ label: 'Cache', text: `${cache.cache_hit_ratio}% hits, ${formatBytes(cache.bypassed)} bypassed` }]
      : []),
    ...(cache
      ? [
          {
            label: 'Metadata',
            text: `${formatBytes(cache.metadata_written)}, btree ${formatBytes(cache.btree_written)}`,
          },
        ]
      : []),
    {
      label: 'Disk writes',
      text: `${formatBytes(disk.hostBytesWritten)} in, ${formatBytes(disk.mediaBytesWritten)} out`,
    },
    pool
      ? {
          label: 'Copygc',
          text: `${plural(pool.copygcRuns, 'bucket')}, ${formatBytes(pool.bytesWritten.copygc)} moved`,
        }
      : {
          label: 'Cleanings',
          text: `${formatCount(disk.idleCleanings)} idle, ${formatCount(disk.forcedCleanings)} forced`,
        },
    ...(pool && pool.badCopies + pool.lostExtents > 0
      ? [
          {
            label: 'Damage',
            text: `${plural(pool.badCopies, 'bad copy', 'bad copies')}, ${plural(pool.lostExtents, 'extent')} lost`,
          },
        ]
      : []),
    ...(stateHash ? [{ label: 'State hash', text: stateHash }] : []),
  ];
  return (
    <div className="scroll summary" tabIndex={0}>
      <p>
        {stateHash
          ? 'The run has ended.'
          : cache
            ? 'Requests go down the screen: to bcache on an SSD, then to the disk.'
            : fs
              ? 'Files pass through the buffer cache, whole.'
              : pool
                ? 'Every write is appended to a bucket, and nothing is changed in place.'
                : 'Requests go straight to the disk.'}{' '}
        Click {cache || fs || pool ? 'anything' : 'a band'} to look inside.
      </p>
      {figures.firstError && <p className="error">A request failed. {figures.firstError}.</p>}
      <h3>The whole run so far</h3>
      <Facts facts={facts} />
      {notes?.map((note) => (
        <p key={note} className="muted">
          {note}
        </p>
      ))}
    </div>
  );
}
