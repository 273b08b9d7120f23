// The charts, as data: how each line is worked out from two samples in a row.

import { formatBytes, formatDuration, SECOND } from '../../../core/base/units.ts';
import { frontOf } from '../../../core/disk/settings.ts';
import type { Sample } from '../../../core/simulation/history.ts';
import type { Scenario } from '../../../core/simulation/scenario/scenario.ts';
import type { Axis, Curve } from '../../../plot/Plot.tsx';

export interface Line extends Omit<Curve, 'points'> {
  /** NaN where there is nothing to show. */
  value(now: Sample, before: Sample, elapsedUs: number): number;
  applies?(scenario: Scenario): boolean;
}

export interface ChartSpec extends Axis {
  title: string;
  help: string;
  /** Shown only when the charts are enlarged. */
  isExtra?: boolean;
  lines: Line[];
}

const positive = (value: number): number => (value > 0 ? value : NaN);
const cached = (scenario: Scenario): boolean => scenario.cache.enabled;

const CHARTS: ChartSpec[] = [
  {
    title: 'Latency',
    help: 'The mean and the longest request in each interval, on a logarithmic scale.',
    scale: 'log',
    least: 1000,
    format: formatDuration,
    lines: [
      {
        label: 'mean',
        colour: 'ink',
        value: (now, before) => (now.latencySumUs - before.latencySumUs) / (now.requests - before.requests),
      },
      { label: 'max', colour: 'dead', isDotted: true, value: (now) => now.latencyMaxUs || NaN },
    ],
  },
  {
    title: 'Throughput',
    help: 'Bytes read and written in a simulated second.',
    scale: 'bytes',
    least: 1024,
    format: (bytes) => `${formatBytes(bytes)}/s`,
    lines: [
      {
        label: 'throughput',
        colour: 'ink',
        value: (now, before, elapsedUs) => ((now.bytes - before.bytes) * SECOND) / elapsedUs,
      },
    ],
  },
  {
    title: 'Write amplification',
    help: 'Bytes written to the platter for each byte sent to the disk, since the start.',
    scale: 'linear',
    least: 2,
    format: (ratio) => `${Number(ratio.toPrecision(3))}×`,
    lines: [
      { label: 'amplification', colour: 'ink', value: (now) => now.diskMediaSectors / now.diskHostSectors },
    ],
  },
  {
    title: 'Recent hits',
    help: 'The share of reads served wholly from an SSD, in each interval. Bypassed reads, and a pool’s reads of holes, do not count.',
    scale: 'linear',
    least: 100,
    format: (percent) => `${Math.round(percent)}%`,
    lines: [
      {
        label: 'hits',
        colour: 'clean',
        applies: (scenario) => cached(scenario) || scenario.pool.enabled,
        value: (now, before) => (100 * (now.hits - before.hits)) / (now.reads - before.reads),
      },
    ],
  },
  {
    title: 'Dirty data',
    help: 'Data that is only in bcache.',
    scale: 'bytes',
    least: 1024,
    format: formatBytes,
    lines: [
      { label: 'dirty', colour: 'dirty', applies: cached, value: (now) => now.dirtyBytes },
      { label: 'target', colour: 'dead', value: (now) => now.dirtyTargetBytes },
    ],
  },
  {
    title: 'To be moved',
    help: 'Replicas outside the background target, or on a member that has failed or is leaving.',
    scale: 'bytes',
    least: 1024,
    format: formatBytes,
    lines: [
      {
        label: 'to be moved',
        colour: 'dirty',
        applies: ({ pool }) => pool.enabled,
        value: (now) => now.dirtyBytes,
      },
    ],
  },
  {
    title: 'Writeback rate',
    help: 'The controller’s rate and its terms: proportional, integral, and for fragmentation. There is a gap while idle mode lifts the limit.',
    scale: 'log',
    base: 1024,
    least: 1024 * 1024,
    isExtra: true,
    format: (bytes) => `${formatBytes(bytes)}/s`,
    lines: [
      { label: 'rate', colour: 'ink', applies: cached, value: (now) => now.writebackRate || NaN },
      { label: 'proportional', colour: 'link', dash: '6 3', value: (now) => positive(now.proportionalTerm) },
      { label: 'integral', colour: 'dead', value: (now) => positive(now.integralTerm) },
      {
        label: 'fragmentation',
        colour: 'dirty',
        dash: '2 2',
        value: (now) => positive(now.fragmentationTerm),
      },
    ],
  },
  {
    title: 'Waiting data',
    help: 'Data that waits on the disk to be merged into its band.',
    scale: 'bytes',
    least: 1024,
    format: formatBytes,
    lines: [
      {
        label: 'waiting',
        colour: 'dirty',
        applies: (scenario) =>
          !cached(scenario) &&
          !scenario.pool.enabled &&
          ['persistent-cache', 'set-associative', 'host-aware'].includes(frontOf(scenario.disk)),
        value: (now) => now.stagedBytes,
      },
    ],
  },
];

export function chartsFor(scenario: Scenario): ChartSpec[] {
  return CHARTS.filter((spec) => spec.lines[0].applies?.(scenario) ?? true);
}
