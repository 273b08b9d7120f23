import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exp, ln } from './portable-math.ts';
import { formatBytes, formatDuration, parseDuration, parseSize, spellDuration, spellSize } from './units.ts';

test('sizes are powers of 1024, however they are spelt', () => {
  expect(['4096', '4k', '4K', '4 KiB', '4kb'].map(parseSize)).toEqual(new Array(5).fill(4096));
  expect(['1.5G', '1,5G'].map(parseSize)).toEqual([1610612736, 1610612736]);
  expect(() => parseSize('1,500k')).toThrow('is ambiguous');
  for (const text of ['', '-1', '4q', '0.3']) expect(() => parseSize(text)).toThrow(/is not/);
});

test('a time needs a unit', () => {
  expect(['2ms', '1.5s', '0', '7us'].map(parseDuration)).toEqual([2000, 1_500_000, 0, 7]);
  expect(() => parseDuration('2')).toThrow(/with a unit/);
});

test('what is spelt is read back', () => {
  fc.assert(
    fc.property(fc.nat(5000), fc.constantFrom(1, 1000, 1024, 2 ** 20, 6e7), (count, unit) => {
      expect(parseSize(spellSize(count * unit))).toBe(count * unit);
      expect(parseDuration(spellDuration(count * unit))).toBe(count * unit);
    }),
  );
});

test('figures for people have three digits', () => {
  expect([0, 1536, 123456789].map(formatBytes)).toEqual(['0 B', '1.5 KiB', '118 MiB']);
  expect([80, 25340, 1.5e6].map(formatDuration)).toEqual(['80 µs', '25.3 ms', '1.5 s']);
});

test('the portable logarithm and exponential agree with the engine’s', () => {
  for (const x of [1e-9, 0.3, 0.9999, 1.5, 777, 1e12]) {
    expect(ln(x) / Math.log(x)).toBeCloseTo(1, 12);
    expect(exp(Math.log(x)) / x).toBeCloseTo(1, 12);
  }
});
