// The figures by which runs are compared.

import { formatBytes, formatCount, formatDuration, MS, SECOND } from '../base/units.ts';
import { sectionIn, type Figures } from '../report/report.ts';
import type { SsdScores } from '../system/system.ts';
import type { SystemReports } from '../systems.ts';

/** The results of an earlier release's sweep lack some figures. */
type Added = 'roomBytes' | 'flushLatencyMs' | 'responseMs' | 'lagSeconds';
export type ScoredFigures = Omit<Figures, Added> & Partial<Pick<Figures, Added>>;

export interface Metric {
  title: string;
  /** Null for a condition of the run, which is no result. */
  better: 'higher' | 'lower' | null;
  /** NaN where it does not apply. */
  of(figures: ScoredFigures): number;
  format: (value: number) => string;
}

const milliseconds = (ms: number): string => formatDuration(ms * MS);
const seconds = (count: number): string => formatDuration(count * SECOND);
const ratio = (value: number): string => value.toFixed(2);
const rounded = (count: number): string => formatCount(Math.round(count));

function ssdScoresOf(figures: SystemReports): SsdScores | undefined {
  const own = sectionIn(figures);
  return own?.system.ssdScores?.(own.section);
}

/** Programs read these names, and tables have them in this order, so a new one goes last. */
export const METRICS = {
  readHitPercent: {
    title: 'Read hits',
    better: 'higher',
    of: (figures) => ssdScoresOf(figures)?.readHitPercent ?? NaN,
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
    format: seconds,
  },
  writeAmplification: {
    title: 'Write amplification',
    better: 'lower',
    of: ({ disk }) => disk.writeAmplification,
    format: ratio,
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
    of: (figures) => ssdScoresOf(figures)?.bytesWritten ?? NaN,
    format: formatBytes,
  },
  faults: {
    title: 'Errors and mismatches',
    better: 'lower',
    of: ({ errors, mismatches }) => errors + mismatches,
    format: rounded,
  },
  platterBytesPerByteWritten: {
    title: 'Platter bytes per byte written',
    better: 'lower',
    of: ({ disk }) => disk.platterBytesPerByteWritten ?? NaN,
    format: ratio,
  },
  meanFlushMs: {
    title: 'Mean flush',
    better: 'lower',
    of: ({ flushes, flushLatencyMs }) => (flushes > 0 && flushLatencyMs ? flushLatencyMs.mean : NaN),
    format: milliseconds,
  },
  meanResponseMs: {
    title: 'Mean response time',
    better: 'lower',
    of: ({ responseMs }) => responseMs?.mean ?? NaN,
    format: milliseconds,
  },
  longestLagSeconds: {
    title: 'Longest lag',
    better: 'lower',
    of: ({ lagSeconds }) => lagSeconds?.max ?? NaN,
    format: seconds,
  },
  roomBytes: {
    title: 'Room for live and dead data',
    better: null,
    of: ({ roomBytes }) => roomBytes ?? NaN,
    format: formatBytes,
  },
  // A policy can lower the platter's bytes just by leaving its work undone.
  dirtyBytes: {
    title: 'Dirty data still to be written',
    better: null,
    of: (figures) => ssdScoresOf(figures)?.dirtyBytes ?? NaN,
    format: formatBytes,
  },
} satisfies Record<string, Metric>;

export type MetricName = keyof typeof METRICS;
export const METRIC_NAMES = Object.keys(METRICS) as MetricName[];

export type Scores = Record<MetricName, number>;

export function scoresOf(figures: Figures): Scores {
  return Object.fromEntries(METRIC_NAMES.map((name) => [name, METRICS[name].of(figures)])) as Scores;
}

/** The page leads with what the workload cost the platter, the room in which that was done, and what is left to do. */
export function inPageOrder(names: MetricName[]): MetricName[] {
  const leading: MetricName[] = ['platterBytesPerByteWritten', 'roomBytes', 'dirtyBytes'];
  return [...new Set([...leading.filter((name) => names.includes(name)), ...names])];
}

/** Null if all the runs that have a room have the same. */
export function roomWarning(roomsBytes: number[]): string | null {
  const rooms = roomsBytes.filter(Number.isFinite);
  const difference = Math.max(...rooms) - Math.min(...rooms);
  return difference > 0
    ? `The room for live and dead data differs by up to ${formatBytes(difference)}. More room means less copying under any policy, so compare policies only where the room is equal.`
    : null;
}
