import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { stampRun } from '../media/payload.ts';
import { figuresOf } from '../report/report.ts';
import {
  contentsOf,
  dice,
  firstDifference,
  iologOf,
  mixedIos,
  readTrace,
  reboot,
  simulate,
  TINY,
  volumeOf,
  writeNumbers,
} from '../testing/scenarios.ts';
import { Simulation } from './simulation.ts';
import { stateHash } from './state-hash.ts';

const SECTORS = 8192;

const setups = fc.record({
  'cache.cache_mode': fc.constantFrom(
    'writeback',
    'writeback',
    'writeback',
    'writethrough',
    'writearound',
    'none',
  ),
  'cache.cache_replacement_policy': fc.constantFrom('lru', 'fifo', 'random'),
  'cache.sequential_cutoff': fc.constantFrom(0, '16k', '4M'),
  'cache.writeback_percent': fc.constantFrom(0, 10),
  'cache.writeback_running': fc.constantFrom(1, 1, 0),
  'cache.congested_read_threshold_us': fc.constantFrom(0, 110, 2000),
  'cache.gc_always_rewrite': fc.constantFrom(0, 0, 1),
  'cache.journal_delay_ms': fc.constantFrom(0, 100, 60000),
  'disk.kind': fc.constantFrom('conventional', 'drive-managed', 'drive-managed'),
  'disk.layer': fc.constantFrom('persistent-cache', 'in-place', 'set-associative', 'log'),
  'cache.copy_gc_enabled': fc.constantFrom(0, 1),
  'cache.journal': fc.constantFrom(1, 1, 0),
  'cache.discard': fc.constantFrom(0, 1),
  'cache.partial_stripes_expensive': fc.constantFrom(0, 0, 1),
  'cache.stripe_size': fc.constant('8k'),
  'workload.queue_depth': fc.constantFrom(1, 8),
  'disk.cleaning': fc.constantFrom('aggressive', 'lazy'),
  'disk.inner_track_size': fc.constantFrom(0, '8k'),
  'run.seed': fc.nat(),
});
const geometries = fc.constantFrom(
  { 'cache.size': '256k' },
  { 'cache.size': '1M' },
  { 'cache.size': '6M' },
  { 'cache.size': '2M', 'cache.bucket_size': '16k', 'cache.block_size': '4k' },
);

/** Plays the I/Os, and holds every read against a plain array that shares no code with the host's own check. */
function playAgainstPlainDisk(changes, ios, between = () => {}) {
  const simulation = simulate({ ...TINY, ...changes }, readTrace(iologOf(ios)));
  const plain = new Array(SECTORS).fill(0);
  let writes = 0;
  const watch = (running) => {
    const volume = volumeOf(running);
    if (Object.hasOwn(volume, 'watched')) return;
    const serve = volume.serve.bind(volume);
    volume.watched = true;
    volume.serve = (request, nowUs) => {
      if (!serve(request, nowUs)) return false;
      const { operation, sector, sectors, data } = request;
      if (operation === 'write') plain.fill(++writes, sector, sector + sectors);
      if (operation === 'discard') plain.fill(0, sector, sector + sectors);
      if (
        operation === 'read' &&
        firstDifference(writeNumbers(data, sector), plain.slice(sector, sector + sectors)) >= 0
      ) {
        expect.fail(`wrong data in a read of ${sectors} sectors at ${sector}`);
      }
      return true;
    };
  };
  while (!simulation.finished) {
    watch(simulation);
    simulation.step();
    between(simulation);
  }
  expect(writes).toBe(ios.filter((io) => io.action === 'write').length);
  expect(firstDifference(contentsOf(volumeOf(simulation)), plain)).toBe(-1);
  expect(simulation.state.host.mismatches).toBe(0);
  return simulation;
}

