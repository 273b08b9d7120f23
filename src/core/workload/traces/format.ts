// What a reader for one trace format supplies. All formats give the same rows.

import type { Operation } from '../../base/events.ts';
import type { Line } from '../../base/text.ts';
import type { Units } from './options.ts';
import type { ProcessId } from './processes.ts';
import type { Reading } from './reading.ts';

export interface Row {
  operation: Operation;
  offsetBytes: number;
  lengthBytes: number;
  /** From the first timestamp that was read. */
  timeUs: number;
  /** Whatever tells the trace's devices apart; empty if the format has nothing for it. */
  device: string;
  /** If it is given, the offset is within this file, block or object. */
  file?: string | number;
  /** Who sent it. It is missing or null if the trace does not say. */
  process?: ProcessId | null;
  processName?: string;
  /** A sum of IoFlags. */
  flags?: number;
  /** The number of its line or record. */
  place: number;
}

export interface Format {
  name: string;
  /** How users know it. */
  title: string;
  /** For a format that is no table: the units that the user may set. */
  adjustable?: (keyof Units)[];
  /** Its requests are to files or objects, and so need not be whole sectors. */
  isAboveDisk?: boolean;
  /** What its rows' files are called, if not files. */
  fileNoun?: string;
  /** Nearly every row may have a device of its own. */
  hasManyDevices?: boolean;
}

/** Adds a line's I/Os to `rows`. A line that cannot be read throws an InputError with the cause. */
export type LineReader = (line: Line, rows: Row[]) => void;

export interface TextFormat extends Format {
  /** Is given the first lines that are not blank. */
  fits(sample: Line[]): boolean;
  open(sample: Line[], reading: Reading): LineReader;
}

export interface RecordReader {
  /** The record's whole length, which its first `headerBytes` tell. */
  lengthAt(view: DataView, at: number): number;
  read(view: DataView, at: number, place: number, rows: Row[]): void;
}

export interface BinaryFormat extends Format {
  headerBytes: number;
  fits(start: DataView): boolean;
  open(start: DataView, reading: Reading): RecordReader;
}
