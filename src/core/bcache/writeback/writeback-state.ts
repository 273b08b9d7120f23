// What background writeback remembers about one backing device.

import { idleTimer, type Timer } from '../../base/world.ts';
import type { Completion } from '../../media/completion.ts';
import type { BKey } from '../format/bkey.ts';

export interface WritebackState {
  timer: Timer;
  /** Dirty keys that the last scan found, the next one last. */
  queue: BKey[];
  inFlight: BKey[];
  /** How those keys are grouped, oldest first. */
  batches: { keys: number; done: Completion }[];
  scanFrom: number;
  /** Whether the last scan went all the way round. */
  scannedAll: boolean;
  /** A write that is on the backing device and still waits for the tree. Older data must not follow it. */
  held: { start: number; end: number } | null;
}

export function createWritebackState(): WritebackState {
  return {
    timer: idleTimer(),
    queue: [],
    inFlight: [],
    batches: [],
    scanFrom: 0,
    scannedAll: false,
    held: null,
  };
}
