// How fast background work may go. As in bcache's writeback, a PI controller steers a level towards a target:
// the proportional term follows the excess, and the integral term learns how fast the host adds to it.
// The work earns credit at that rate, and waits while it has none.

import { MS, SECOND } from '../base/units.ts';

/** Work that has no credit looks again after so long. */
export const PACE_TICK_US = 100 * MS;
/** For each second. The integral gain is a quarter of the other's square, the most at which the level does not swing. */
const PROPORTIONAL_GAIN = 2;
const INTEGRAL_GAIN = 1;

export interface Pace {
  /** Sectors a second. The rate is their sum. */
  proportional: number;
  integral: number;
  /** Sectors that may be done now. */
  credit: number;
  steeredUs: number;
}

export function createPace(): Pace {
  return { proportional: 0, integral: 0, credit: 0, steeredUs: 0 };
}

export function rateOf({ proportional, integral }: Pace): number {
  return Math.max(0, proportional + integral);
}

/** `excess` is how many sectors the level is above its target. Returns whether work may be done now. */
export function steer(pace: Pace, excess: number, nowUs: number): boolean {
  const seconds = Math.min(1, (nowUs - pace.steeredUs) / SECOND);
  pace.steeredUs = nowUs;
  const most = (rateOf(pace) * 2 * PACE_TICK_US) / SECOND;
  const credit = pace.credit + rateOf(pace) * seconds;
  pace.credit = Math.min(most, credit);
  pace.proportional = PROPORTIONAL_GAIN * excess;
  // If the work cannot use the credit that it has, a higher rate would not help.
  if (excess < 0 || credit <= most)
    pace.integral = Math.max(0, pace.integral + INTEGRAL_GAIN * excess * seconds);
  return pace.credit > 0;
}

/** Work that could not wait runs up no debt beyond its last piece. */
export function charge(pace: Pace, sectors: number): void {
  pace.credit = Math.max(0, pace.credit) - sectors;
}

/** While the pool is idle nothing is limited, and what was learnt of the host no longer holds. */
export function resetPace(pace: Pace): void {
  Object.assign(pace, createPace());
}
