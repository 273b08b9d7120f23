import { beforeAll, describe, expect, test } from 'vitest';
import { settle } from '../../bench/gallery/settle.ts';
import { METRICS } from '../../core/debug/metrics.ts';
import { figuresOf } from '../../core/report/report.ts';
import { preparePolicies } from '../policies.ts';
import { start } from '../testing/runs.ts';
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
