import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Hasher } from '../base/hasher.ts';
import { dice } from '../testing/scenarios.ts';
import { storeOfParts, takeChangedParts } from './image-parts.ts';
import { byteRun, bytesOf, overlay, sameStamps, stampRun, zeroRun } from './payload.ts';
import { CHUNK_SECTORS } from './sector-map.ts';
import { SectorStore } from './sector-store.ts';

function hashOf(store) {
  const hasher = new Hasher();
  store.digest(hasher);
  return hasher.hex();
}

test('a stamp is 32 bytes, 16 times over', () => {
  const text = new TextDecoder().decode(bytesOf([stampRun(41, 2, 7)]));
  expect(text).toBe(
    'S000000000000041 W0000000000007\n'.repeat(16) + 'S000000000000042 W0000000000007\n'.repeat(16),
  );
});

test('the read check tells a wrong write, a wrong sector and a wrong length', () => {
  const right = [stampRun(8, 4, 3), zeroRun(2)];
  expect(sameStamps([stampRun(8, 1, 3), stampRun(9, 3, 3), zeroRun(1), zeroRun(1)], right)).toBe(true);
  for (const wrong of [
    [stampRun(8, 4, 2), zeroRun(2)],
    [stampRun(9, 4, 3), zeroRun(2)],
    [stampRun(8, 4, 3)],
    [...right, zeroRun(1)],
  ]) {
    expect(sameStamps(wrong, right)).toBe(false);
  }
});

test('patches are laid over a payload', () => {
  const patched = overlay([stampRun(0, 4, 1), stampRun(4, 4, 2)], 100, [
    { sector: 103, data: [zeroRun(2)] },
    { sector: 107, data: [stampRun(7, 1, 9)] },
  ]);
  expect(patched).toEqual([stampRun(0, 3, 1), zeroRun(2), stampRun(5, 2, 2), stampRun(7, 1, 9)]);
});

test('holds what a plain array of bytes holds, and so does a copy kept up by changed chunks', () => {
  const sectors = 80;
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom(1, 256, 257, 258, 512, 2 ** 18), (seed, chunk) => {
      const first = chunk * CHUNK_SECTORS - 40;
      const below = dice(seed);
      const store = new SectorStore();
      const model = Buffer.alloc(sectors * 512);
      const saved = new Map();
      for (let i = 1; i <= 60; i++) {
        const start = below(sectors);
        const length = 1 + below(Math.min(30, sectors - start));
        const bytes = Uint8Array.from({ length: below(length * 512 + 1) }, () => below(256));
        const run = [stampRun(below(1000), length, i), zeroRun(length), byteRun(bytes, length)][below(3)];
        store.write(first + start, [run]);
        model.set(bytesOf([run]), start * 512);
        if (i % 3 === 0)
          for (const [index, chunk] of takeChangedParts(store)) saved.set(index, structuredClone(chunk));
      }
      const copy = storeOfParts(saved.values());
      for (const each of [store, copy]) expect(model.equals(bytesOf(each.read(first, sectors)))).toBe(true);
      expect(hashOf(copy)).toBe(hashOf(store));
      expect(copy.usedSectors).toBe(store.usedSectors);
    }),
    { numRuns: 40 },
  );
});

test('the far end of an 8 TB disk costs one chunk, and only changed chunks are given out', () => {
  const store = new SectorStore();
  store.write(15_624_999_992, [stampRun(0, 8, 1)]);
  expect(takeChangedParts(store).size).toBe(1);
  for (let i = 0; i < 20_000; i++) store.write(i * 781_000, [stampRun(0, 8, 1)]);
  expect(takeChangedParts(store).size).toBeLessThan(1700);
  store.write(0, [stampRun(0, 8, 2)]);
  expect([...takeChangedParts(store).keys()]).toEqual([0]);
});

test('a lazy copy reads as one that was made at once, whatever follows it', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const below = dice(seed);
      const stores = [new SectorStore(), new SectorStore()];
      const [lazy, eager] = stores;
      for (let i = 1; i <= 300; i++) {
        const [start, length, action] = [below(900), 1 + below(100), below(20)];
        if (action < 10) {
          const [from, to] = [110 + below(790), below(30) ? 4 : below(10)];
          lazy.copyLazily(from, to, length);
          eager.write(to, eager.read(from, length));
        } else if (action < 19) {
          const sectors = 1 + below(8);
          const runs = [
            stampRun(below(99), sectors, i),
            zeroRun(sectors),
            byteRun(Uint8Array.of(i), sectors),
          ];
          const run = runs[below(3)];
          for (const store of stores) store.writeRun(start, run);
        } else expect(Buffer.compare(...stores.map((store) => bytesOf(store.read(start, length))))).toBe(0);
        if (
          lazy.usedSectors !== eager.usedSectors ||
          lazy.usedIn((start / 8) | 0, 60) !== eager.usedIn((start / 8) | 0, 60)
        )
          expect.fail(`the used sectors differ at step ${i}`);
      }
      expect(hashOf(SectorStore.fromSnapshot(lazy.snapshot()))).toBe(hashOf(eager));
    }),
    { numRuns: 60 },
  );
});

test('gathered pieces and rows of stamps are what single copies and stamps are, in tables and out of them', () => {
  const below = dice(5);
  const [batched, single] = [new SectorStore(), new SectorStore()];
  const headers = 3 * CHUNK_SECTORS;
  for (let write = 1; write <= 6000; write++) {
    const at = 8 * below(CHUNK_SECTORS / 8);
    const run = below(50) === 0 ? byteRun(Uint8Array.of(write), 8) : stampRun(8 * below(1000), 8, write);
    for (const store of [batched, single]) store.writeRun(at, run);
    const sources = [0, 1, 2].map((i) => at + 16 * i + 8 * below(2));
    const [to, first] = [
      2 * CHUNK_SECTORS + 8 * below(CHUNK_SECTORS / 8 - 3),
      headers + below(CHUNK_SECTORS),
    ];
    batched.gather(sources, to, 8);
    batched.writeStamps(first, sources, write);
    sources.forEach(
      (from, i) => (single.copy(from, to + 8 * i, 8), single.writeStamp(first + i, 1, from, write)),
    );
  }
  expect([hashOf(batched), batched.usedSectors]).toEqual([hashOf(single), single.usedSectors]);
});
