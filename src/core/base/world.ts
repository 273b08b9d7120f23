// What every part of one simulation shares: the clock, the random numbers, the power and the event outlet.
//
// A part does its work at once and computes when that work would end. Anything that must happen later
// is a Task: a timer in the part's plain state, and a step that the simulation calls when it is due.

import type { DiskEvent, SimEvent } from './events.ts';
import type { Power } from './power.ts';
import { seedRandom, Stream, type Random } from './random.ts';

export type DiskWorld = World<DiskEvent>;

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

export interface World<Event = SimEvent> {
  readonly clock: Clock;
  readonly random: Random;
  readonly power: Power;
  /** Absent while no one listens, so `world.emit?.({ … })` does not even build the event. */
  emit: ((event: Event) => void) | undefined;
}

export function createWorld(seed: number): World {
  return {
    clock: { nowUs: 0 },
    random: seedRandom(seed, Stream.Devices),
    power: { deviceWrites: 0, cutAfterWrites: Infinity },
    emit: undefined,
  };
}

/** The world as one of several disks sees it. */
export function worldOfDisk(world: World, disk: number): World<DiskEvent> {
  const emit = (event: DiskEvent): void => world.emit?.({ ...event, disk });
  return {
    ...world,
    get emit() {
      return world.emit && emit;
    },
  };
}
