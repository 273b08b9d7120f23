// What background writeback remembers about one backing device.

import { idleTimer, type Timer } from '../../base/world.ts';
import type { Completion } from '../../media/completion.ts';
import type { BKey } from '../format/bkey.ts';

/** What a user's policy has asked for in its last round, beyond what Linux does. */
export interface Wishes {
  isHurried: boolean;
  /** A request waits for the buckets that this round frees. */
  isAwaited: boolean;
  /** Ranges of positions whose clean data is dropped once the queue has been written. */
  evicting: [start: number, end: number][];
  /** Takes the place of writeback_delay. */
  waitUs: number | null;
  /** While writeback rests: how many buckets were dirty when it began, or null if the policy has asked for the rest. */
  rest: { sinceUs: number; dirtyBuckets: number | null } | null;
}

export interface WritebackState {
  timer: Timer;
  /** Dirty keys that the last scan found, the next one last. */
  queue: BKey[];
  inFlight: BKey[];
  /** How those keys are grouped, oldest first. */
  batches: { keys: number; done: Completion }[];
  scanFrom: number;
  /** Whether a rest follows the queue. Linux takes one when its scan has gone all the way round. */
  scannedAll: boolean;
  /** A write that is on the backing device and still waits for the tree. Older data must not follow it. */
  held: { start: number; end: number } | null;
  wishes?: Wishes;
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
