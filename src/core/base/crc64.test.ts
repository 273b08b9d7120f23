import { expect, test } from 'vitest';
import { crc64 } from './crc64.ts';

test('gives the known values', () => {
  expect(crc64(new TextEncoder().encode('123456789'))).toBe(0x62ec59e3f1a4f00an);
  expect(crc64(new Uint8Array(0))).toBe(0n);
  expect(crc64(new Uint8Array(8))).toBe(0x03534142a6ce566dn);
});

test.each([1, 2, 7, 4093, 524288])('%i trailing zeros count as if they had been read', (trailingZeros) => {
  const padded = new Uint8Array(3 + trailingZeros);
  padded.set([1, 2, 3]);
  expect(crc64(padded.subarray(0, 3), { trailingZeros })).toBe(crc64(padded));
});
