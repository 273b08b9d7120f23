import { describe, expect, test } from 'vitest';
import { figuresOf } from '../../report/report.ts';
import { contentsOf, iologOf, readTrace, reboot, simulate, volumeOf } from '../../testing/scenarios.ts';
import { capacitiesOf } from '../alloc/free-lists.ts';
import { layoutOf } from '../format/layout.ts';
import { readBackingSuperblock } from '../format/superblock.ts';

const write = (sector, sectors = 8) => ({ action: 'write', sector, sectors });
const read = (sector, sectors = 8) => ({ action: 'read', sector, sectors });
const wait = (seconds) => ({ action: 'wait', us: seconds * 1e6, sectors: 0 });

function play(changes, ios) {
  const simulation = simulate(
    { 'volume.size': '16M', 'cache.writeback_running': 0, ...changes },
    readTrace(iologOf(ios)),
    'bcache-cmr',
  );
  const events = [];
  simulation.listen(({ event }) => events.push(event));
  simulation.run();
  const of = (type) => events.filter((event) => event.type === type);
  return {
    simulation,
    of,
    routes: of('request-done').map((event) => event.route),
    cache: figuresOf(simulation).cache,
  };
}

function writeNumberOnDisk({ simulation }, sector) {
  const payload = [];
  simulation.stack.disks[0].peek(16 + sector, 1, payload);
  return payload[0].content;
}

test.each([
  ['writeback', ['writeback', 'hit', 'miss', 'hit'], 0],
  ['writethrough', ['writethrough', 'hit', 'miss', 'hit'], 1],
  ['writearound', ['bypass', 'miss', 'miss', 'hit'], 1],
  ['none', ['bypass', 'bypass', 'bypass', 'bypass'], 1],
])('in %s mode, a write, a read of it and two reads elsewhere go %j', (mode, routes, onDisk) => {
  const run = play({ 'cache.cache_mode': mode }, [write(0), read(0), read(800), read(800)]);
  expect(run.routes).toEqual(routes);
  expect(writeNumberOnDisk(run, 0)).toBe(onDisk);
});

test('a miss fills only its first hole, and a partial hit is one miss', () => {
  const run = play({}, [write(8), read(0, 24), read(0, 16), read(16)]);
  expect(run.routes).toEqual(['writeback', 'miss', 'hit', 'miss']);
});

describe('bypass', () => {
  test('a sequential run bypasses from the request that reaches the cutoff', () => {
    const run = play(
      { 'cache.sequential_cutoff': '16k' },
      [0, 8, 16, 24, 32].map((sector) => write(sector)),
    );
    expect(run.routes).toEqual(['writeback', 'writeback', 'writeback', 'bypass', 'bypass']);
    expect(run.cache.bypassed).toBe(8192);
  });

  test('a run is forgotten after 5 seconds', () => {
    expect(play({ 'cache.sequential_cutoff': '8k' }, [write(0), wait(6), write(8)]).routes).toEqual([
      'writeback',
      'writeback',
    ]);
  });

  test('an unaligned write bypasses, and hides what was cached', () => {
    const run = play({ 'cache.block_size': '4k' }, [write(0), write(3, 2), read(0)]);
    expect(run.of('bypass').map((event) => event.reason)).toEqual(['unaligned']);
    expect(contentsOf(volumeOf(run.simulation)).slice(0, 8)).toEqual([1, 1, 1, 2, 2, 1, 1, 1]);
  });

  test('a slow cache counts as congested', () => {
    const ios = Array.from({ length: 40 }, (_, i) => write(i * 512, 128));
    const slow = { 'ssd.write_latency': '900ms' };
    expect(
      play(slow, ios)
        .of('bypass')
        .map((event) => event.reason),
    ).toContain('congested');
    expect(play({ ...slow, 'cache.congested_write_threshold_us': 0 }, ios).of('bypass')).toEqual([]);
  });
});

test.each([
  [1, 70],
  [0, 40],
])('with sync=%i, writes fall back to writethrough above %i percent of buckets in use', (sync, cutoff) => {
  const ios = Array.from({ length: 1024 }, (_, i) => write(i * 64, 32));
  const run = play(
    { 'volume.size': '32M', 'cache.size': '16M', 'cache.bucket_size': '16k', 'workload.sync': sync },
    ios,
  );
  const dirtyPercent = run.routes.indexOf('writethrough') / 10.24;
  expect(dirtyPercent).toBeGreaterThan(cutoff - 6); // metadata and the free lists count as in use too
  expect(dirtyPercent).toBeLessThan(cutoff + 1);
  expect(run.cache.bypassed).toBe(0);
});

