import { expect, test } from 'vitest';
import { figuresOf } from '../../report/report.ts';
import { Simulation } from '../../run/simulation.ts';
import { Ledger } from '../../testing/power-cuts.ts';
import { dice, iologOf, mixedIos, readTrace, simulate, TINY } from '../../testing/scenarios.ts';

test('a cut at every device write leaves clean images, every flushed write and no foreign data', () => {
  const trace = readTrace(iologOf(mixedIos(4, 1100, 2048)));
  const changes = {
    ...TINY,
    'volume.size': '1M',
    'cache.size': '768k',
    'cache.copy_gc_enabled': 1,
    'cache.writeback_delay': 1,
    'disk.torn_writes': 1,
    'disk.cleaning_stretch': '20ms',
  };
  const simulation = simulate(changes, trace);
  const ledger = new Ledger(simulation);
  let [cuts, cutsWithLosses] = [0, 0];
  while (!simulation.finished) {
    // Most steps write nothing, and a checkpoint is dear, so they are taken ten at a time.
    const [checkpoint, before, first] = [
      simulation.checkpoint(),
      ledger.copy(),
      simulation.world.power.deviceWrites,
    ];
    for (let i = 0; i < 10 && !simulation.finished; i++) ledger.step(simulation);
    for (let write = first; write < simulation.world.power.deviceWrites; write++, cuts++) {
      const [fork, forked] = [Simulation.restore(checkpoint, { trace }), before.copy()];
      fork.world.power.cutAfterWrites = write;
      fork.listen(({ event }) => event.type === 'write-cache-lost' && cutsWithLosses++);
      for (let i = 0; i < 10 && !fork.state.outage; i++) forked.step(fork);
      expect(fork.isRecovering).toBe(true);
      forked.judgeImages(fork);
      while (fork.isRecovering) fork.step();
      forked.judgeRecovered(fork);
    }
  }
  const { cache, disk, deviceWrites } = figuresOf(simulation);
  expect(cuts).toBe(deviceWrites);
  expect(cutsWithLosses).toBeGreaterThan(cuts / 10);
  const covered = [
    cache.btree_splits,
    cache.gc_runs,
    cache.moved,
    cache.priority_writes,
    cache.writeback_keys_done,
    disk.forcedCleanings,
  ];
  expect(covered.map((count) => count > 0)).toEqual(covered.map(() => true));
});

/** `npm run test:cuts` raises it to 10,000. */
const CUTS = Number(process.env.CUTS ?? 400);

test(`${CUTS} cuts over random geometries, some of them during recovery`, { timeout: 3_600_000 }, () => {
  const below = dice(Number(process.env.SEED ?? 1));
  const pick = (...choices) => choices[below(choices.length)];
  let [cuts, cutsInRecovery] = [0, 0];
  while (cuts < CUTS) {
    const [bucketKib, blockBytes] = pick([4, 512], [4, 512], [8, 1024], [16, 512], [16, 4096]);
    const changes = {
      ...TINY,
      'run.seed': below(1e9),
      'volume.size': '2M',
      'cache.size': `${bucketKib * (96 + below(600))}k`,
      'cache.bucket_size': `${bucketKib}k`,
      'cache.block_size': blockBytes,
      'cache.cache_mode': pick('writeback', 'writeback', 'writeback', 'writethrough', 'writearound'),
      'cache.cache_replacement_policy': pick('lru', 'fifo', 'random'),
      'cache.copy_gc_enabled': below(2),
      'cache.discard': below(2),
      'cache.journal': pick(1, 1, 1, 0),
      'cache.writeback_percent': pick(0, 10),
      'cache.writeback_delay': pick(0, 30),
      'cache.flash_volumes': below(2),
      'cache.flash_size': '32k',
      'disk.count': 1 + below(2),
      'disk.kind': pick('conventional', 'drive-managed'),
      'disk.layer': pick('persistent-cache', 'set-associative', 'log', 'in-place'),
      'disk.write_cache_size': pick(0, '64k', '32M', '32M'),
      'disk.write_cache_delay': pick('100ms', '1h'),
      'disk.torn_writes': below(2),
      'disk.scheduler': pick('arrival', 'elevator', 'nearest'),
      'workload.requests': 1e9,
      'workload.request_size': blockBytes * pick(1, 2, 5),
      'workload.pattern': pick('uniform', 'zipf', 'hot-cold'),
      'workload.flush_every': pick(3, 40, 500),
      'workload.queue_depth': pick(1, 6),
      'workload.streams': pick(1, 3),
    };
    const simulation = simulate(changes);
    const ledger = new Ledger(simulation);
    const { power } = simulation.world;
    const cutAfter = (writes, goesOn) => {
      const { outage } = simulation.state;
      power.cutAfterWrites = power.deviceWrites + writes;
      while (simulation.state.outage === outage && goesOn()) ledger.step(simulation);
      power.cutAfterWrites = Infinity;
      if (simulation.state.outage === outage) return false;
      cuts++;
      ledger.noteCut();
      ledger.judgeImages(simulation);
      return true;
    };
    try {
      for (let round = 0; round < 20; round++) {
        cutAfter(below(pick(30, 2000)), () => true);
        // A long replay never gets through in so few writes, so after 30 tries the power stays on.
        for (let tries = 0; tries < 30 && cutAfter(below(6), () => simulation.isRecovering); tries++)
          cutsInRecovery++;
        while (simulation.isRecovering) simulation.step();
        ledger.judgeRecovered(simulation);
      }
    } catch (error) {
      throw new Error(`${error.message}, with ${JSON.stringify(changes)}`, { cause: error });
    }
  }
  console.info(`${cuts} cuts, ${cutsInRecovery} of them during recovery`);
  expect(cutsInRecovery).toBeGreaterThan(0);
});
