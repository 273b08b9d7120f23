// bcache's checksum: CRC-64 with the ECMA-182 polynomial, most significant bit first, inverted at the end.
// The inner loop keeps the register in two 32-bit halves, because BigInt arithmetic allocates.

const POLYNOMIAL = 0x42f0e1eba9ea3693n;
const ALL_ONES = 0xffffffffffffffffn;

function timesX(value: bigint): bigint {
  return ((value << 1n) & ALL_ONES) ^ (value >> 63n ? POLYNOMIAL : 0n);
}

const TABLE_HIGH = new Int32Array(256);
const TABLE_LOW = new Int32Array(256);
for (let byte = 0; byte < 256; byte++) {
  let value = BigInt(byte) << 56n;
  for (let bit = 0; bit < 8; bit++) value = timesX(value);
  TABLE_HIGH[byte] = Number(value >> 32n);
  TABLE_LOW[byte] = Number(value & 0xffffffffn);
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

export function crc64(bytes: Uint8Array, { start = ALL_ONES, trailingZeros = 0 }: CrcOptions = {}): bigint {
  let high = Number(start >> 32n) | 0;
  let low = Number(start & 0xffffffffn) | 0;
  for (let i = 0; i < bytes.length; i++) {
    const index = (high >>> 24) ^ bytes[i];
    high = ((high << 8) | (low >>> 24)) ^ TABLE_HIGH[index];
    low = (low << 8) ^ TABLE_LOW[index];
  }
  const register = (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
  return (trailingZeros > 0 ? multiply(register, zeroFactor(trailingZeros)) : register) ^ ALL_ONES;
}
