import { expect, test } from 'vitest';
import { Timeline } from '../../core/debug/timeline.ts';
import { stateHash } from '../../core/run/state-hash.ts';
import { iologOf, readTrace, simulate, TINY } from '../../core/testing/scenarios.ts';
import { answer } from '../questions/answer.ts';
import { FollowService } from './follow-service.ts';

function follower(...args) {
  const timeline = new Timeline(simulate(...args));
  return { timeline, service: new FollowService(() => timeline) };
}

const stationsOf = ({ stops }) => stops.map(({ way }) => way.at(-1)).join(' ');
const noteAt = ({ stops }, id) => stops.findLast(({ marks }) => marks?.[id]?.note).marks[id].note;
const STORY = readTrace(
  iologOf([
    { action: 'write', sector: 800, sectors: 8 },
    { action: 'wait', us: 200e6, sectors: 0 },
    { action: 'read', sector: 800, sectors: 8 },
    { action: 'read', sector: 4000, sectors: 8 },
    { action: 'wait', us: 201e6, sectors: 0 },
    { action: 'read', sector: 4000, sectors: 8 },
  ]),
);

test('a write goes through the SSD, and later through the persistent cache to its band', async () => {
  const { timeline, service } = follower(TINY, STORY);
  const hash = stateHash(timeline.simulation);
  const trip = await service.trip(1, true);
  expect(stationsOf(trip)).toMatch(
    /^host decision bucket journal btree host .*mover queue .*staging .*band$/,
  );
  expect(trip.stops[1].shuns).toEqual(['decision', 'queue']);
  expect(noteAt(trip, 'band')).toBe('band 9');
  expect(trip.stops.flatMap(({ marks }) => marks?.bucket?.copy ?? [])).toEqual(['dirty', 'clean']);
  expect(stateHash(timeline.simulation)).toBe(hash);
});

test('a hit goes to the bucket of the write, and a miss leaves the copy that the next read finds', async () => {
  const { service } = follower(TINY, STORY);
  const trips = [];
  for (const request of [1, 2, 3, 4]) trips.push(await service.trip(request, true));
  const [write, hit, miss, again] = trips;
  expect(stationsOf(hit)).toBe('host decision btree bucket host');
  expect(noteAt(hit, 'bucket')).toBe(noteAt(write, 'bucket'));
  expect(stationsOf(miss)).toBe('host decision btree queue band host bucket');
  expect(noteAt(again, 'bucket')).toBe(noteAt(miss, 'bucket'));
});

test('a write that bypasses says why, and leaves the bucket out', async () => {
  const trip = await follower({ ...TINY, 'cache.cache_mode': 'writearound' }, STORY).service.trip(1, false);
  expect(stationsOf(trip)).toBe('host decision journal btree queue memory host');
  expect(trip.stops[1]).toMatchObject({ cause: 'cache mode', shuns: ['decision', 'bucket'] });
});

test('a writethrough names the mode as its reason, and a conventional disk has tracks and no bands', async () => {
  const settings = { ...TINY, 'cache.cache_mode': 'writethrough', 'disk.kind': 'conventional' };
  const trip = await follower(settings, STORY).service.trip(1, true);
  expect(trip.stops[1].text).toContain('The cache mode is writethrough');
  expect(noteAt(trip, 'band')).toMatch(/^track [\d,]+$/);
  expect(trip.stops.map(({ text }) => text).join(' ')).not.toContain('band');
});

test('data in the drive’s write cache is read from there, and is not said to be at home', async () => {
  const both = ['write', 'read'].map((action) => ({ action, sector: 800, sectors: 8 }));
  const { timeline, service } = follower({ ...TINY, 'cache.enabled': 0 }, readTrace(iologOf(both)));
  expect(stationsOf(await service.trip(1, true))).toMatch(/^host queue memory host /);
  expect(stationsOf(await service.trip(2, true))).toBe('host queue memory host');
  const search = answer(timeline, { kind: 'request', request: 1 });
  let step = search.next();
  while (!step.done) step = search.next();
  expect(step.value.summary[0]).toContain('in the drive’s write cache, not yet on the platter.');
});

test.each([
  ['bcache-smr', { ...TINY, 'workload.queue_depth': 4 }],
  ['bcache-cmr', { 'cache.cache_mode': 'writethrough' }],
  ['smr-drive-managed', { 'disk.write_cache_size': 0, 'workload.queue_depth': 4 }],
  ['bcache-many', {}],
  ['smr-log', {}],
  ['pool', {}],
  ['pool-replicas', {}],
  ['shingledfs', {}],
])(
  'in %s, trips keep to the map, their times add up, and a copy that goes on tells the same',
  async (preset, changes) => {
    const { timeline, service } = follower({ ...changes, 'workload.requests': 60 }, null, preset);
    const stepped = [];
    for (let request = 40; request < 44; request++) stepped.push(await service.trip(request, false));
    for (const short of stepped) {
      const trip = await new FollowService(() => timeline).trip(short.request, true);
      expect(trip.stops.slice(0, short.stops.length)).toEqual(short.stops);
      expect(trip.stations.map(({ id }) => id)).toEqual(
        expect.arrayContaining(trip.stops.flatMap(({ way }) => way)),
      );
      expect(trip.times.reduce((sum, { us }) => sum + us, 0)).toBeCloseTo(trip.latencyUs, 1);
      expect(short.stops.at(-1).timeUs).toBe(trip.startUs + trip.latencyUs);
    }
  },
);

test('a flash-only volume’s map has no drive', async () => {
  const { service } = follower({ 'workload.requests': 30 }, null, 'bcache-many');
  const maps = new Set();
  for (let request = 1; request <= 30; request++)
    maps.add((await service.trip(request, false)).stations.map(({ id }) => id).join(' '));
  expect([...maps]).toContain('host decision bucket journal btree');
});

test('a request that the run does not have is refused', async () => {
  const { service } = follower({ ...TINY, 'workload.requests': 20 });
  await expect(service.trip(21, true)).rejects.toThrow('Choose one from 1 to 20.');
});
