// A workload is a sequence of I/Os. Its whole state is a plain cursor, so it can be checkpointed.

import type { Operation } from '../base/events.ts';
import type { Random } from '../base/random.ts';

export interface Io {
  operation: Operation;
  sector: number;
  sectors: number;
  /** It starts no earlier than this, from the start of the run… */
  notBeforeUs: number;
  /** …and no earlier than this long after the I/O before it has ended. */
  pauseUs: number;
}

export interface WorkloadCursor {
  /** I/Os handed out so far. */
  index: number;
  random: Random;
}

export interface Workload {
  /** Reads and writes in all. Flushes and discards are not counted as requests. */
  readonly requests: number;
  next(cursor: WorkloadCursor): Io | null;
}
