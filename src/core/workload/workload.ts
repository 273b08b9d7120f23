// A workload is a sequence of I/Os. Its whole state is a plain cursor, so it can be checkpointed.

import type { Operation } from '../base/events.ts';
import type { Random } from '../base/random.ts';

export interface Io {
  operation: Operation;
  /** Which of the volumes, and which of the host's tasks sends it. */
  volume: number;
  task: number;
  sector: number;
  sectors: number;
  /** It starts no earlier than this, from the start of the run… */
  notBeforeUs: number;
  /** …and no earlier than this long after the I/O before it has ended. */
  pauseUs: number;
}

export interface WorkloadCursor {
  /** How far the workload has come. */
  index: number;
  /** Flushes and discards already sent ahead of the next request. */
  preludes: number;
  random: Random;
}

export interface Workload {
  /** Reads and writes in all. Flushes and discards are not counted as requests. */
  readonly requests: number;
  next(cursor: WorkloadCursor): Io | null;
}
