// What a reader for one trace format supplies. All formats give the same rows.

import type { Operation } from '../../base/events.ts';

export interface Row {
  operation: Operation;
  offsetBytes: number;
  lengthBytes: number;
  /** From any origin. */
  timeUs: number;
  /** Whatever tells the trace's devices apart. */
  device: string;
}

export interface LineReader {
  /** Null for a line that holds no I/O. A line that cannot be read throws an InputError with the cause. */
  read(line: string): Row | null;
  /** What was assumed. */
  notes?(): string[];
}

export interface TraceFormat {
  name: string;
  /** How users know it. */
  title: string;
  /** A reader if the trace can start with this line, which it is then given too. Otherwise null. */
  open(firstLine: string): LineReader | null;
}
