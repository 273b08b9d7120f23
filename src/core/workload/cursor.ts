// Where a workload stands. It is plain data, so that it can be checkpointed.

import type { Operation } from '../base/events.ts';
import { seedRandom, Stream, type Random } from '../base/random.ts';
import type { PassCursor } from './phases/pass-cursor.ts';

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
  /** The rest is only for streams with extra settings. It waits for other streams to end. */
  isWaiting?: boolean;
  /** Its runtime was over before its next request was due. */
  isTimedOut?: boolean;
  /** When what it offered last starts, and until when its flow has held it back. */
  offeredUs?: number;
  heldBackUs?: number;
  /** How long after its start its rates allow the next of each operation. */
  ratedUs?: Partial<Record<Operation, number>>;
  passes?: PassCursor;
  /** How many of its list it has sent, and when it started through the list again. */
  listed?: number;
  passStartUs?: number;
}

/** For a volume without zones: how many bytes each pretended zone holds, and which are partly written. */
export interface PretendedZones {
  pointers: Map<number, number>;
  open: Set<number>;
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
  /** By volume and zone size. */
  zones?: Record<string, PretendedZones>;
}

export function startCursor(seed: number): WorkloadCursor {
  return { index: 0, preludes: 0, random: seedRandom(seed, Stream.Workload), phase: null };
}
