// bcache's checksum: CRC-64 with the ECMA-182 polynomial, most significant bit first, inverted at the end.
// The inner loop takes eight bytes at a time, and keeps the register in two 32-bit halves, because BigInt arithmetic allocates.

import { viewOf } from './bytes.ts';

const POLYNOMIAL = 0x42f0e1eba9ea3693n;
const ALL_ONES = 0xffffffffffffffffn;

function timesX(value: bigint): bigint {
  return ((value << 1n) & ALL_ONES) ^ (value >> 63n ? POLYNOMIAL : 0n);
}

/** For each of eight places in a word, and each byte there: the high and the low half of what it adds. */
const TABLE = new Int32Array(8 * 512);
for (let byte = 0; byte < 256; byte++) {
  let value = BigInt(byte) << 56n;
  for (let bit = 0; bit < 8; bit++) value = timesX(value);
  TABLE[2 * byte] = Number(value >> 32n);
  TABLE[2 * byte + 1] = Number(value & 0xffffffffn);
}
for (let at = 512; at < TABLE.length; at += 2) {
  const [high, low] = [TABLE[at - 512], TABLE[at - 511]];
  TABLE[at] = ((high << 8) | (low >>> 24)) ^ TABLE[2 * (high >>> 24)];
  TABLE[at + 1] = (low << 8) ^ TABLE[2 * (high >>> 24) + 1];
}

/** The register, low half first, and the same as one number. Both hosts are little-endian. */
const halves = new Int32Array(2);
const register = new BigUint64Array(halves.buffer);

function feed(bytes: Uint8Array, start: number): void {
  let low = halves[0];
  let high = halves[1];
  let i = start;
  for (; i + 8 <= bytes.length; i += 8) {
    const a = 7 * 512 + 2 * ((high >>> 24) ^ bytes[i]);
    const b = 6 * 512 + 2 * (((high >>> 16) & 255) ^ bytes[i + 1]);
    const c = 5 * 512 + 2 * (((high >>> 8) & 255) ^ bytes[i + 2]);
    const d = 4 * 512 + 2 * ((high & 255) ^ bytes[i + 3]);
    const e = 3 * 512 + 2 * ((low >>> 24) ^ bytes[i + 4]);
    const f = 2 * 512 + 2 * (((low >>> 16) & 255) ^ bytes[i + 5]);
    const g = 512 + 2 * (((low >>> 8) & 255) ^ bytes[i + 6]);
    const h = 2 * ((low & 255) ^ bytes[i + 7]);
    high = TABLE[a] ^ TABLE[b] ^ TABLE[c] ^ TABLE[d] ^ TABLE[e] ^ TABLE[f] ^ TABLE[g] ^ TABLE[h];
    low = TABLE[a + 1] ^ TABLE[b + 1] ^ TABLE[c + 1] ^ TABLE[d + 1];
    low ^= TABLE[e + 1] ^ TABLE[f + 1] ^ TABLE[g + 1] ^ TABLE[h + 1];
  }
  for (; i < bytes.length; i++) {
    const at = 2 * ((high >>> 24) ^ bytes[i]);
    high = ((high << 8) | (low >>> 24)) ^ TABLE[at];
    low = (low << 8) ^ TABLE[at + 1];
  }
  halves[0] = low;
  halves[1] = high;
}

function multiply(a: bigint, b: bigint): bigint {
  let product = 0n;
  for (let bit = 63n; bit >= 0n; bit--) product = timesX(product) ^ ((b >> bit) & 1n ? a : 0n);
  return product;
}

const zeroFactors = new Map<number, bigint>([[1, 0x100n]]);

/** Feeding n zero bytes multiplies the register by x^(8n), so a long run of zeros need not be read. */
function zeroFactor(bytes: number): bigint {
  let factor = zeroFactors.get(bytes);
  if (factor === undefined) {
    factor = multiply(zeroFactor(Math.floor(bytes / 2)), zeroFactor(Math.ceil(bytes / 2)));
    zeroFactors.set(bytes, factor);
  }
  return factor;
}

export interface CrcOptions {
  /** The register's first value. */
  start?: bigint;
  /** Zero bytes that follow the given ones. */
  trailingZeros?: number;
}

function compute(bytes: Uint8Array, first: number, options?: CrcOptions): void {
  if (options?.start === undefined) halves[0] = halves[1] = -1;
  else register[0] = options.start;
  feed(bytes, first);
  if (options?.trailingZeros) register[0] = multiply(register[0], zeroFactor(options.trailingZeros));
  halves[0] = ~halves[0];
  halves[1] = ~halves[1];
}

export function crc64(bytes: Uint8Array, options?: CrcOptions): bigint {
  compute(bytes, 0, options);
  return register[0];
}

/** Stores in the first 8 bytes the checksum of the rest. */
export function seal(bytes: Uint8Array, options?: CrcOptions): Uint8Array {
  compute(bytes, 8, options);
  for (let i = 0; i < 8; i++) bytes[i] = halves[i >> 2] >>> (8 * (i & 3));
  return bytes;
}

export function isSealed(bytes: Uint8Array, options?: CrcOptions): boolean {
  compute(bytes, 8, options);
  return viewOf(bytes).getBigUint64(0, true) === register[0];
}
