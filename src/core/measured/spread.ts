// A distribution of latencies, in classes that are equally wide on a logarithmic axis. A run and a log
// are sorted into the same classes, so that one can be drawn over the other.

import { middleOfStep, type Latencies } from '../run/latency.ts';

/** Where the classes of one power of ten begin, in ns: the powers of the tenth root of 10. */
const STARTS = [1, 1.2589, 1.5849, 1.9953, 2.5119, 3.1623, 3.9811, 5.0119, 6.3096, 7.9433];
export const CLASSES_IN_A_DECADE = STARTS.length;

/** The number of requests in each class. Class 0 begins at 1 ns. */
export type Spread = number[];

export function classStartNs(index: number): number {
  let decade = 1;
  for (let i = CLASSES_IN_A_DECADE; i <= index; i += CLASSES_IN_A_DECADE) decade *= 10;
  return decade * STARTS[index % CLASSES_IN_A_DECADE];
}

/** The latencies must rise. */
export function spreadOf(counts: [ns: number, count: number][]): Spread {
  const spread = [0];
  for (const [ns, count] of counts) {
    while (ns >= classStartNs(spread.length)) spread.push(0);
    spread[spread.length - 1] += count;
  }
  return spread;
}

/** A run counts in whole microseconds, so a request that took no time is put with those that took one. */
export function spreadOfRun({ counts }: Latencies): Spread {
  const taken: [number, number][] = [];
  counts.forEach((count, step) => count > 0 && taken.push([1000 * Math.max(1, middleOfStep(step)), count]));
  return spreadOf(taken);
}
