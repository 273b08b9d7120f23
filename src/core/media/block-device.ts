// The small interface between layers. A layer knows nothing else of the one below it, so any layer
// stacks on any disk.
//
// A call is told when the command is issued, in simulated microseconds. Its data counts at once: a read returns
// what the writes before it have written. When it completes may be decided later, and so it returns a Completion.
// A write that has completed may still be lost in a power cut, unless it had `fua` or a flush has followed.

import type { Completion } from './completion.ts';
import { bytesOf, type Payload } from './payload.ts';

/** A device's contents as its host would read them, seen from outside the simulation: no time passes. */
export interface Image {
  readonly sizeSectors: number;
  /** Appends the range to `into`. */
  peek(sector: number, sectors: number, into: Payload): void;
}

export interface BlockDevice extends Image {
  /** Appends the range to `into`. */
  read(atUs: number, sector: number, sectors: number, into: Payload): Completion;
  /** With `fua` (force unit access) it does not wait in a write cache. */
  write(atUs: number, sector: number, data: Payload, fua?: boolean): Completion;
  /** The range reads as zeros afterwards. Like a flush it is never queued, and returns when it completes. */
  discard(atUs: number, sector: number, sectors: number): number;
  /** Every earlier write is safe once this call has returned. */
  flush(atUs: number): number;
  /**
   * For a caller that cannot go on without knowing: the device settles now in which order it serves the
   * commands up to these. Returns their time, which is still NEVER if another device holds one of them.
   */
  serveUntil(completion: Completion): number;
}

/** A device that serves its commands as they come, and so knows at once when each completes. */
export interface InOrderDevice extends BlockDevice {
  read(atUs: number, sector: number, sectors: number, into: Payload): number;
  write(atUs: number, sector: number, data: Payload, fua?: boolean): number;
}

export function peekBytes(image: Image, sector: number, sectors: number): Uint8Array {
  const payload: Payload = [];
  image.peek(sector, sectors, payload);
  return bytesOf(payload);
}
