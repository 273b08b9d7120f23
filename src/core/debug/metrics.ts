// The figures by which runs are compared.

import { formatBytes, formatCount, formatDuration, MS, SECOND } from '../base/units.ts';
import type { Figures } from '../simulation/report.ts';

export interface Metric {
  title: string;
  better: 'higher' | 'lower';
  /** NaN where it does not apply. */
  of(figures: Figures): number;
  format: (value: number) => string;
}

const milliseconds = (ms: number): string => formatDuration(ms * MS);
const rounded = (count: number): string => formatCount(Math.round(count));

/** Programs read these names. */
export const METRICS = {
  readHitPercent: {
    title: 'Read hits',
    better: 'higher',
    // Unlike sysfs's ratio it is of all reads, so a policy cannot gain by bypassing.
    of: ({ cache, pool }) => {
      if (pool) return (100 * pool.readHits) / (pool.readHits + pool.readMisses + pool.holeReads);
      const hits = cache ? cache.cache_hits + cache.cache_bypass_hits : NaN;
      return (100 * hits) / (cache ? hits + cache.cache_misses + cache.cache_bypass_misses : NaN);
    },
    format: (percent) => `${percent.toFixed(1)}%`,
  },
  meanLatencyMs: {
    title: 'Mean latency',
    better: 'lower',
    of: ({ latencyMs }) => latencyMs.mean,
    format: milliseconds,
  },
  p99LatencyMs: {
    title: 'p99 latency',
    better: 'lower',
    of: ({ latencyMs }) => latencyMs.p99,
    format: milliseconds,
  },
  simulatedSeconds: {
    title: 'Time taken',
    better: 'lower',
    of: ({ simulatedSeconds }) => simulatedSeconds,
    format: (seconds) => formatDuration(seconds * SECOND),
  },
  writeAmplification: {
    title: 'Write amplification',
    better: 'lower',
    of: ({ disk }) => disk.writeAmplification,
    format: (ratio) => ratio.toFixed(2),
  },
  cleanings: {
    title: 'Bands cleaned',
    better: 'lower',
    of: ({ disk }) => disk.idleCleanings + disk.forcedCleanings,
    format: rounded,
  },
  ssdBytesWritten: {
    title: 'Written to the SSD',
    better: 'lower',
    of: ({ cache, pool }) =>
      cache ? cache.written + cache.metadata_written : (pool?.bytesWritten.flash ?? NaN),
    format: formatBytes,
  },
  faults: {
    title: 'Errors and mismatches',
    better: 'lower',
    of: ({ errors, mismatches }) => errors + mismatches,
    format: rounded,
  },
} satisfies Record<string, Metric>;

export type MetricName = keyof typeof METRICS;
export const METRIC_NAMES = Object.keys(METRICS) as MetricName[];

export type Scores = Record<MetricName, number>;

export function scoresOf(figures: Figures): Scores {
  return Object.fromEntries(METRIC_NAMES.map((name) => [name, METRICS[name].of(figures)])) as Scores;
}
