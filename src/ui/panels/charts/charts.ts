// The charts, as data: how each line is worked out from two samples. A chart's headline is its first
// line, worked out from the two ends of a whole period.

import { formatBytes, formatDuration, SECOND, SECTOR_BYTES } from '../../../core/base/units.ts';
import { frontOf } from '../../../core/disk/settings.ts';
import type { MeasuredPoint } from '../../../core/measured/figures.ts';
import type { Sample } from '../../../core/run/history.ts';
import { readHitPercent } from '../../../core/system/figures.ts';
import type { Scenario } from '../../../core/systems.ts';
import type { Axis, Curve } from '../../../plot/Plot.tsx';

export interface Line extends Omit<Curve, 'points'> {
  /** NaN where there is nothing to show. */
  value(now: Sample, before: Sample, elapsedUs: number): number;
  applies?(scenario: Scenario, followsTimestamps: boolean): boolean;
  /** Each point covers all the time before it, and not only one interval. */
  isCumulative?: boolean;
  /** It is left out of the legend until it has a value. */
  isOptional?: boolean;
  /** The same figure in the measurement of a real drive. */
  measured?: keyof MeasuredPoint;
}

export interface ChartSpec extends Axis {
  title: string;
  help: string;
  /** Shown only when the charts are enlarged. */
  isExtra?: boolean;
  /** It shows how things stand at a moment, and not what happened in a stretch of time. */
  isLevel?: boolean;
  lines: Line[];
}

export const positive = (value: number): number => (value > 0 ? value : NaN);
const times = (ratio: number): string => `${Number(ratio.toPrecision(3))}×`;

/** Every run has these. */
export const SHARED_CHARTS: ChartSpec[] = [
  {
    title: 'Latency',
    help: 'How long a read or a write takes once it has been issued. The headline is the mean. The lines give the mean and the longest in each interval, and the mean time of a flush. The scale is logarithmic.',
    scale: 'log',
    least: 1000,
    format: formatDuration,
    lines: [
      {
        label: 'mean',
        measured: 'meanUs',
        colour: 'ink',
        value: (now, before) => (now.latencySumUs - before.latencySumUs) / (now.requests - before.requests),
      },
      {
        label: 'max',
        measured: 'maxUs',
        colour: 'dead',
        isDotted: true,
        value: (now) => now.latencyMaxUs || NaN,
      },
      {
        label: 'flush',
        colour: 'series-2',
        isDotted: true,
        isOptional: true,
        value: (now, before) =>
          positive((now.flushSumUs - before.flushSumUs) / (now.flushes - before.flushes)),
      },
    ],
  },
  {
    title: 'Lag',
    help: 'The trace says when each request arrived. If the devices are too slow, a request is issued later than that, and the delay is its lag. Its response time is its lag and its latency together.',
    scale: 'linear',
    least: SECOND,
    isLevel: true,
    format: formatDuration,
    lines: [
      {
        label: 'lag',
        colour: 'ink',
        applies: (_, followsTimestamps) => followsTimestamps,
        value: (now, before) => (now === before || now.requests > before.requests ? now.lagUs : NaN),
      },
      {
        label: 'response',
        colour: 'series-2',
        isDotted: true,
        value: (now, before) => (now.responseSumUs - before.responseSumUs) / (now.requests - before.requests),
      },
    ],
  },
  {
    title: 'Throughput',
    help: 'How many bytes are read and written in each simulated second.',
    scale: 'bytes',
    least: 1024,
    format: (bytes) => `${formatBytes(bytes)}/s`,
    lines: [
      {
        label: 'throughput',
        measured: 'bytesPerSecond',
        colour: 'ink',
        value: (now, before, elapsedUs) => ((now.bytes - before.bytes) * SECOND) / elapsedUs,
      },
    ],
  },
  {
    title: 'Write amplification',
    help: 'Bytes written to the platter for each byte sent to the disk. Each point covers all the time before it, or all of the shaded period.',
    scale: 'linear',
    least: 2,
    format: times,
    lines: [
      {
        label: 'amplification',
        colour: 'ink',
        isCumulative: true,
        value: (now, before) =>
          (now.diskMediaSectors - before.diskMediaSectors) / (now.diskHostSectors - before.diskHostSectors),
      },
    ],
  },
  {
    title: 'Platter bytes for each byte written',
    help: 'All that is written to the platter, for each byte that the workload writes. Unlike write amplification, it gives a cache credit for the writes that never reach the disk.',
    scale: 'linear',
    least: 2,
    isExtra: true,
    format: times,
    lines: [
      {
        label: 'platter bytes',
        colour: 'ink',
        isCumulative: true,
        value: (now, before) =>
          ((now.platterSectors - before.platterSectors) * SECTOR_BYTES) /
          (now.bytesWritten - before.bytesWritten),
      },
    ],
  },
];

/** The scale of a chart that shows the rate which a controller sets, in bytes a second. */
export const CONTROLLER_CHART: Omit<ChartSpec, 'title' | 'help' | 'lines'> = {
  isLevel: true,
  scale: 'log',
  base: 1024,
  least: 1024 * 1024,
  isExtra: true,
  format: (bytes) => `${formatBytes(bytes)}/s`,
};

/** For a system that reads from an SSD. */
export const READ_HITS: ChartSpec = {
  title: 'Read hits',
  help: 'The share of all reads that found all their data on an SSD. The line gives it for each interval. Linux’s cache_hit_ratio can be higher, because it leaves out the reads that bypass the cache.',
  scale: 'linear',
  least: 100,
  format: (percent) => `${Math.round(percent)}%`,
  lines: [{ label: 'hits', colour: 'clean', value: readHitPercent }],
};

/** For a system whose writes wait nowhere but on the disk. */
export const WAITING_DATA: ChartSpec = {
  title: 'Waiting data',
  help: 'Data that waits in the disk’s persistent cache until it is merged into its own band.',
  isLevel: true,
  scale: 'bytes',
  least: 1024,
  format: formatBytes,
  lines: [
    {
      label: 'waiting',
      colour: 'dirty',
      applies: ({ disk }) => ['persistent-cache', 'set-associative', 'host-aware'].includes(frontOf(disk)),
      value: (now) => now.stagedBytes,
    },
  ],
};
