import { describe, expect, test } from 'vitest';
import { figuresOf } from '../report/report.ts';
import { consoleOf } from '../testing/console.ts';
import { simulate } from '../testing/scenarios.ts';

const lab = (changes = {}) => consoleOf({ 'volume.size': '64M', 'cache.writeback_running': 0, ...changes });
const statusOf = ({ simulation }, index = 0) => simulation.stack.bcache.devices[index].state.status;

function figures(changes) {
  const simulation = simulate(changes, null, 'bcache-cmr');
  simulation.run();
  expect(simulation.state.host.mismatches).toBe(0);
  return figuresOf(simulation);
}

describe('devices', () => {
  test('two disks and a flash-only volume keep their data apart, across a power cut', () => {
    const { run } = lab({ 'disk.count': 2 });
    run(
      'flash_vol_create 1T; write 0 8; flush; use backing1; write 0 8; flush; use flash0; write 0 8; flush; powercut',
    );
    const reads = ['backing0', 'backing1', 'flash0'].map((name) => run(`use ${name}; read 0 16`)[1]);
    reads.forEach((line, i) => expect(line).toMatch(`ok: 8 sectors of write ${i + 1}, 8 sectors of zeros`));
    expect(run('unregister flash0; read 0 8')[1]).toContain('not running');
  });

  test('detach writes the dirty data back, and attach starts cold in a new slot', () => {
    const disk = lab();
    expect(disk.last('write 0 8; detach backing0')).toBe('ok: backing0 is detaching');
    expect(disk.last('write 64 8')).toContain('bypass');
    disk.run('wait 1s');
    expect([statusOf(disk), disk.file('backing0/state')]).toEqual(['uncached', 'no cache']);
    expect(disk.last('read 0 8')).toMatch(/^ok: 8 sectors of write 1/);
    expect(disk.last('write 0 8; attach backing0; read 0 8')).toMatch(/^ok: 8 sectors of write 3 .*miss/);
    expect(disk.simulation.stack.bcache.devices[0].state.inode).toBe(1);
  });

  test('a stopped device refuses requests, and finds its dirty data again', () => {
    const disk = lab();
    expect(disk.last('write 0 8; stop backing0; read 0 8')).toContain('backing0 is stopped');
    expect(disk.last('register backing0; read 0 8')).toMatch(/^ok: 8 sectors of write 1 .*hit/);
  });

  test('without its cache a dirty device waits, and forcing it loses the dirty data', () => {
    const disk = lab();
    expect(disk.last('write 0 8; flush; lose cache; powercut')).toBe(
      'ok: backing0 did not come back, and could not be checked.',
    );
    expect(disk.last('read 0 8')).toContain('waits for its cache');
    expect(disk.last('force backing0; read 0 8')).toMatch(/^MISMATCH: 8 sectors of zeros/);
    expect(disk.file('backing0/state')).toBe('inconsistent');
  });
});

describe('errors', () => {
  test.each([
    ['a clean read is retried from the disk', 'read 0 8; wait 1s; fault cache read 1; read 0 8', /^ok/],
    ['a dirty read fails', 'write 0 8; fault cache read 1; read 0 8', /^error: 11\/00/],
    ['a writeback write fails', 'fault cache write 1; write 0 8', /^error: 0C\/00/],
    [
      'a writethrough write succeeds uncached',
      'write 0 8; set cache.cache_mode=writethrough; fault cache write 1; write 0 8; read 0 8',
      /^ok: 8 sectors of write 2 .*miss/,
    ],
    ['a fill is dropped', 'fault cache write 1; read 0 8; read 0 8', /^ok.*miss/],
  ])('%s', (_name, script, answer) => {
    const disk = lab();
    expect(disk.last(script)).toMatch(answer);
    expect(disk.file('cache/io_errors')).toBe('1');
  });

  test.each([
    ['auto', 'read 0 8', 'uncached'],
    ['auto', 'write 0 8', 'stopped'],
    ['always', 'read 0 8', 'stopped'],
  ])(
    'with stop_when_cache_set_failed=%s, after “%s”, a failed set leaves the device %s',
    (choice, command, status) => {
      const disk = lab({ 'cache.stop_when_cache_set_failed': choice });
      expect(disk.last(`${command}; fault cache metadata 1; flush`)).toContain('the cache set has failed');
      expect(statusOf(disk)).toBe(status);
    },
  );

  test('the set fails at the error limit, unless the errors have decayed', () => {
    const script = new Array(8).fill(`fault cache read 1; ${'read 0 8;'.repeat(100)}`).join('');
    const failures = (halflife) => {
      const disk = lab({ 'cache.io_error_halflife': halflife });
      disk.run(`read 0 8; ${script}`);
      return disk.of('set-failed').length;
    };
    expect([failures(0), failures(88)]).toEqual([1, 0]);
  });

  test('failed requests have no part in the latency', () => {
    const disk = lab();
    disk.run('play 200');
    const { latencyMs } = figuresOf(disk.simulation);
    disk.run('stop backing0; play 5000');
    expect(figuresOf(disk.simulation)).toMatchObject({ errors: 5000, latencyMs });
  });

  test('a lost disk is stopped at its own limit, and its dirty data stays', () => {
    const disk = lab({ 'cache.backing_io_error_limit': 3 });
    disk.run('write 0 8; lose backing0; read 64 8; read 64 8');
    expect(statusOf(disk)).toBe('cached');
    disk.run('read 64 8');
    expect(statusOf(disk)).toBe('stopped');
    expect(disk.last('repair backing0; register backing0; read 0 8')).toMatch(/^ok: 8 sectors of write 1/);
  });

  test('a disk that reaches its limit as it is attached stays stopped', () => {
    const disk = lab({ 'cache.backing_io_error_limit': 1 });
    disk.run('detach backing0; wait 10s; fault backing0 write 1; attach backing0');
    expect(statusOf(disk)).toBe('stopped');
  });
});

