import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dice, firstDifference } from '../testing/scenarios.ts';
import { createExtentMap, eraseExtents, putExtent, visitExtents } from './extent-map.ts';

const SIZE = 6000;

function extentsOf(map, start = 0, end = SIZE) {
  const extents = [];
  visitExtents(map, start, end, (...extent) => void extents.push(extent));
  return extents;
}

test('behaves as a plain array, over many pages', () => {
  let mostPages = 0;
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const below = dice(seed);
      const map = createExtentMap();
      const model = new Array(SIZE).fill(0);
      for (let i = 0; i < 4000; i++) {
        const start = below(SIZE);
        const end = Math.min(SIZE, start + 1 + below(below(400) === 0 ? 1500 : 4));
        const displaced = new Array(end - start).fill(0);
        const note = (from, to, shift, tag) =>
          void displaced.fill(tag * 10 + shift, from - start, to - start);
        const [shift, tag] = below(6) === 0 ? [0, 0] : [below(2), 1 + below(2)];
        if (tag === 0) eraseExtents(map, start, end, note);
        else putExtent(map, start, end, shift, tag, note);
        if (firstDifference(displaced, model.slice(start, end)) >= 0) expect.fail(`displaced at step ${i}`);
        model.fill(tag * 10 + shift, start, end);
        mostPages = Math.max(mostPages, map.pages.length);
      }
      const seen = new Array(SIZE).fill(0);
      for (const [start, end, shift, tag] of extentsOf(map)) seen.fill(tag * 10 + shift, start, end);
      expect(firstDifference(seen, model)).toBe(-1);
      // All that can merge has merged, also across pages.
      expect(map.size).toBe(model.filter((value, i) => value !== 0 && value !== model[i - 1]).length);
    }),
    { numRuns: 25 },
  );
  expect(mostPages).toBeGreaterThan(8);
});

test('a visit is cut to its range', () => {
  const map = createExtentMap();
  putExtent(map, 10, 20, 100, 1);
  expect(extentsOf(map, 12, 15)).toEqual([[12, 15, 100, 1]]);
  expect(extentsOf(map, 20, 30)).toEqual([]);
});

test('neighbours do not merge beyond the longest length', () => {
  const map = createExtentMap(10);
  for (const start of [0, 4, 8]) putExtent(map, start, start + 4, 0, 1);
  expect(extentsOf(map).map(([start, end]) => end - start)).toEqual([8, 4]);
});