describe('writeback', () => {
  test('goes in address order, leaves the data cached, and marks the disk clean', () => {
    const changes = { 'cache.writeback_running': 1 };
    const run = play(changes, [write(5000), write(9000), write(100), write(7000), wait(200), read(9000)]);
    expect(run.of('written-back').map((event) => event.sector)).toEqual([5000, 7000, 9000, 100]);
    expect(run.routes.at(-1)).toBe('hit');
    expect(writeNumberOnDisk(run, 100)).toBe(3);
    expect(readBackingSuperblock(run.simulation.stack.disks[0]).state).toBe('clean');
  });

  test('the disk is marked dirty while the cache holds its latest data', () => {
    expect(readBackingSuperblock(play({}, [write(0)]).simulation.stack.disks[0]).state).toBe('dirty');
  });

  test('a write that overtakes it stays in the cache, and the replace collides', () => {
    const run = play({ 'cache.writeback_running': 1 }, [write(0), write(0)]);
    expect(run.simulation.stack.bcache.devices[0].writeback.state.inFlight).toHaveLength(1);
    run.simulation.idle(1e5);
    expect(run.of('written-back')[0].collided).toBe(true);
    expect(figuresOf(run.simulation).cache.dirty_data).toBe(4096);
  });
});

describe('the journal', () => {
  test('a write survives a reboot in the journal alone', () => {
    const run = play({}, [write(0), write(64)]);
    expect(run.of('node-written')).toEqual([]);
    reboot(run.simulation);
    expect(run.of('recovery-step').at(-1).found).toMatch(/^2 keys/);
    expect(contentsOf(volumeOf(run.simulation))[64]).toBe(2);
  });

  test('an unwritten leaf pins its entry until the ring is full', () => {
    const ios = Array.from({ length: 60 }, (_, i) => [
      write(i * 64),
      { action: 'sync', sector: 0, sectors: 0 },
    ]).flat();
    const run = play(
      { 'cache.size': '4M', 'cache.bucket_size': '4k' },
      ios.filter((io, i) => io.action === 'sync' || i < 20),
    );
    const entries = run.of('journal-written').filter((event) => event.reason === 'flush');
    expect(entries[20].lastSeq).toBe(run.of('journal-written').find((event) => event.keys > 0).seq);
    expect(run.of('node-written').map((event) => event.reason)).toEqual(['journal-full']);
    expect(entries.at(-1).lastSeq).toBe(entries.at(-1).seq);
  });
});

describe('the allocator', () => {
  test.each([
    [513, 4, 1, 4],
    [2048, 15, 2, 7],
    [8192, 63, 7, 31],
    [262144, 255, 255, 1023],
  ])(
    '%i buckets give a btree reserve of %i, a general one of %i and %i incoming',
    (buckets, btree, general, incoming) => {
      expect(capacitiesOf(layoutOf({ buckets, bucketSectors: 1024, blockSectors: 1 }))).toMatchObject({
        btree,
        general,
        incoming,
      });
    },
  );

  test('no bucket is written before its new generation is on disk', () => {
    const simulation = simulate({
      'cache.size': '4M',
      'cache.bucket_size': '16k',
      'workload.requests': 3000,
    });
    const notDurable = new Set();
    const early = [];
    let opened = 0;
    simulation.listen(({ event }) => {
      if (event.type === 'bucket-invalidated') notDurable.add(event.bucket);
      if (event.type === 'priorities-written') notDurable.clear();
      if (event.type === 'bucket-opened' && ++opened && notDurable.has(event.bucket))
        early.push(event.bucket);
    });
    simulation.run();
    expect(opened).toBeGreaterThan(1000);
    expect(early).toEqual([]);
  });

  test('LRU keeps a bucket that is hit, and FIFO and random do not', () => {
    const ios = Array.from({ length: 3000 }, (_, i) => [read(1024 + i * 64, 32), read(0, 32)]).flat();
    const misses = (policy) =>
      play(
        {
          'volume.size': '128M',
          'cache.size': '2M',
          'cache.bucket_size': '16k',
          'cache.cache_replacement_policy': policy,
        },
        ios,
      ).cache.cache_misses - 3000;
    expect(misses('lru')).toBe(1);
    expect(misses('fifo')).toBeGreaterThan(10);
    expect(misses('random')).toBeGreaterThan(10);
  });
});

test('GC runs once for each sixteenth of the cache written, and requests go on meanwhile', () => {
  const simulation = simulate({
    'cache.cache_mode': 'writeback',
    'workload.requests': 4200,
    'workload.read_percent': 0,
    'workload.pattern': 'uniform',
  });
  let requestsDuringGc = 0;
  simulation.listen(
    ({ event }) =>
      event.type === 'request-done' && simulation.stack.bcache.set.gc.running && requestsDuringGc++,
  );
  simulation.run();
  expect(figuresOf(simulation).cache.gc_runs).toBe(8);
  expect(requestsDuringGc).toBeGreaterThan(0);
});
