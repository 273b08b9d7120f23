// The figures behind the charts: samples at even steps of simulated time. When there are too many, every
// other one goes and the step doubles, so any run fits in the same memory.

import { MS } from '../base/units.ts';
import type { Levels, ReadCounts } from '../system/figures.ts';

const MAX_SAMPLES = 256;

/** Totals since the start, except where noted. */
export interface Sample extends ReadCounts, Levels {
  /** Those that succeeded. */
  requests: number;
  latencySumUs: number;
  /** Since the sample before. */
  latencyMaxUs: number;
  flushes: number;
  flushSumUs: number;
  /** Zero unless the run follows a trace's timestamps. */
  responseSumUs: number;
  bytes: number;
  bytesWritten: number;
  diskHostSectors: number;
  diskMediaSectors: number;
  /** The same, with the disk's own records. */
  platterSectors: number;
  /** At the moment of the sample, as the levels are. */
  lagUs: number;
  stagedBytes: number;
}

export interface History {
  stepUs: number;
  samples: Sample[];
  latencyMaxUs: number;
}

export function createHistory(): History {
  return { stepUs: 250 * MS, samples: [], latencyMaxUs: 0 };
}

export function recordUntil(history: History, nowUs: number, takeSample: () => Sample): void {
  while (nowUs >= (history.samples.length + 1) * history.stepUs) {
    const { samples } = history;
    samples.push(takeSample());
    history.latencyMaxUs = 0;
    if (samples.length < MAX_SAMPLES) continue;
    history.stepUs *= 2;
    history.samples = samples.flatMap((sample, i) =>
      i % 2 === 0
        ? []
        : { ...sample, latencyMaxUs: Math.max(sample.latencyMaxUs, samples[i - 1].latencyMaxUs) },
    );
  }
}
