import { roundUp } from '../core/base/units.ts';

/** The bytes, with zeros up to the end of their last block. */
export function padToBlocks(bytes: Uint8Array, blockBytes: number): Uint8Array {
  const padded = new Uint8Array(roundUp(bytes.length, blockBytes));
  padded.set(bytes);
  return padded;
}
