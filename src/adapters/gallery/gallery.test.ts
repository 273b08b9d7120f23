import { beforeAll, describe, expect, test } from 'vitest';
import { besideReference, PLACEMENTS } from '../../bench/gallery/placements.ts';
import { settle } from '../../bench/gallery/settle.ts';
import { METRICS } from '../../core/debug/metrics.ts';
import { figuresOf } from '../../core/report/report.ts';
import { isQuick } from '../../core/testing/quick.ts';
import { reboot } from '../../core/testing/scenarios.ts';
import { preparePolicies } from '../policies.ts';
import { BUSY, start } from '../testing/runs.ts';
import { GALLERY, galleryEntryNamed, gallerySourceOf } from './gallery.ts';

beforeAll(() => preparePolicies(GALLERY[0].source));

const played = new Map();

/** The figures at the end, and for bcache also once nothing is dirty any more. */
function play(preset, changes, source = '') {
  const key = JSON.stringify([preset, changes, source]);
  if (!played.has(key)) {
    const simulation = start(changes, source, preset);
    simulation.run();
    const atEnd = figuresOf(simulation);
    expect(atEnd.errors + atEnd.mismatches).toBe(0);
    played.set(key, atEnd.cache ? [atEnd, settle(simulation)] : [atEnd]);
  }
  return played.get(key);
}

/** By what factor the policy is better. Work that it has only put off must not be what decides. */
function gainsOf({ preset, changes, baseline, metric }, source) {
  const { of, better } = METRICS[metric];
  const [own, other] = [play(preset, changes, source), play(preset, { ...changes, ...baseline.changes })];
  return own.map((figures, i) => (of(figures) / of(other[i])) ** (better === 'higher' ? 1 : -1));
}

describe.each(GALLERY)('gallery:$name', ({ source, shines, loses }) => {
  test('wins where it is said to shine', () => {
    expect(Math.min(...gainsOf(shines, source))).toBeGreaterThan(1.1);
  });

  test('loses where it is said to', () => {
    expect(Math.max(...gainsOf(loses, source))).toBeLessThan(0.97);
  });
});

test('settling writes all that was dirty, and the drive merges it', () => {
  const { source, shines } = galleryEntryNamed('most');
  const [atEnd, settled] = play(shines.preset, shines.changes, source);
  expect(atEnd.cache.dirty_data).toBeGreaterThan(0);
  expect(settled.cache.dirty_data).toBe(0);
  expect(settled.disk.hostBytesWritten - atEnd.disk.hostBytesWritten).toBeGreaterThanOrEqual(
    atEnd.cache.dirty_data,
  );
  expect(settled.disk.idleCleanings).toBeGreaterThan(atEnd.disk.idleCleanings);
});

test.skipIf(isQuick).each(PLACEMENTS)('%s is within 3%% of the SepBIT simulator', (placement) => {
  for (const { ours, theirs } of besideReference(placement, 16_384))
    expect(Math.abs(ours / theirs - 1)).toBeLessThan(0.03);
});

const ON_A_LOG = [
  ['smr-log', { 'volume.size': '2M', 'disk.band_size': '64k', 'workload.requests': 3000 }],
  ['pool', { 'pool.write_points': 6, 'workload.requests': 3000 }],
  ['shingledfs', { 'workload.requests': 3000 }],
];
const IN_A_CACHE = [
  ['bcache-smr', { ...BUSY, 'disk.count': 2 }],
  ['bcache-smr', { ...BUSY, 'disk.layer': 'set-associative' }],
  ['bcache-cmr', { ...BUSY, 'workload.request_size': '1536' }],
];

test.skipIf(isQuick).each(GALLERY)(
  '$name runs on other systems, and through a power cut',
  ({ kind, source }) => {
    for (const [preset, changes] of kind === 'placement' ? ON_A_LOG : IN_A_CACHE) {
      const simulation = start(changes, source, preset);
      while (simulation.state.host.played < 1000) simulation.step();
      reboot(simulation);
      simulation.run();
      expect(figuresOf(simulation), preset).toMatchObject({ errors: 0, mismatches: 0 });
    }
  },
);

test('sepbit does what the built-in placement of that name does', () => {
  const { source, shines } = galleryEntryNamed('sepbit');
  const builtIn = play(shines.preset, { ...shines.changes, 'disk.placement': 'sepbit' });
  expect(play(shines.preset, shines.changes, source)).toEqual(builtIn);
});

test('only gallery:NAME stands for a policy, and a wrong name is told the right ones', () => {
  expect(gallerySourceOf('gallery:most')).toContain('export function writeback');
  expect(gallerySourceOf('most.js')).toBeNull();
  expect(() => gallerySourceOf('gallery:mots')).toThrow(/no policy "mots"; it has dac, warcip/);
});
