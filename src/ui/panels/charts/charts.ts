// The charts, as data: how each line is worked out from two samples in a row.

import { formatBytes, formatDuration, SECOND } from '../../../core/base/units.ts';
import type { Sample } from '../../../core/simulation/history.ts';
import type { Scenario } from '../../../core/simulation/scenario/scenario.ts';
import type { Colour } from '../../shared/palette.ts';

export interface Line {
  label: string;
  colour: Colour;
  /** NaN where there is nothing to show. */
  value(now: Sample, before: Sample, elapsedUs: number): number;
  applies?(scenario: Scenario): boolean;
}

export interface ChartSpec {
  title: string;
  help: string;
  scale: 'log' | 'bytes' | 'linear';
  /** The axis reaches at least this far. */
  least: number;
  format(value: number): string;
  lines: Line[];
}

const cached = (scenario: Scenario): boolean => scenario.cache.enabled;

export const CHARTS: ChartSpec[] = [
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
      { label: 'max', colour: 'dead', value: (now) => now.latencyMaxUs || NaN },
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
    title: 'Hit ratio',
    help: 'The share of reads served wholly from the cache, in each interval. Bypassed reads do not count.',
    scale: 'linear',
    least: 100,
    format: (percent) => `${Math.round(percent)}%`,
    lines: [
      {
        label: 'hits',
        colour: 'clean',
        applies: cached,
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
    lines: [{ label: 'dirty', colour: 'dirty', applies: cached, value: (now) => now.dirtyBytes }],
  },
  {
    title: 'Persistent cache',
    help: 'Data that waits on the disk to be merged into its band.',
    scale: 'bytes',
    least: 1024,
    format: formatBytes,
    lines: [
      {
        label: 'waiting',
        colour: 'dirty',
        applies: (scenario) => !cached(scenario) && scenario.disk.kind === 'drive-managed',
        value: (now) => now.stagedBytes,
      },
    ],
  },
];
