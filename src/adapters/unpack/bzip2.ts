// bzip2, by unbzip2-stream. A stream is a row of blocks, and each has its own checksum.

import bzip2 from 'unbzip2-stream/lib/bzip2.js';
import { messageOf } from '../../core/base/errors.ts';
import { CHUNK_BYTES, damaged, type ByteReader } from './byte-reader.ts';

const WHAT = 'the bzip2 data';
const BLOCK_UNIT_BYTES = 100_000;
/** A block is decoded in one go, so all streams can share this. */
const work = new Int32Array(9 * BLOCK_UNIT_BYTES);

function bitsOf(input: ByteReader): (count: number | null) => number {
  let [value, heldBits] = [0, 0];
  return function bits(count): number {
    if (count === null) return (heldBits = 0);
    if (count > 24) return (bits(count - 16) << 16) | bits(16);
    for (; heldBits < count; heldBits += 8) value = (value << 8) | input.byte(WHAT);
    heldBits -= count;
    return (value >>> heldBits) & ((1 << count) - 1);
  };
}

/** The library's own messages are jokes, so they are not passed on. */
function explained<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    if ((error as Error).name !== 'Bzip2Error') throw error;
    throw damaged(WHAT, /crc/.test(messageOf(error)) ? 'a checksum is wrong' : 'a block makes no sense');
  }
}

export function* decodeBzip2(input: ByteReader): Generator<Uint8Array> {
  const bits = bitsOf(input);
  const blockBytes = BLOCK_UNIT_BYTES * explained(() => bzip2.header(bits));
  const full: Uint8Array[] = [];
  let chunk = new Uint8Array(CHUNK_BYTES);
  let length = 0;
  function onByte(byte: number): void {
    chunk[length++] = byte;
    if (length < CHUNK_BYTES) return;
    full.push(chunk);
    [chunk, length] = [new Uint8Array(CHUNK_BYTES), 0];
  }
  for (let checksum: number | null = 0; checksum !== null;) {
    const before: number = checksum;
    checksum = explained(() => bzip2.decompress(bits, onByte, work, blockBytes, before));
    yield* full.splice(0);
    yield chunk.slice(0, length);
    length = 0;
  }
}
