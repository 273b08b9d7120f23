import { expect, test } from 'vitest';
import { Timeline } from '../../../core/debug/timeline.ts';
import { stateHash } from '../../../core/run/state-hash.ts';
import { simulate, TINY } from '../../../core/testing/scenarios.ts';
import { SceneService } from '../../scenes/scene-service.ts';

/** A run with the events that it has had so far, each with the requests played by then. */
function watched(changes) {
  const events = [];
  const observer = {
    hear: ({ event }) => events.push({ ...event, played: timeline.head.played }),
    save: () => events.length,
    restore: (length) => void (events.length = length ?? 0),
  };
  const timeline = new Timeline(simulate({ ...TINY, ...changes }, null, 'bcache-cmr'), null, observer);
  const service = new SceneService(() => timeline);
  return {
    timeline,
    last: (type, test = () => true) => events.findLast((event) => event.type === type && test(event)),
    goTo: (request) => [...timeline.seek({ request })],
    type: (...lines) => lines.forEach((command) => timeline.act({ command, volume: 0 })),
    record: (kind) => service.record('test', { kind, room: 6 }),
  };
}

const BUSY = { 'workload.request_size': '1k', 'cache.cache_mode': 'writethrough' };

test('a split is the latest one, also after a rewind, loses no live key, and leaves the run alone', async () => {
  const run = watched(BUSY);
  const moments = [];
  for (const request of [4000, 400]) {
    run.goTo(request);
    const hash = stateHash(run.timeline.simulation);
    const event = run.last('nodes-replaced', ({ change, level }) => change === 'split' && level === 0);
    const { scene, played, isAhead } = await run.record('split');
    expect([played, isAhead, scene.old.bucket]).toEqual([event.played, false, event.from[0]]);
    expect(scene.fresh.map(({ bucket }) => bucket)).toEqual(event.to);
    // In so small a node, each key has a tile.
    const moved = (leaf) => scene.tiles.filter(({ to }) => to?.leaf === leaf).length;
    expect([moved(0), moved(1)]).toEqual(scene.fresh.map(({ keys }) => keys));
    expect(stateHash(run.timeline.simulation)).toBe(hash);
    moments.push(played);
  }
  expect(moments[0]).toBeGreaterThan(moments[1]);
});

test('a compaction keeps the live keys and drops the dead ones', async () => {
  const run = watched(BUSY);
  run.goTo(4000);
  const { counts, fresh, tiles } = (await run.record('compaction')).scene;
  expect(fresh.map(({ keys }) => keys)).toEqual([counts.live]);
  expect(tiles.filter(({ to }) => !to)).toHaveLength(counts.covered + counts.useless);
  expect(counts.covered + counts.useless).toBeGreaterThan(0);
});

test('before any key has gone stale, the first that will is shown, with both generations', async () => {
  const run = watched(BUSY);
  const { scene, played, isAhead } = await run.record('stale');
  expect(isAhead).toBe(true);
  run.goTo(played + 1);
  const event = run.last('bucket-invalidated', ({ bucket }) => bucket === scene.bucket);
  expect(event).toMatchObject({ fromGen: scene.fromGen, toGen: scene.toGen, played });
  const pointers = (role) =>
    new Set(scene.keys.filter((card) => card.role === role).map(({ bucket, key }) => `${bucket} ${key.gen}`));
  expect(pointers('old')).toEqual(new Set([`${scene.bucket} ${event.fromGen}`]));
  expect(pointers('new')).toEqual(new Set([`${scene.bucket} ${event.toGen}`]));
});

test('a GC marks the bucket of a live key again, and not that of discarded data', async () => {
  const run = watched({ 'workload.requests': 0, 'cache.writeback_running': 0 });
  expect(await run.record('gc')).toBeNull();
  run.type('write 0 8', 'write 800 8', 'write 1600 8', 'discard 800 8', 'gc');
  const { looks, freed } = (await run.record('gc')).scene;
  expect(freed).toBe(1);
  expect(looks.map((look) => Object.values(look).join(' '))).toEqual([
    'dirty unmarked dirty dirty dirty',
    'dirty unmarked dirty dirty dirty',
    'dirty unmarked unmarked unmarked empty',
  ]);
});

test('a replay brings back the keys of written entries, and not those of the open one', async () => {
  const run = watched({ 'workload.requests': 0 });
  run.type('write 0 8', 'write 800 8', 'flush', 'write 1600 8');
  expect(await run.record('replay')).toBeNull();
  run.type('powercut', 'recover');
  const { before, walked, replayed, keys } = (await run.record('replay')).scene;
  const inLeaves = ({ leaves }) => leaves.flatMap((leaf) => leaf.keys.map(({ place }) => place));
  expect([before, walked, replayed].map(inLeaves)).toEqual([['0', '800', '1,600'], [], ['0', '800']]);
  expect(keys).toBe(2);
});
