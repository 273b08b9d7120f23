// The report in words, for the terminal and the page.

import { formatBytes, formatCount, formatDuration, MS, plural, SECOND } from '../base/units.ts';
import { describeZoneCounts, WITHOUT_ZONES } from '../base/zone-commands.ts';
import type { Survival } from '../run/outage.ts';
import type { ReportLine } from '../system/figures.ts';
import { sectionIn, type Report, type TimeFigures } from './report.ts';

function timesText({ mean, p50, p99, max }: TimeFigures): string {
  return Object.entries({ mean, p50, p99, max })
    .map(([name, ms]) => `${name} ${formatDuration(ms * MS)}`)
    .join(', ');
}

function timeLines({ latencyMs, flushes, flushLatencyMs, responseMs, lagSeconds }: Report): ReportLine[] {
  const lines: ReportLine[] = [['Latency', timesText(latencyMs)]];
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

function platterLines({ disk }: Report): ReportLine[] {
  if (disk.platterBytesPerByteWritten === null) return [];
  const bytes = formatBytes(disk.mediaBytesWritten + disk.metadataBytesWritten);
  const ratio = disk.platterBytesPerByteWritten.toFixed(2);
  return [
    ['Platter writes', `${bytes} with the disk's records: ${ratio} for each byte that the workload wrote`],
  ];
}

function zoneLines({ zoneCommands }: Report): ReportLine[] {
  if (!zoneCommands) return [];
  const counts = describeZoneCounts(zoneCommands);
  return [['Zone commands', zoneCommands.reachedZones ? counts : `${counts}. ${WITHOUT_ZONES}`]];
}

function linesOf(report: Report): ReportLine[] {
  const { disk } = report;
  const own = sectionIn(report);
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
    ...zoneLines(report),
    ...(report.firstError
      ? [['Errors', `${formatCount(report.errors)}; the first: ${report.firstError}`] satisfies ReportLine]
      : []),
    ...timeLines(report),
    ...(own?.system.reportLines?.(own.section, report.awaitsRecovery) ?? []),
    ...(report.readHitPercent === null
      ? []
      : [['Read hits', `${report.readHitPercent.toFixed(1)}% of all reads`] satisfies ReportLine]),
    ...(report.optimalReadHits === undefined
      ? []
      : [['Optimum', `at most ${plural(report.optimalReadHits, 'read hit')}`] satisfies ReportLine]),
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