describe('the whole stack behaves as a plain disk', () => {
  test('in any setup, also across reboots from the images', () => {
    const seen = {};
    fc.assert(
      fc.property(setups, geometries, (setup, geometry) => {
        const below = dice(setup['run.seed']);
        const ios = mixedIos(setup['run.seed'], 4000, SECTORS, {
          align: geometry['cache.block_size'] && below(2) ? 8 : 1,
        });
        const simulation = playAgainstPlainDisk(
          { ...setup, ...geometry },
          ios,
          (running) => below(3000) === 0 && reboot(running),
        );
        const { cache, disk } = figuresOf(simulation);
        for (const [name, count] of Object.entries({ ...cache, ...disk })) seen[name] ||= count > 0;
      }),
      { numRuns: Number(process.env.RUNS ?? 60), endOnFailure: true },
    );
    const paths = [
      'btree_splits',
      'btree_compactions',
      'btree_coalesces',
      'flush_write',
      'allocator_stalls',
      'cache_bypass_hits',
      'writeback_keys_failed',
      'cache_miss_collisions',
      'moved',
      'idleCleanings',
      'forcedCleanings',
    ];
    expect(paths.filter((name) => !seen[name])).toEqual([]);
  });

  test.each(['lru', 'fifo', 'random'])('while the root splits and generations wrap, with %s', (policy) => {
    const changes = {
      'cache.size': '512k',
      'cache.cache_replacement_policy': policy,
      'cache.writeback_percent': 0,
      'cache.writeback_delay': 0,
    };
    const simulation = playAgainstPlainDisk(changes, mixedIos(7, 70000, SECTORS));
    const { cache } = figuresOf(simulation);
    expect(cache.tree_depth).toBeGreaterThan(0);
    expect(cache.generation_wraps).toBeGreaterThan(0);
    const before = contentsOf(volumeOf(simulation));
    reboot(simulation);
    expect(firstDifference(contentsOf(volumeOf(simulation)), before)).toBe(-1);
  });
});

test('restoring a checkpoint and going on gives the hash of never stopping', () => {
  fc.assert(
    fc.property(setups, geometries, fc.boolean(), (setup, geometry, isTraced) => {
      const below = dice(setup['run.seed']);
      const trace = isTraced ? readTrace(iologOf(mixedIos(1, 1500, SECTORS))) : null;
      const changes = {
        ...TINY,
        ...setup,
        ...geometry,
        'workload.requests': 1500,
        'workload.pattern': 'zipf',
        'workload.burst_requests': 400,
      };
      const straight = simulate(changes, trace);
      straight.run();

      let broken = simulate(changes, trace);
      let restores = 0;
      while (!broken.finished) {
        broken.step();
        if (below(200) > 0) continue;
        const [checkpoint, hash] = [broken.checkpoint(), stateHash(broken)];
        for (let i = 0; i < 20; i++) broken.step(); // going on must not change the checkpoint
        broken = Simulation.restore(checkpoint, { trace });
        expect(stateHash(broken)).toBe(hash);
        restores++;
      }
      expect(restores).toBeGreaterThan(0);
      expect(stateHash(broken)).toBe(stateHash(straight));
      expect(figuresOf(broken)).toEqual(figuresOf(straight));
    }),
    { numRuns: 20, endOnFailure: true },
  );
});

test('the hash depends on the seed, and not on whether anyone listens', () => {
  const hashOf = (seed, listener) => {
    const simulation = simulate({ ...TINY, 'workload.requests': 500, 'run.seed': seed });
    simulation.listen(listener);
    simulation.run();
    return stateHash(simulation);
  };
  expect(hashOf(1, () => {})).toBe(hashOf(1, null));
  expect(hashOf(2, null)).not.toBe(hashOf(1, null));
});

test('the host counts a read that returns old data', () => {
  const trace = readTrace(
    iologOf(['write', 'write', 'read'].map((action) => ({ action, sector: 0, sectors: 8 }))),
  );
  const simulation = simulate(
    { 'cache.enabled': 0, 'disk.kind': 'conventional', 'disk.write_cache_size': 0 },
    trace,
  );
  while (simulation.host.requests < 2) simulation.step();
  simulation.store('disk0').write(3, [stampRun(3, 1, 1)]);
  simulation.run();
  expect(figuresOf(simulation).mismatches).toBe(1);
});

test('a warm-up is left out of the report, and does not change the run', () => {
  const [all, late] = [0, 300].map((warmup) => {
    const simulation = simulate({ ...TINY, 'workload.requests': 1000, 'run.warmup': warmup });
    simulation.run();
    return { ...figuresOf(simulation), hash: stateHash(simulation) };
  });
  expect([all.requests, late.requests]).toEqual([1000, 700]);
  expect(
    late.cache.cache_hits +
      late.cache.cache_misses +
      late.cache.cache_bypass_hits +
      late.cache.cache_bypass_misses,
  ).toBe(late.reads);
  expect(late.simulatedSeconds).toBeLessThan(all.simulatedSeconds);
  expect(late.hash).toBe(all.hash);
});

test('a month of idleness takes few steps, and drains the cache', () => {
  const write = { action: 'write', sector: 0, sectors: 8 };
  const simulation = simulate(
    {},
    readTrace(
      iologOf([write, { action: 'wait', us: 30 * 86400e6, sectors: 0 }, { ...write, action: 'read' }]),
    ),
  );
  let steps = 0;
  for (; !simulation.finished; steps++) simulation.step();
  expect(steps).toBeLessThan(100);
  expect(figuresOf(simulation).cache.dirty_data).toBe(0);
});
