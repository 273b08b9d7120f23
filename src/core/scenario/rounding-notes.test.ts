import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseSize } from '../base/units.ts';
import { Console } from '../console/console.ts';
import { Simulation } from '../run/simulation.ts';
import { presetScenario } from './presets.ts';
import { roundingNotes } from './rounding-notes.ts';
import { decodeScenario } from './scenario-file.ts';
import { allSettings, applyChanges, checkChanges } from './settings.ts';

const base = presetScenario('bcache-cmr');

test('sizes as tools print them are rounded to whole blocks, with a note', () => {
  const changes = {
    'cache.size': '553.31GiB',
    'cache.bucket_size': '0.06M',
    'cache.block_size': '4.00KiB',
    'volume.size': '7,28 TiB',
  };
  const { cache, volume } = applyChanges(base, changes);
  expect([cache.size, cache.bucket_size, volume.size]).toEqual([594112090112, 65536, 8004444651520]);
  expect(checkChanges(base, { ...changes, 'cache.bucket_size': '512k' })).toEqual([]);
  expect(roundingNotes(changes)).toEqual([
    'cache.size: 553.31GiB is rounded to 594,112,090,112 bytes',
    'cache.bucket_size: 0.06M is rounded to 65,536 bytes',
    'volume.size: 7,28 TiB is rounded to 8,004,444,651,520 bytes',
  ]);
});

test('sizes inside a longer text are rounded too', () => {
  const changes = { 'phase1.stream1.sizes': '4k/50:1.2M/50', 'phase1.stream1.span': '0.3G' };
  expect(applyChanges(base, changes).phases[0].streams[0]).toMatchObject({
    sizes: '4k/50:1228k/50',
    span: '314572k',
  });
  expect(roundingNotes(changes)).toHaveLength(2);
  expect(applyChanges(base, { 'pool.members': 'ssd:1.2M,conventional' }).pool.members).toBe(
    'ssd:1228k,conventional',
  );
});

test.each([
  ['cache.bucket_size', '0.75M', 'is not a power of two'],
  ['volume.size', '1000001', 'is not a multiple of 512'],
  ['cache.size', '1,500G', 'is ambiguous'],
  ['cache.sequential_cutoff', '0.0001k', 'is not a whole number of bytes'],
  ['cache.size', '16.01T', '"16.01T" is out of range'],
])('%s=%s is still refused', (path, text, message) => {
  expect(() => applyChanges(base, { [path]: text })).toThrow(message);
  expect(roundingNotes({ [path]: text })).toEqual([]);
});

test('a size that a setting can take exactly is never changed', () => {
  const cutoff = allSettings().find(({ path }) => path === 'cache.sequential_cutoff');
  fc.assert(
    fc.property(fc.nat(4000 * 64), fc.constantFrom('k', 'M'), (parts, unit) => {
      const text = `${(parts / 64).toFixed(6)}${unit}`;
      expect(cutoff.parse(text)).toBe(parseSize(text));
      expect(roundingNotes({ [cutoff.path]: text })).toEqual([]);
    }),
  );
});

test('a scenario file and the console say so too', () => {
  const notes = [];
  decodeScenario(new TextEncoder().encode('{ "cache": { "size": "1.37GiB" } }'), (note) => notes.push(note));
  expect(notes).toEqual(['cache.size: 1.37GiB is rounded to 1,471,025,152 bytes']);
  const session = new Console(Simulation.create(base));
  expect(session.execute('set backing0.sequential_cutoff=1.2M')).toEqual([
    'ok: cache.sequential_cutoff: 1.2M is rounded to 1,257,472 bytes',
  ]);
  expect(session.execute('set cache.sequential_cutoff=1.5M')).toEqual(['ok']);
  expect(session.execute('flash_vol_create 1.2M')[1]).toBe('note: 1.2M is rounded to 1,257,472 bytes');
});
