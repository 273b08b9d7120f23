// Small helpers for on-disk structures. Every integer on disk is little-endian.

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

const TWO_32 = 0x1_0000_0000;

/** A 64-bit field that holds a count or an address. Above 2^53 the result is only approximate. */
export function getU64(view: DataView, offset: number): number {
  return view.getUint32(offset, true) + view.getUint32(offset + 4, true) * TWO_32;
}

export function setU64(view: DataView, offset: number, value: number): void {
  view.setUint32(offset, value >>> 0, true);
  view.setUint32(offset + 4, Math.floor(value / TWO_32), true);
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export function joinBytes(parts: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  for (let i = 0, offset = 0; i < parts.length; offset += parts[i++].length) bytes.set(parts[i], offset);
  return bytes;
}

const SLAB_BYTES = 32768;
const LONGEST_FROM_SLAB = 1024;
let slab = new Uint8Array(0);
let slabUsed = 0;

/** Zeros. Short arrays are cut from one buffer, because a buffer is slow to get; so they should go in the order in which they came. */
export function shortLivedBytes(length: number): Uint8Array {
  if (length > LONGEST_FROM_SLAB) return new Uint8Array(length);
  if (slabUsed + length > slab.length) [slab, slabUsed] = [new Uint8Array(SLAB_BYTES), 0];
  return slab.subarray(slabUsed, (slabUsed += length));
}