describe('sysfs', () => {
  test('statistics are published late, and the five-minute window fades', () => {
    const disk = lab();
    disk.run(`write 0 8; ${'read 0 8;'.repeat(100)}`);
    expect(disk.file('backing0/stats_total/cache_hits')).toBe('0');
    disk.run('wait 301s');
    expect(
      ['stats_total', 'stats_five_minute'].map((window) => disk.file(`set/${window}/cache_hits`)),
    ).toEqual(['100', '49']);
    expect(disk.file('backing0/dirty_data')).toBe('4.0k');
  });

  test('clear_stats zeroes the total, and leaves the windows what was due to them', () => {
    const disk = lab();
    disk.run(`write 0 8; ${'read 0 8;'.repeat(100)} wait 301s; clear_stats`);
    expect(
      ['stats_total', 'stats_five_minute'].map((window) => disk.file(`backing0/${window}/cache_hits`)),
    ).toEqual(['0', '49']);
  });

  test('a device’s mode is its own, and outlives a power cut', () => {
    const disk = lab({ 'disk.count': 2 });
    disk.run('set backing1.cache_mode=none; set backing1.writeback_percent=3; powercut');
    expect(disk.file('backing0/cache_mode')).toBe('writethrough [writeback] writearound none');
    expect(disk.file('backing1/cache_mode')).toBe('writethrough writeback writearound [none]');
    expect(disk.file('backing1/writeback_percent')).toBe('10');
  });
});

describe('writeback', () => {
  const busy = {
    'cache.writeback_running': 1,
    'cache.writeback_delay': 0,
    'workload.pattern': 'uniform',
    'workload.read_percent': 0,
    'workload.think_time': '100ms',
  };

  test('the controller holds the dirty data near its target', () => {
    const { cache } = figures({ ...busy, 'workload.requests': 40000 });
    expect(cache.dirty_data / (0.1 * 2 ** 26)).toBeCloseTo(1, 1);
  });

  test('idle mode drains the cache, and without it little moves', () => {
    const left = (idleMode) => {
      const disk = lab({ ...busy, 'workload.think_time': 0, 'cache.idle_max_writeback_rate': idleMode });
      disk.run('play 700; wait 100s');
      return figuresOf(disk.simulation).cache.dirty_data;
    };
    expect(left(1)).toBe(0);
    expect(left(0)).toBeGreaterThan(2 ** 20);
  });

  test('with expensive stripes, complete ones go first, and a write to a dirty one is kept', () => {
    const disk = lab({
      'cache.partial_stripes_expensive': 1,
      'cache.stripe_size': '8k',
      'cache.sequential_cutoff': '8k',
    });
    expect(disk.last('write 0 8; write 1600 8; write 1608 8')).toContain('writeback');
    disk.run('set cache.writeback_running=1; wait 5s');
    expect(disk.of('written-back').map((event) => event.sector)).toEqual([1600, 0]);
  });
});

test('each task has its own write point and its own sequential run', () => {
  const disk = lab({
    'workload.pattern': 'sequential',
    'workload.streams': 4,
    'workload.read_percent': 0,
    'cache.sequential_cutoff': '64k',
  });
  disk.run('play 40');
  expect(disk.of('bucket-opened')).toHaveLength(4);
  expect(disk.of('request-done').findIndex((event) => event.route === 'bypass')).toBe(28);
  expect(disk.simulation.stack.bcache.set.btree.root.keys.size).toBe(8);
});

test('with a queue, writes overtake read misses', () => {
  const collisions = (depth) =>
    figures({
      'volume.size': '256M',
      'workload.requests': 20000,
      'workload.hot_space_percent': 1,
      'workload.queue_depth': depth,
    }).cache.cache_miss_collisions;
  // Without one a fill can still collide, when a node is rewritten and its check key is dropped.
  expect(collisions(32)).toBeGreaterThan(collisions(1) + 10);
});

test('moving GC frees buckets that a little dirty data holds', () => {
  const available = (moving) => {
    const disk = lab({
      'cache.copy_gc_enabled': moving,
      'workload.read_percent': 0,
      'workload.pattern': 'zipf',
    });
    disk.run(`play 8000; ${'gc; wait 1s;'.repeat(40)}`);
    return figuresOf(disk.simulation).cache.cache_available_percent;
  };
  expect(available(1)).toBeGreaterThan(available(0) + 5);
});

test('the journal saves most of the btree’s writes', () => {
  const written = (journal) =>
    figures({ 'cache.journal': journal, 'workload.requests': 3000, 'workload.read_percent': 0 }).cache
      .btree_written;
  expect(written(0)).toBeGreaterThan(10 * written(1));
});

test('a power cut after a detach brings back no dirty keys', () => {
  const { last, simulation } = consoleOf({});
  last('play 1500; flush; detach backing0; wait 20s; powercut; gc');
  expect(simulation.stack.bcache.set.state.buckets.dirtySectors.some(Boolean)).toBe(false);
});

test('a GC that ends the set says so', () => {
  expect(consoleOf({}).last('write 0 8; fault cache metadata 1; gc')).toMatch(
    /^error: the cache set has failed/,
  );
});
