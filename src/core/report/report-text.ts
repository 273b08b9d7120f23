// The report in words, for the terminal and the page.

import { formatBytes, formatCount, formatDuration, MS, plural, SECOND } from '../base/units.ts';
import { FLOWS } from '../pool/record.ts';
import type { Survival } from '../run/outage.ts';
import type { CacheReport, Report, TimeFigures } from './report.ts';

type Line = [label: string, text: string];

const UNKNOWN = 'unknown until the recovery from the power cut has ended';

function cacheLines(cache: CacheReport, awaitsRecovery: boolean): Line[] {
  const lines: Line[] = [
    [
      'Cache reads',
      `${plural(cache.cache_hits, 'hit')}, ${plural(cache.cache_misses, 'miss', 'misses')} (${cache.cache_hit_ratio}% hits)`,
    ],
    [
      'Cache writes',
      `${formatBytes(cache.written)} of data, ${formatBytes(cache.metadata_written)} of metadata; ${formatBytes(cache.bypassed)} bypassed`,
    ],
    [
      'Cache now',
      `${formatBytes(cache.dirty_data)} dirty, ${cache.cache_available_percent}% of ${plural(cache.nbuckets, 'bucket')} available`,
    ],
    [
      'Btree',
      `${plural(cache.btree_nodes, 'node')} on ${plural(cache.tree_depth + 1, 'level')}; ${plural(cache.btree_splits, 'split')}, ${plural(cache.gc_runs, 'GC run')}`,
    ],
  ];
  return awaitsRecovery ? [...lines.slice(0, 2), ['Cache now', UNKNOWN]] : lines;
}

function fileLines(fs: NonNullable<Report['fs']>): Line[] {
  return [
    [
      'Files',
      `${formatBytes(fs.storedBytes)} of ${formatBytes(fs.capacityBytes)}, in ${plural(fs.inodes, 'inode')}`,
    ],
    [
      'Buffer cache',
      [
        plural(fs.hits, 'hit'),
        plural(fs.loads, 'load'),
        plural(fs.stores, 'store'),
        plural(fs.evictions, 'eviction'),
      ].join(', '),
    ],
  ];
}

function poolLines(pool: NonNullable<Report['pool']>, awaitsRecovery: boolean): Line[] {
  const written = FLOWS.filter((flow) => pool.bytesWritten[flow] > 0).map(
    (flow) => `${formatBytes(pool.bytesWritten[flow])} ${flow}`,
  );
  return [
    [
      'Pool',
      `${awaitsRecovery ? UNKNOWN : `${formatBytes(pool.storedBytes)} of ${formatBytes(pool.capacityBytes)}`}; data write amplification ${pool.dataWriteAmplification.toFixed(2)}`,
    ],
    [
      'Pool reads',
      `${formatCount(pool.readHits)} from SSDs, ${formatCount(pool.readMisses)} from disks, ${formatCount(pool.holeReads)} of holes`,
    ],
    ['Pool writes', written.join(', ') || 'none'],
  ];
}

function timesText({ mean, p50, p99, max }: TimeFigures): string {
  return Object.entries({ mean, p50, p99, max })
    .map(([name, ms]) => `${name} ${formatDuration(ms * MS)}`)
    .join(', ');
}

function timeLines({ latencyMs, flushes, flushLatencyMs, responseMs, lagSeconds }: Report): Line[] {
  const lines: Line[] = [['Latency', timesText(latencyMs)]];
  if (flushes > 0) {
    const total = formatDuration(flushLatencyMs.total * MS);
    lines.push(['Flushes', `${formatCount(flushes)}, taking ${total} in all; ${timesText(flushLatencyMs)}`]);
  }
  if (responseMs && lagSeconds) {
    const [latest, max] = [lagSeconds.latest, lagSeconds.max].map((lag) => formatDuration(lag * SECOND));
    lines.push(
      ['Response time', `${timesText(responseMs)}, counted from each request's timestamp`],
      ['Lag', `${latest} behind the trace's timestamps, and at worst ${max}`],
    );
  }
  return lines;
}

function platterLines({ disk }: Report): Line[] {
  if (disk.platterBytesPerByteWritten === null) return [];
  const bytes = formatBytes(disk.mediaBytesWritten + disk.metadataBytesWritten);
  const ratio = disk.platterBytesPerByteWritten.toFixed(2);
  return [
    ['Platter writes', `${bytes} with the disk's records: ${ratio} for each byte that the workload wrote`],
  ];
}

function linesOf(report: Report): Line[] {
  const { disk, cache, fs, pool } = report;
  return [
    [
      'Requests',
      `${formatCount(report.requests)} in ${formatDuration(report.simulatedSeconds * SECOND)} of simulated time`,
    ],
    [
      'Reads',
      `${formatCount(report.reads)}, ${formatBytes(report.bytesRead)}; ${plural(report.mismatches, 'mismatch', 'mismatches')}`,
    ],
    ['Writes', `${formatCount(report.writes)}, ${formatBytes(report.bytesWritten)}`],
    ...(report.firstError
      ? [['Errors', `${formatCount(report.errors)}; the first: ${report.firstError}`] satisfies Line]
      : []),
    ...timeLines(report),
    ...(cache ? cacheLines(cache, report.awaitsRecovery) : []),
    ...(report.readHitPercent === null
      ? []
      : [['Read hits', `${report.readHitPercent.toFixed(1)}% of all reads`] satisfies Line]),
    ...(fs ? fileLines(fs) : []),
    ...(pool ? poolLines(pool, report.awaitsRecovery) : []),
    ...(report.optimalReadHits === undefined
      ? []
      : [['Optimum', `at most ${plural(report.optimalReadHits, 'read hit')}`] satisfies Line]),
    [
      'Disk writes',
      `${formatBytes(disk.hostBytesWritten)} sent, ${formatBytes(disk.mediaBytesWritten)} written: amplification ${disk.writeAmplification.toFixed(2)}`,
    ],
    ...platterLines(report),
    [
      'Bands cleaned',
      `${formatCount(disk.idleCleanings)} while idle, ${formatCount(disk.forcedCleanings)} forced`,
    ],
    ['State hash', report.stateHash],
  ];
}

export function reportLines(report: Report): string[] {
  return linesOf(report).map(([label, text]) => label.padEnd(16) + text);
}

export function survivalText({
  flushed,
  flushedLost,
  unflushed,
  unflushedLost,
  absentVolumes,
}: Survival): string {
  const absent =
    absentVolumes.length > 0
      ? `${absentVolumes.join(', ')} did not come back, and could not be checked.`
      : '';
  if (absent && flushed + unflushed === 0) return absent;
  const share = (all: number, lost: number): string =>
    all === 0 ? 'there were none' : `${formatCount(all - lost)} of ${formatCount(all)} survived`;
  return `Flushed writes: ${share(flushed, flushedLost)}. Unflushed writes: ${share(unflushed, unflushedLost)}. ${absent}`.trim();
}
