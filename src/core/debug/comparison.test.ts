import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stateHash } from '../run/state-hash.ts';
import { scenarioWith, simulate, TINY } from '../testing/scenarios.ts';
import { Belady } from './belady.ts';
import { Comparison } from './comparison.ts';

/** Tries every choice of what to keep, sector by sector. */
function bestByForce(ios, room) {
  let states = new Map([[0, 0]]);
  for (const { operation, sector, sectors } of ios) {
    const [touched, next] = [((1 << sectors) - 1) << sector, new Map()];
    for (const [held, hits] of states) {
      const total = hits + (operation === 'read' && (held & touched) === touched ? 1 : 0);
      for (let kept = 0; kept < 64; kept++) {
        const fits = (kept & ~(held | touched)) === 0 && [...kept.toString(2)].filter(Number).length <= room;
        if (fits && total >= (next.get(kept) ?? 0)) next.set(kept, total);
      }
    }
    states = next;
  }
  return Math.max(...states.values());
}

test.each([1, 3])(
  'the optimum is exact for equal requests, and a bound for mixed ones (up to %i sectors)',
  (longest) => {
    const io = fc.record({
      operation: fc.constantFrom('read', 'read', 'write'),
      volume: fc.constant(0),
      sector: fc.nat(6 - longest),
      sectors: fc.integer({ min: 1, max: longest }),
    });
    fc.assert(
      fc.property(
        fc.array(io, { maxLength: 30, size: 'max' }),
        fc.integer({ min: 1, max: 4 }),
        (ios, room) => {
          const optimum = new Belady(room);
          for (const each of ios) optimum.add(each);
          expect(optimum.hits)[longest === 1 ? 'toBe' : 'toBeGreaterThanOrEqual'](bestByForce(ios, room));
        },
      ),
    );
  },
);

const BASE = { ...TINY, 'workload.requests': 2000 };

function victimsOf(changes) {
  const [simulation, victims] = [simulate({ ...BASE, ...changes }), []];
  simulation.listen(({ event }) => event.type === 'bucket-invalidated' && victims.push(event));
  simulation.run();
  return { victims, hash: stateHash(simulation) };
}

test('variants run as they would alone, part at their first different choice, and stay under the optimum', () => {
  const all = [{}, { 'cache.cache_replacement_policy': 'fifo' }, { 'cache.enabled': '0' }, {}];
  const comparison = new Comparison(
    scenarioWith(BASE),
    all.map((changes, i) => ({ name: `v${i}`, changes })),
    {},
  );
  while (!comparison.finished) comparison.step();
  const alone = all.map(victimsOf);
  expect(comparison.runs.map(stateHash)).toEqual(alone.map(({ hash }) => hash));
  const [lru, fifo] = alone.map(({ victims }) => victims);
  const at = lru.findIndex((victim, i) => victim.staleSectors !== fifo[i].staleSectors);
  expect(comparison.partings).toMatchObject([
    {
      kind: 'bucket',
      decisions: [lru[at], fifo[at]].map(({ bucket, staleSectors }) => ({
        what: bucket,
        liveSectors: staleSectors,
      })),
    },
    { kind: 'route', request: 1 },
    null,
  ]);
  expect(comparison.optimum.hits).toBeGreaterThan(comparison.runs[0].stack.state.cache.counters.cache_hits);
});

test('lru and fifo do not part over empty buckets, but at a victim that holds data', () => {
  const variants = ['lru', 'fifo'].map((name) => ({
    name,
    changes: { 'cache.cache_replacement_policy': name },
  }));
  const comparison = new Comparison(scenarioWith({}), variants, {});
  while (!comparison.finished && !comparison.partings[0]) comparison.step();
  const [{ kind, request, decisions }] = comparison.partings;
  expect(kind).toBe('bucket');
  expect(request).toBeGreaterThan(1000);
  expect(Math.max(...decisions.map(({ liveSectors }) => liveSectors))).toBeGreaterThan(0);
});

test('a variant that cannot be built is named', () => {
  const variants = [
    { name: 'a', changes: {} },
    { name: 'small', changes: { 'cache.size': '64k' } },
  ];
  expect(() => new Comparison(scenarioWith(BASE), variants, {})).toThrow('small: cache.size');
});

test.each([0, 1])(
  'when the policy of variant %i fails, the choice on which they parted is still found',
  (own) => {
    const clean = ({ candidates, liveBlocks, take }) =>
      take(candidates.reduce((a, b) => (liveBlocks[b] >= liveBlocks[a] ? b : a)));
    const comparison = new Comparison(
      scenarioWith(
        { 'volume.size': '4M', 'disk.band_size': '128k', 'workload.pattern': 'hot-cold' },
        'smr-log',
      ),
      [0, 1].map((i) => ({ name: `v${i}`, changes: { 'policy.source': i === own ? 'fullest' : '' } })),
      { compile: () => ({ clean }) },
    );
    while (!comparison.finished) comparison.step();
    expect(comparison.failure).toMatch(new RegExp(`^v${own}: .*all live`));
    expect(comparison.partings).toMatchObject([{ kind: 'band', request: comparison.played }]);
  },
);
