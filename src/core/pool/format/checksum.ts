// The checksum of an extent or a bset. A sector that holds a stamp counts as its two numbers, so the sum is the
// same for the stamp and for its bytes, and those need not be made.

import { SECTOR_BYTES } from '../../base/units.ts';
import { Content, stampOfSector, type Payload } from '../../media/payload.ts';

const SECTOR_WORDS = SECTOR_BYTES / 4;

function mix(sum: number, word: number): number {
  const product = Math.imul(sum ^ word, 0x9e3779b1);
  return (product << 13) | (product >>> 19);
}

function mixStamp(sum: number, sector: number, write: number): number {
  return mix(mix(mix(sum, sector), sector / 0x1_0000_0000), write);
}

/** Both hosts are little-endian, so the words can be read where they lie. */
function mixBytes(start: number, given: Uint8Array | null, sectors: number): number {
  const length = sectors * SECTOR_BYTES;
  const isUsable = given !== null && given.length >= length && given.byteOffset % 4 === 0;
  const bytes = isUsable ? given : new Uint8Array(length);
  if (given && !isUsable) bytes.set(given.subarray(0, length));
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, sectors * SECTOR_WORDS);
  let sum = start;
  for (let i = 0; i < sectors; i++) {
    const stamp = stampOfSector(bytes, words, i);
    if (stamp) sum = mixStamp(sum, stamp.sector, stamp.write);
    else for (let at = i * SECTOR_WORDS, end = at + SECTOR_WORDS; at < end; at++) sum = mix(sum, words[at]);
  }
  return sum;
}

/** Given the checksum of the sectors before the data, it returns that of both together. */
export function checksumOf(data: Payload, before: number = 1): number {
  let sum = before | 0;
  for (const { sectors, content, stampSector, bytes } of data) {
    if (content > 0 || content === Content.Destroyed)
      for (let i = 0; i < sectors; i++) sum = mixStamp(sum, stampSector + i, content);
    else sum = mixBytes(sum, bytes, sectors);
  }
  return sum >>> 0;
}
