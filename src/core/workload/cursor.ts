// Where a workload stands. It is plain data, so that it can be checkpointed.

import type { Operation } from '../base/events.ts';
import { seedRandom, Stream, type Random } from '../base/random.ts';

export interface StreamCursor {
  random: Random;
  /** Of the shuffle. */
  key: number;
  startUs: number;
  /** When each place in its queue is free again, earliest first. Those that are not known yet are missing. */
  freeUs: number[];
  /** When all that it has sent is complete. */
  drainedUs: number;
  sent: number;
  bytes: number;
  unflushedWrites: number;
  /** Reads and writes each go through the region on their own, as fio's do. */
  positions: [read: number, write: number];
  isFlushing: boolean;
  /** It sends nothing until all that it has sent is complete, and then pauses for so long. */
  pauseUs?: number;
  /** What it had got ready when another stream went first. */
  held?: { operation: Operation; sector: number; sectors: number };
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
