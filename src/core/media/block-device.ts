// The small interface between layers. A layer knows nothing else of the one below it, so any layer
// stacks on any disk.
//
// A call takes effect at once. It is told when the command is issued and returns when it completes,
// both in simulated microseconds; a device that is still busy with earlier work starts later.

import { bytesOf, type Payload } from './payload.ts';

/** A device's contents as its host would read them, seen from outside the simulation: no time passes. */
export interface Image {
  readonly sizeSectors: number;
  /** Appends the range to `into`. */
  peek(sector: number, sectors: number, into: Payload): void;
}

export interface BlockDevice extends Image {
  /** Appends the range to `into`. */
  read(atUs: number, sector: number, sectors: number, into: Payload): number;
  write(atUs: number, sector: number, data: Payload): number;
  /** The range reads as zeros afterwards. */
  discard(atUs: number, sector: number, sectors: number): number;
  flush(atUs: number): number;
}

export function peekBytes(image: Image, sector: number, sectors: number): Uint8Array {
  const payload: Payload = [];
  image.peek(sector, sectors, payload);
  return bytesOf(payload);
}
