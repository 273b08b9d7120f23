// Journal entries, priority tables and bsets all begin alike: a checksum, then a magic number made from
// the cache set's UUID, so that leftovers of an earlier set on the same device are never believed.

import { viewOf } from '../../base/bytes.ts';

export interface Magics {
  jset: bigint;
  prioSet: bigint;
  bset: bigint;
}

export const MAGIC_OFFSET = 8;
export const SEQ_OFFSET = 16;

export function magicsOf(setUuid: Uint8Array): Magics {
  const setMagic = viewOf(setUuid).getBigUint64(0, true);
  return {
    jset: setMagic ^ 0x245235c1a3625032n,
    prioSet: setMagic ^ 0x6750e15f87337f91n,
    bset: setMagic ^ 0x90135c78b99e07f5n,
  };
}

export function hasMagic(bytes: Uint8Array, magic: bigint): boolean {
  return viewOf(bytes).getBigUint64(MAGIC_OFFSET, true) === magic;
}

/** Half of its bytes or more are right, which chance does not do. */
export function resemblesMagic(bytes: Uint8Array, magic: bigint): boolean {
  const wanted = new Uint8Array(8);
  viewOf(wanted).setBigUint64(0, magic, true);
  return wanted.filter((byte, i) => byte === bytes[MAGIC_OFFSET + i]).length >= 4;
}
