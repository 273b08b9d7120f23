// What a latency log says, once its unit has been chosen.

import { MS, roundUpToPowerOfTwo, SECOND } from '../base/units.ts';
import { widen } from './intervals.ts';
import type { LatencyLog } from './latency-log.ts';
import { UNITS_IN_US, type LatencyUnit } from './plausibility.ts';
import { spreadOf, type Spread } from './spread.ts';
import { percentileOf } from './tally.ts';

/** NaN stands for what is not known. */
export interface LatencyFigures {
  iops: number;
  medianUs: number;
  p99Us: number;
  longestUs: number;
}

export const UNKNOWN_FIGURES: LatencyFigures = { iops: NaN, medianUs: NaN, p99Us: NaN, longestUs: NaN };

/** One interval. NaN stands for what is not known. */
export interface MeasuredPoint {
  endUs: number;
  meanUs: number;
  maxUs: number;
  bytesPerSecond: number;
}

export function figuresOfLog(log: LatencyLog, unit: LatencyUnit): LatencyFigures {
  if (log.isAveraged) return UNKNOWN_FIGURES;
  return {
    iops: (log.rows * SECOND) / ((log.toMs - log.fromMs) * MS || NaN),
    medianUs: percentileOf(log.tally, 50) / UNITS_IN_US[unit],
    p99Us: percentileOf(log.tally, 99) / UNITS_IN_US[unit],
    longestUs: log.max / UNITS_IN_US[unit],
  };
}

export function spreadOfLog({ tally, isAveraged }: LatencyLog, unit: LatencyUnit): Spread {
  return spreadOf(
    isAveraged ? [] : tally.map(([value, count]) => [(1000 * value) / UNITS_IN_US[unit], count]),
  );
}

/** In intervals that are at least as long as the given step. */
export function pointsOfLog(log: LatencyLog, unit: LatencyUnit, leastStepUs: number): MeasuredPoint[] {
  const { fromMs, toMs, isAveraged } = log;
  const { stepMs, all } = widen(log.intervals, roundUpToPowerOfTwo(leastStepUs / MS / log.intervals.stepMs));
  const [first, last] = [all[0].index, all[all.length - 1].index];
  // A last interval that is very short joins the one before it, because its rate would be noise.
  const end = last > first && toMs - last * stepMs < stepMs / 2 ? last - 1 : last;
  const points = Array.from({ length: end - first + 1 }, (_, i): MeasuredPoint => {
    const index = first + i;
    const parts = all.filter((interval) => Math.min(interval.index, end) === index);
    const total = (name: 'rows' | 'sum' | 'bytes'): number =>
      parts.reduce((sum, part) => sum + part[name], 0);
    const [startMs, endMs] = [Math.max(fromMs, index * stepMs), index === end ? toMs : (index + 1) * stepMs];
    const isKnown = parts.length > 0 && !isAveraged;
    return {
      endUs: endMs * MS,
      meanUs: total('sum') / total('rows') / UNITS_IN_US[unit],
      maxUs: isKnown ? Math.max(...parts.map(({ max }) => max)) / UNITS_IN_US[unit] : NaN,
      bytesPerSecond: isAveraged ? NaN : (total('bytes') * SECOND) / ((endMs - startMs) * MS || NaN),
    };
  });
  // Between two averages the drive was not idle, so there the line has no gap.
  return isAveraged ? points.filter(({ meanUs }) => !Number.isNaN(meanUs)) : points;
}
