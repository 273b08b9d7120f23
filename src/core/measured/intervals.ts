// A log's totals in even steps of time. As in a run's history, the step doubles when there are too many,
// so any log fits in the same memory. Rows may come in any order, since fio writes one job after the other.

import { MS } from '../base/units.ts';
import { createHistory } from '../run/history.ts';

const MAX_INTERVALS = 1024;

export interface Interval {
  /** It begins at this many steps. */
  index: number;
  rows: number;
  sum: number;
  max: number;
  bytes: number;
}

/** In order. An interval in which nothing ended is left out. */
export interface Intervals {
  stepMs: number;
  all: Interval[];
}

function addTo(intervals: Map<number, Interval>, more: Interval): void {
  const interval = intervals.get(more.index);
  if (!interval) return void intervals.set(more.index, more);
  interval.rows += more.rows;
  interval.sum += more.sum;
  interval.max = Math.max(interval.max, more.max);
  interval.bytes += more.bytes;
}

function joined(intervals: Iterable<Interval>, factor: number): Map<number, Interval> {
  const wider = new Map<number, Interval>();
  for (const interval of intervals) addTo(wider, { ...interval, index: Math.floor(interval.index / factor) });
  return wider;
}

/** With a step that is a whole number of times as long. */
export function widen({ stepMs, all }: Intervals, factor: number): Intervals {
  return { stepMs: stepMs * factor, all: [...joined(all, factor).values()] };
}

export class IntervalCounter {
  /** It starts as a run's does, so that the two can be drawn with the same step. */
  private stepMs = createHistory().stepUs / MS;
  private intervals = new Map<number, Interval>();

  add(timeMs: number, value: number, bytes: number): void {
    addTo(this.intervals, {
      index: Math.floor(timeMs / this.stepMs),
      rows: 1,
      sum: value,
      max: value,
      bytes,
    });
  }

  /** Call it before each row is added, with the time from the earliest row to the latest. */
  fit(spanMs: number): void {
    for (; spanMs > MAX_INTERVALS * this.stepMs; this.stepMs *= 2)
      this.intervals = joined(this.intervals.values(), 2);
  }

  finish(): Intervals {
    return { stepMs: this.stepMs, all: [...this.intervals.values()].sort((a, b) => a.index - b.index) };
  }
}
