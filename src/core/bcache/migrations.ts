// The earlier versions of bcache's stored state. Each function takes one version to the next.

import { createRacesState } from './request/races.ts';
import type { BcacheStackState } from './stack.ts';

/** Version 1 had a field for every system. */
function fromVersion1({ disks, cache }: BcacheStackState): BcacheStackState {
  return { disks, cache };
}

/** In version 2 nothing waited in a disk's queue, and writeback's timer stood at the end of its one batch. */
function fromVersion2(state: Partial<BcacheStackState>): Partial<BcacheStackState> {
  // A file whose scenario and state do not belong together is refused later, with its cause.
  if (!state.cache) return state;
  const { counters, bcache } = state.cache;
  counters.cache_read_races = 0;
  bcache.set.races = createRacesState();
  bcache.set.fills.queued = [];
  for (const { writeback } of bcache.devices) {
    const keys = writeback.inFlight.length;
    writeback.batches = keys > 0 ? [{ keys, done: writeback.timer.dueUs }] : [];
  }
  return state;
}

export const BCACHE_MIGRATIONS = [fromVersion1, fromVersion2];
