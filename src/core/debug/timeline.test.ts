import fc from 'fast-check';
import { expect, test } from 'vitest';
import { copyOf } from '../base/plain-data.ts';
import { Console } from '../console/console.ts';
import { Simulation } from '../run/simulation.ts';
import { stateHash } from '../run/state-hash.ts';
import { simulate, TINY } from '../testing/scenarios.ts';
import { Watch } from './breakpoints.ts';
import { Timeline } from './timeline.ts';

const CACHE = { ...TINY, 'workload.requests': 4000, 'workload.flush_every': 50 };
const seek = (timeline, request) => (Array.from(timeline.seek({ request })), stateHash(timeline.simulation));

function playTo(timeline, request = Infinity) {
  while (timeline.head.played < request && !timeline.head.isAtEnd) timeline.advance();
  return stateHash(timeline.simulation);
}

/** The hashes of a run with no timeline. `commands` are given when so many requests have ended. */
function straight(simulation, requests, commands = {}) {
  return requests.map((request) => {
    while (simulation.state.host.played < request) {
      const { played } = simulation.state.host;
      if (commands[played]) new Console(simulation, { holdsRecovery: true }).execute(commands[played]);
      delete commands[played];
      simulation.step();
    }
    return stateHash(simulation);
  });
}

test.each([
  ['bcache-smr', CACHE],
  ['bcache-many', { ...CACHE, 'cache.flash_size': '128k' }],
  [
    'smr-log',
    {
      'volume.size': '4M',
      'disk.band_size': '128k',
      'workload.requests': 4000,
      'disk.placement': 'sepbit',
      'disk.cleaner': 'random',
    },
  ],
  ['smr-host-aware', { 'workload.requests': 4000 }],
  ['bcache-cmr', { ...CACHE, phases: 'database' }],
])('seeking in %s gives the hash of a straight run', (preset, changes) => {
  const targets = [0, 1, ...fc.sample(fc.integer({ min: 2, max: 3999 }), 12)];
  const sorted = targets.toSorted((a, b) => a - b);
  const hashes = straight(simulate(changes, null, preset), sorted);
  const timeline = new Timeline(simulate(changes, null, preset));
  playTo(timeline, 3000);
  for (const request of targets)
    expect(seek(timeline, request), `request ${request}`).toBe(hashes[sorted.indexOf(request)]);
});

test.each([
  ['bcache-smr', CACHE],
  ['shingledfs', { 'workload.requests': 300 }],
])('seeking to the last request of %s ends where a straight run ends', (preset, changes) => {
  const whole = simulate(changes, null, preset);
  whole.run();
  const [last, timeline] = [whole.state.host.played, new Timeline(simulate(changes, null, preset))];
  for (const request of [last, last, last - 1, last]) {
    expect(seek(timeline, request) === stateHash(whole)).toBe(request === last);
    expect([timeline.head.played, timeline.head.isAtEnd]).toEqual([request, request === last]);
  }
});

test('history stays within its budget, thins out with age, and still reaches every request', () => {
  const changes = { ...CACHE, 'workload.requests': 30000 };
  const timeline = new Timeline(simulate(changes));
  const { snapshots } = timeline;
  snapshots.budgetBytes = 3 << 20;
  const taken = new Set();
  let most = 0;
  while (!timeline.head.isAtEnd) {
    timeline.advance();
    most = Math.max(most, snapshots.bytes);
    taken.add(snapshots.all.at(-1));
  }
  expect(most).toBeLessThanOrEqual(3 << 20);
  expect(taken.size).toBeGreaterThan(2 * snapshots.all.length);
  const older = snapshots.all.slice(1).filter(({ played }) => played < 15000).length;
  expect(older).toBeLessThan(snapshots.all.length - 1 - older);
  expect(seek(timeline, 4321)).toBe(straight(simulate(changes), [4321])[0]);
});

test('commands and power cuts are played again, and marked', () => {
  const commands = { 500: 'set cache.cache_mode=writethrough', 900: 'powercut', 1500: 'gc' };
  const timeline = new Timeline(simulate(CACHE));
  for (const [request, command] of Object.entries(commands)) {
    playTo(timeline, Number(request));
    timeline.act({ command, volume: 0 });
  }
  playTo(timeline);
  const hashes = straight(simulate(CACHE), [400, 700, 1200, 3000], commands);
  expect([3000, 1200, 700, 400].map((request) => seek(timeline, request)).reverse()).toEqual(hashes);
  expect(timeline.simulation.state.scenario.cache.cache_mode).toBe('writeback');
  const { marks } = timeline.branch;
  expect(marks['power-cut'].map(([, request]) => request)).toEqual([900]);
  for (const kind of ['gc', 'split', 'cleaning']) expect(marks[kind]).not.toEqual([]);
});

test('a change in the past forks the run, and both branches survive being saved', () => {
  const timeline = new Timeline(simulate(CACHE));
  const first = playTo(timeline);
  seek(timeline, 1000);
  timeline.act({ command: 'set cache.cache_replacement_policy=fifo', volume: 0 });
  expect(playTo(timeline, 3999)).toBe(
    straight(simulate(CACHE), [3999], { 1000: 'set cache.cache_replacement_policy=fifo' })[0],
  );
  const second = playTo(timeline);
  expect(second).not.toBe(first);

  const reopened = new Timeline(Simulation.restore(timeline.simulation.checkpoint()), copyOf(timeline.story));
  for (const each of [timeline, reopened]) {
    each.switchTo(0);
    expect(seek(each, 4000)).toBe(first);
    each.switchTo(1);
    expect(seek(each, 4000)).toBe(second);
  }
});

test.each([
  ['gc', 3, { type: 'gc-started', run: 3 }],
  ['split', 0, { type: 'nodes-replaced', change: 'split' }],
  ['bucket', 40, { type: 'bucket-invalidated', bucket: 40 }],
  ['band', 7, { type: 'band-cleaned', band: 7 }],
  ['victim', 99, { type: 'bucket-invalidated', staleSectors: 8 }],
  ['latency', 50_000, { type: 'request-done', latencyUs: expect.toSatisfy((us) => us > 50_000) }],
  ['stall', 0, { type: 'allocator-stall' }],
])('a breakpoint on %s hits only what it is about', (kind, value, shape) => {
  const simulation = simulate(CACHE);
  const [watch, hits] = [new Watch([{ kind, value }], simulation), []];
  simulation.listen(({ event }) => watch.hitBy(event) && hits.push(event));
  simulation.run();
  expect(hits.length).toBeGreaterThan(0);
  for (const hit of hits) expect(hit).toMatchObject(shape);
});

test('a breakpoint on write amplification hits as it crosses, and not at each request after', () => {
  const simulation = simulate(
    { 'volume.size': '4M', 'disk.band_size': '128k', 'workload.requests': 3000 },
    null,
    'smr-log',
  );
  const [watch, ratios] = [new Watch([{ kind: 'amplification', value: 2 }], simulation), []];
  const { platter, counters } = simulation.stack.state.disks[0].disk;
  simulation.listen(
    ({ event }) => watch.hitBy(event) && ratios.push(platter.dataSectors / counters.hostSectors),
  );
  simulation.run();
  expect(ratios.length).toBeLessThan(4);
  expect(ratios[0]).toBeCloseTo(2, 1);
});

test('a pool’s splits are marked', () => {
  const timeline = new Timeline(
    simulate({ 'volume.size': '16M', 'pool.bucket_size': '64k', 'workload.requests': 1000 }, null, 'pool'),
  );
  playTo(timeline);
  expect(timeline.branch.marks.split).not.toEqual([]);
});
