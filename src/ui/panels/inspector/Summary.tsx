// What the inspector shows while nothing is selected.

import type { ReactElement } from 'react';
import { formatBytes, formatCount, formatDuration, MS, plural, SECOND } from '../../../core/base/units.ts';
import type { Figures, TimeFigures } from '../../../core/report/report.ts';
import type { Fact } from '../../../worker/inspect/inspection.ts';
import { useRun } from '../../store/store.ts';
import { useReportedPeriod } from '../charts/named-period.ts';
import { Facts } from './Facts.tsx';

const HEADINGS: Record<string, string> = {
  'whole run': 'The whole run so far',
  'after warm-up': 'The run since its warm-up',
  'warming up': 'Nothing counts until the warm-up ends',
};

function timeFacts({ latencyMs, flushes, flushLatencyMs, responseMs, lagSeconds }: Figures): Fact[] {
  const ms = (value: number): string => formatDuration(value * MS);
  const spread = ({ mean, p99 }: TimeFigures): string => `${ms(mean)}, p99 ${ms(p99)}`;
  const facts = [{ label: 'Latency', text: spread(latencyMs) }];
  if (responseMs && lagSeconds)
    facts.push(
      { label: 'Response', text: spread(responseMs) },
      { label: 'Worst lag', text: `${formatDuration(lagSeconds.max * SECOND)} behind the trace` },
    );
  if (flushes > 0)
    facts.push({ label: 'Flushes', text: `${formatCount(flushes)}, ${ms(flushLatencyMs.total)} in all` });
  return facts;
}

export function Summary(): ReactElement {
  const { figures, stateHash } = useRun(({ frame }) => frame);
  const notes = useRun(({ info }) => info.trace?.summary.notes);
  const { cache, disk, fs, pool } = figures;
  const { name: period } = useReportedPeriod();
  const facts: Fact[] = [
    { label: 'Writes', text: `${formatCount(figures.writes)}, ${formatBytes(figures.bytesWritten)}` },
    { label: 'Reads', text: `${formatCount(figures.reads)}, ${formatBytes(figures.bytesRead)}` },
    { label: 'Read check', text: plural(figures.mismatches, 'mismatch', 'mismatches') },
    ...(figures.errors > 0 ? [{ label: 'Errors', text: plural(figures.errors, 'command') }] : []),
    ...timeFacts(figures),
    ...(cache
      ? [
          {
            label: 'Cache',
            text: `${Math.round(figures.readHitPercent ?? 0)}% hits, ${formatBytes(cache.bypassed)} bypassed`,
          },
        ]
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
    ...(disk.platterBytesPerByteWritten === null
      ? []
      : [{ label: 'Platter', text: `${disk.platterBytesPerByteWritten.toFixed(2)}× the workload’s writes` }]),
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
      <h3>{HEADINGS[period]}</h3>
      <Facts facts={facts} />
      {notes?.map((note) => (
        <p key={note} className="muted">
          {note}
        </p>
      ))}
    </div>
  );
}
