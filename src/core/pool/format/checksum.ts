// The checksum of an extent or a node. A sector that holds a stamp counts as its two numbers, so the sum is the
// same for the stamp and for its bytes, and those need not be made.

import { SECTOR_BYTES } from '../../base/units.ts';
import { viewOf } from '../../base/bytes.ts';
import { Content, stampOfSector, type Payload } from '../../media/payload.ts';

const scratch = new Uint8Array(SECTOR_BYTES);
const [words, view] = [new Int32Array(scratch.buffer), viewOf(scratch)];

function mix(sum: number, word: number): number {
  const product = Math.imul(sum ^ word, 0x9e3779b1);
  return (product << 13) | (product >>> 19);
}

function mixStamp(sum: number, sector: number, write: number): number {
  return mix(mix(mix(sum, sector), sector / 0x1_0000_0000), write);
}

export function checksumOf(data: Payload): number {
  let sum = 1;
  for (const { sectors, content, stampSector, bytes } of data) {
    for (let i = 0; i < sectors; i++) {
      if (content > 0 || content === Content.Destroyed) {
        sum = mixStamp(sum, stampSector + i, content);
        continue;
      }
      scratch.fill(0).set(bytes?.subarray(i * SECTOR_BYTES, (i + 1) * SECTOR_BYTES) ?? []);
      const stamp = stampOfSector(scratch, words, 0);
      if (stamp) sum = mixStamp(sum, stamp.sector, stamp.write);
      else for (let at = 0; at < SECTOR_BYTES; at += 4) sum = mix(sum, view.getInt32(at, true));
    }
  }
  return sum >>> 0;
}
