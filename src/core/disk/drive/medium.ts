// What a drive's controller has behind it: the platter, as a translation layer arranges it. There is one head,
// so the controller gives it one command at a time, and each call can say when it ends.

import type { Operation } from '../../base/events.ts';
import type { Payload } from '../../media/payload.ts';
import type { Platter } from './platter.ts';

/** The controller does not keep the head for more than this in one go: 4 MiB. */
export const PIECE_SECTORS = 8192;

export interface Medium {
  readonly platter: Platter;
  /** After a write: whether another can follow in the same batch, because it would go to the same place. */
  readonly takesMore: boolean;
  peekStored(sector: number, sectors: number, into: Payload): void;
  serveRead(atUs: number, sector: number, sectors: number, into: Payload): number;
  /** `followsInBatch` is true for all writes of a batch but the first. */
  serveWrite(atUs: number, sector: number, data: Payload, followsInBatch: boolean): number;
  serveDiscard(atUs: number, sector: number, sectors: number): number;
  /** Forgets all that the layer has in memory, and rebuilds it from the platter. */
  rebuild(): void;
  /** The platter sector at which a command would start, or −1 if its address does not decide that. */
  placeOf(operation: Operation, sector: number): number;
  /** How much of a stretch in the write cache should be written in one go. */
  pieceOf(sector: number, sectors: number): number;
}
