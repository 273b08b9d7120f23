// What every part of one simulation shares: the clock, the random numbers, the power, the user's policy and
// the outlets for reports.
//
// A part does its work at once and computes when that work would end. Anything that must happen later
// is a Task: a timer in the part's plain state, and a step that the simulation calls when it is due.

import type { DetailListener } from './details.ts';
import type { DiskEvent, PolicyEvent, SharedEvent } from './events.ts';
import type { HeadListener } from './head-notes.ts';
import type { Policy } from './policy-interface.ts';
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

export interface WorldState {
  readonly clock: Clock;
  readonly random: Random;
  readonly power: Power;
}

export interface World<Event = SharedEvent> extends WorldState {
  /** Empty unless the user has written one. */
  policy: Policy;
  /** Absent while no one listens, so `world.emit?.({ … })` does not even build the event. */
  emit: ((event: Event) => void) | undefined;
  /** Likewise. */
  detailListener: DetailListener | undefined;
  /** Likewise. */
  onHead?: HeadListener;
  /** Likewise. It is for a host that wants what a user's policy says, without the cost of all the other events. */
  onPolicy?: (event: PolicyEvent) => void;
}

export function createWorld<Event>(seed: number, saved?: WorldState): World<Event> {
  const state = saved ?? {
    clock: { nowUs: 0 },
    random: seedRandom(seed, Stream.Devices),
    power: { deviceWrites: 0, cutAfterWrites: Infinity },
  };
  return {
    ...state,
    policy: {},
    emit: undefined,
    detailListener: undefined,
    onHead: undefined,
    onPolicy: undefined,
  };
}

/** A class, since an object literal with getters is kept as a slow dictionary. */
class OneDisksWorld<Event extends object> implements World<Event> {
  readonly clock: Clock;
  readonly random: Random;
  readonly power: Power;
  private readonly ownEmit: (event: Event) => void;
  private readonly ownDetailListener: DetailListener;

  constructor(
    private readonly world: World<Event & { disk: number }>,
    disk: number,
  ) {
    ({ clock: this.clock, random: this.random, power: this.power } = world);
    this.ownEmit = (event) => world.emit?.(Object.assign(event, { disk }));
    this.ownDetailListener = {
      get wantsReasons() {
        return world.detailListener?.wantsReasons ?? false;
      },
      note: (detail) => world.detailListener?.note({ ...detail, disk }),
    };
  }

  get policy(): Policy {
    return this.world.policy;
  }

  get emit(): World<Event>['emit'] {
    return this.world.emit && this.ownEmit;
  }

  get detailListener(): DetailListener | undefined {
    return this.world.detailListener && this.ownDetailListener;
  }

  get onHead(): HeadListener | undefined {
    return this.world.onHead;
  }

  get onPolicy(): World['onPolicy'] {
    return this.world.onPolicy;
  }
}

/** The world as one of several disks sees it. */
export function worldOfDisk<Event extends object = DiskEvent>(
  world: World<NoInfer<Event & { disk: number }>>,
  disk: number,
): World<Event> {
  return new OneDisksWorld<Event>(world, disk);
}
