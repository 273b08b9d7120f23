// Where a workload stands. It is plain data, so that it can be checkpointed.

import { seedRandom, Stream, type Random } from '../base/random.ts';

export interface StreamCursor {
  random: Random;
  /** Of the shuffle. */
  key: number;
  startUs: number;
  /** When each place in its queue is free again, earliest first. */
  freeUs: number[];
  /** When all that it has sent is complete. */
  drainedUs: number;
  sent: number;
  bytes: number;
  unflushedWrites: number;
  /** Reads and writes each go through the region on their own, as fio's do. */
  positions: [read: number, write: number];
  isFlushing: boolean;
}

export interface PhaseCursor {
  index: number;
  streams: StreamCursor[];
  /** The stream that sent the last I/O; −1 for none. */
  sender: number;
  endUs: number;
}

export interface WorkloadCursor {
  /** How far the workload has come. */
  index: number;
  /** Flushes and discards already sent ahead of the next request. */
  preludes: number;
  random: Random;
  phase: PhaseCursor | null;
}

export function startCursor(seed: number): WorkloadCursor {
  return { index: 0, preludes: 0, random: seedRandom(seed, Stream.Workload), phase: null };
}
