// What every part of one simulation shares: the clock, the random numbers and the event outlet.
//
// A part does its work at once and computes when that work would end. Anything that must happen later
// is a Task: a timer in the part's plain state, and a step that the simulation calls when it is due.

import type { SimEvent } from './events.ts';
import { seedRandom, Stream, type Random } from './random.ts';

export const NEVER = Infinity;

export interface Timer {
  dueUs: number;
}

export interface Task {
  readonly timer: Timer;
  /** Does one small piece of work. The timer is at NEVER on entry; the step sets it to go on. */
  step(): void;
}

export function idleTimer(): Timer {
  return { dueUs: NEVER };
}

/** Starts a timer that is not running. One that is running keeps its time. */
export function wake(timer: Timer, atUs: number): void {
  if (timer.dueUs === NEVER) timer.dueUs = atUs;
}

export interface Clock {
  nowUs: number;
}

export interface World {
  readonly clock: Clock;
  readonly random: Random;
  /** Absent while no one listens, so `world.emit?.({ … })` does not even build the event. */
  emit: ((event: SimEvent) => void) | undefined;
}

export function createWorld(seed: number): World {
  return { clock: { nowUs: 0 }, random: seedRandom(seed, Stream.Devices), emit: undefined };
}
