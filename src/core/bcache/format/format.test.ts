// The expected values were worked out by an independent implementation whose checksums Linux accepts.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { viewOf } from '../../base/bytes.ts';
import { KeyKind, MAX_POSITION, positionOf, readKey, staleness, writeKey } from './bkey.ts';
import { encodeBset } from './bset.ts';
import { layoutOf } from './layout.ts';
import { magicsOf } from './magic.ts';
import { encodeBackingSuperblock, newBackingSuperblock } from './superblock.ts';

const counting = (from) => Uint8Array.from({ length: 16 }, (_, i) => from + i);
const magics = magicsOf(counting(0));
const node = {
  seq: 1n,
  key: { end: MAX_POSITION, sectors: 32, kind: KeyKind.Clean, cacheSector: 11264, gen: 1 },
};
const dirtyKey = { end: 24, sectors: 8, kind: KeyKind.Dirty, cacheSector: 20480, gen: 1 };
const checksumOf = (bytes) => viewOf(bytes).getBigUint64(0, true);

function wordsOf(key) {
  const words = new BigUint64Array(3);
  writeKey(new DataView(words.buffer), 0, key);
  return [...words];
}

test('magic numbers', () => {
  expect(magics).toEqual({
    jset: 0x235430c5a0605132n,
    prioSet: 0x6056e45b84317e91n,
    bset: 0x9715597cba9c06f5n,
  });
});

test('a backing superblock', () => {
  const superblock = newBackingSuperblock(counting(16), counting(0), 1, 'writethrough');
  expect(checksumOf(encodeBackingSuperblock(superblock))).toBe(0x9540bd819c04351bn);
});

test('keys', () => {
  expect(wordsOf(dirtyKey)).toEqual([0x9000001000800000n, 0x18n, 0x500001n]);
  expect(wordsOf(node.key)).toEqual([0x90000000020fffffn, 0x7fffffffffffffffn, 0x2c0001n]);
});

test('bsets', () => {
  expect(checksumOf(encodeBset([], node, magics))).toBe(0xdbcfb641b6ffea98n);
  expect(checksumOf(encodeBset([dirtyKey], node, magics))).toBe(0xf0ff80ad38edf4b3n);
});

test('any key is read back as it was written', () => {
  const keys = fc.record({
    end: fc
      .tuple(fc.nat(32767), fc.integer({ min: 65535, max: 2 ** 38 - 1 }))
      .map(([inode, offset]) => positionOf(inode, offset)),
    sectors: fc.integer({ min: 1, max: 65535 }),
    kind: fc.constantFrom(KeyKind.Clean, KeyKind.Dirty, KeyKind.Check),
    cacheSector: fc.integer({ min: 0, max: 2 ** 43 - 1 }),
    gen: fc.nat(255),
  });
  fc.assert(
    fc.property(
      keys,
      (key) =>
        void expect(readKey(new DataView(new BigUint64Array(wordsOf(key)).buffer), 0)).toEqual({ ...key }),
    ),
  );
});

test('staleness wraps, and a pointer that is ahead is live', () => {
  expect([staleness(5, 5), staleness(1, 255), staleness(128, 0), staleness(5, 6)]).toEqual([0, 2, 128, 0]);
});

test.each([
  [4, 4, 1352],
  [256, 256, 87368],
  [512, 256, 174749],
  [2048, 512, 699037],
  [8192, 1024, 1398088],
])('a bucket of %i KiB has nodes of %i KiB and %i priorities', (bucketKib, nodeKib, records) => {
  const layout = layoutOf({ buckets: 1024, bucketSectors: bucketKib * 2, blockSectors: 1 });
  expect([layout.nodeSectors / 2, layout.recordsPerPrioSet]).toEqual([nodeKib, records]);
});
