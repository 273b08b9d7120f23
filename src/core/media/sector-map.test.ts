import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createExtentMap, eraseExtents, mappedLength, putExtent, visitExtents } from '../base/extent-map.ts';
import { dice } from '../testing/scenarios.ts';
import { CHUNK_SECTORS, SectorMap } from './sector-map.ts';

test('is an extent map, as its chunks move into tables and out of them', () => {
  const forms = new Set();
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom(0, 2 ** 33), (seed, first) => {
      const below = dice(seed);
      const [model, released] = [createExtentMap(), { map: 0, model: 0 }];
      const map = new SectorMap((tag, sectors) => (released.map += tag * sectors));
      const note = (start, end, _shift, tag) => void (released.model += Math.min(0, tag) * (end - start));
      const extentsOf = (visit) => {
        const extents = [];
        visit((...extent) => void extents.push(extent));
        return extents.join();
      };
      for (let i = 1; i <= 24_000; i++) {
        const grain = below(i < 6000 ? 3000 : 4) === 0 ? 1 : 8;
        const start = first + grain * below((2.5 * CHUNK_SECTORS) / grain);
        const end = start + grain * (1 + below(below(2000) ? 3 : 3000));
        const [shift, tag] = [below(9000) ? below(2) : 2 ** 40, below(8) - 2];
        const before = map.tableOf(start, end);
        if (tag === 0) {
          map.erase(start, end);
          eraseExtents(model, start, end, note);
        } else {
          map.put(start, end, shift, tag);
          putExtent(model, start, end, shift, tag, note);
        }
        const after = map.tableOf(start, end);
        forms.add(
          after
            ? `cells of ${after.isWholeCells(after.start, after.start + 1) ? 1 : 8}`
            : before
              ? 'dissolved'
              : 'extents',
        );
        if (i % 500 > 0) continue;
        const from = first + below(2 * CHUNK_SECTORS);
        const to = from + below(below(2) ? 40 : CHUNK_SECTORS);
        expect(map.mappedIn(from, to)).toBe(mappedLength(model, from, to));
        expect(extentsOf((add) => map.visit(from, to, add))).toBe(
          extentsOf((add) => visitExtents(model, from, to, add)),
        );
      }
      expect(extentsOf((add) => map.visit(0, Infinity, add))).toBe(
        extentsOf((add) => visitExtents(model, 0, Infinity, add)),
      );
      expect([map.mappedSectors, released.map]).toEqual([mappedLength(model, 0, Infinity), released.model]);
    }),
    { numRuns: 8 },
  );
  expect([...forms].sort()).toEqual(['cells of 1', 'cells of 8', 'dissolved', 'extents']);
});
