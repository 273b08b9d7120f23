import { describe, expect, test } from 'vitest';
import { figuresOf } from '../../report/report.ts';
import { dice, simulate } from '../../testing/scenarios.ts';
import { traceOfEvents } from '../../testing/traces.ts';

function play(changes, events) {
  const settings = { 'cache.writeback_running': 0, ...changes };
  const simulation = simulate(settings, traceOfEvents(events), 'bcache-cmr');
  const seen = [];
  simulation.listen(({ event }) => seen.push(event));
  simulation.run();
  const of = (type) => seen.filter((event) => event.type === type);
  return { simulation, of, routes: of('request-done').map(({ route }) => route) };
}

/** One process reads 250 MiB in order, and between its reads come 2,000 scattered writes of 4 KiB. */
const readerBeside = (writerOf) =>
  Array.from({ length: 2000 }, (_, i) => [
    [100, 'R', 256 * i, 256],
    [writerOf(i), 'WS', 600_000 + 16 * ((i * 7919) % 2000), 8],
  ]).flat();

test('a streaming reader bypasses the cache, and does not make another process do so', () => {
  const dirtyOf = (pid) =>
    play(
      {},
      readerBeside(() => pid),
    ).simulation.stack.bcache.devices[0].dirtySectors;
  expect(dirtyOf(200)).toBe(2000 * 8); // Linux too leaves 7.8 MiB
  expect(dirtyOf(100)).toBeLessThan(100 * 8);
});

test('however many processes come and go, the state is bounded, and none inherits another’s runs', () => {
  const below = dice(1);
  const events = Array.from({ length: 10_000 }, (_, i) => [
    [1, 'R', 100_000 + 64 * i, 64],
    [2 + i, 'RM', 16 * below(100), 8],
  ]).flat();
  const { simulation, of } = play({ 'cache.sequential_cutoff': '64k' }, events);
  expect(of('bypass').filter(({ sectors }) => sectors === 8)).toEqual([]);
  expect(of('bypass')).toHaveLength(9999);
  expect(simulation.stack.bcache.set.state.tasks).toHaveLength(8192);
});

test.each([
  ['W', 1, 40],
  ['WS', 0, 70],
  ['WM', 0, 70],
  ['WF', 0, 70],
])('%s, with workload.sync=%i, is written back up to %i percent of buckets in use', (rwbs, sync, cutoff) => {
  const { routes } = play(
    { 'cache.size': '16M', 'cache.bucket_size': '16k', 'workload.sync': sync },
    Array.from({ length: 1024 }, (_, i) => [1, rwbs, i * 64, 32]),
  );
  expect(routes.indexOf('writethrough') / 10.24).toBeGreaterThan(cutoff - 6);
  expect(routes.indexOf('writethrough') / 10.24).toBeLessThan(cutoff + 1);
});

test('no flag keeps a sequential run in the cache', () => {
  const events = [0, 8].map((sector) => [1, 'WFSM', sector, 8]);
  expect(play({ 'cache.sequential_cutoff': '8k' }, events).routes).toEqual(['writeback', 'bypass']);
});

describe('read-ahead', () => {
  const reads = ['RA', 'RAM', 'R'].map((rwbs, i) => [1, rwbs, 800 * i, 8]);

  test('is cached, unless the policy is meta-only and it is not metadata', () => {
    expect(play({}, reads).routes).toEqual(['miss', 'miss', 'miss']);
    const run = play({ 'cache.readahead_cache_policy': 'meta-only' }, reads);
    expect(run.routes).toEqual(['bypass', 'miss', 'miss']);
    expect(run.of('bypass').map(({ reason }) => reason)).toEqual(['read-ahead']);
    expect(figuresOf(run.simulation).cache.bypassed).toBe(4096);
  });

  test('that fails is not held against the disk', () => {
    const simulation = simulate({}, traceOfEvents(reads), 'bcache-cmr');
    simulation.stack.state.disks[0].faults.isLost = true;
    simulation.run();
    expect(simulation.state.host.counters.errors).toBe(3);
    expect(simulation.stack.bcache.devices[0].state.ioErrors).toBe(1);
  });
});

test.each(['writeback', 'writethrough', 'writearound'])(
  'in %s mode a FUA write waits for a journal entry',
  (mode) => {
    const [plain, fua] = ['WS', 'WFS'].map((rwbs) =>
      play(
        { 'cache.cache_mode': mode },
        [0, 800, 1600].map((sector) => [1, rwbs, sector, 8]),
      ),
    );
    const entries = (run) => run.of('journal-written').filter(({ reason }) => reason === 'fua');
    expect(entries(plain)).toEqual([]);
    expect(entries(fua).map(({ keys }) => keys)).toEqual([1, 1, 1]);
    const [before, after] = [plain, fua].map((run) => run.of('request-done')[0].latencyUs);
    if (mode === 'writeback') expect(after).toBeGreaterThan(1.5 * before);
  },
);
