// What a drive's controller keeps in its memory.

import type { PolicyStore } from '../../base/policy-interface.ts';
import { idleTimer, type Timer } from '../../base/world.ts';
import { createDestagerState, type DestagerState } from './destager.ts';
import { createReadCacheState, type ReadCacheState } from './read-cache.ts';
import type { Command } from './scheduler.ts';

/** All of it is memory, which a power cut loses. */
export interface ControllerState extends PolicyStore {
  timer: Timer;
  /** In order of arrival. The drive has the first `queue_depth`, and the rest wait in the host. */
  queue: Command[];
  writeCache: DestagerState;
  readCache: ReadCacheState;
  cableFreeUs: number;
  /** Whether the head's last turn went to the write cache. */
  hasDestaged: boolean;
}

export function createControllerState(): ControllerState {
  return {
    timer: idleTimer(),
    queue: [],
    writeCache: createDestagerState(),
    readCache: createReadCacheState(),
    cableFreeUs: 0,
    hasDestaged: false,
  };
}
