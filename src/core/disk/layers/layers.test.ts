import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PowerCut } from '../../base/power.ts';
import { stampRun } from '../../media/payload.ts';
import { figuresOf } from '../../report/report.ts';
import { diskFixture, NO_QUEUE_OR_CACHE } from '../../testing/disks.ts';
import {
  contentsOf,
  dice,
  firstDifference,
  mixedIos,
  simulate,
  writeNumbers,
} from '../../testing/scenarios.ts';
import { LAYERS } from '../settings.ts';

const SECTORS = 2048;
const SMALL = {
  'volume.size': SECTORS * 512,
  'disk.band_size': '64k',
  'disk.cache_size': '192k',
  'disk.buffer_size': '24k',
  'disk.spare': 0.15,
};

const SETUPS = [
  ...LAYERS.map((layer) => ({ 'disk.layer': layer })),
  ...LAYERS.map((layer) => ({ 'disk.kind': 'host-managed', 'disk.host_layer': layer })),
  { 'disk.kind': 'host-aware' },
  { 'disk.layer': 'log', 'disk.cleaner': 'random', 'disk.placement': 'sepbit' },
  { 'disk.layer': 'log', 'disk.cleaner': 'fifo', 'disk.placement': 'hot-cold' },
  // So few bands that open ones are cleaned.
  { 'disk.layer': 'log', 'disk.band_size': '512k', 'disk.placement': 'separate' },
  { 'disk.layer': 'log', 'disk.band_size': '512k', 'disk.placement': 'sepbit' },
  { 'disk.layer': 'log', 'disk.cleaner': 'cost-benefit', 'disk.placement': 'separate' },
];

/** With the cache, writes are lost and torn. Without it, every write that has ended must be there. */
const DRIVES = [
  {
    'disk.write_cache_size': '64k',
    'disk.write_cache_segments': 8,
    'disk.torn_writes': 1,
    'disk.cleaning_stretch': '5ms',
  },
  { ...NO_QUEUE_OR_CACHE, 'disk.cleaning_stretch': '5ms' },
];

test.each([
  ...DRIVES.flatMap((drive) => SETUPS.map((setup) => ({ ...setup, ...drive }))),
  // Many bands and a short log, so that some band gets its first record while another is being cleaned.
  {
    ...DRIVES[1],
    'disk.band_size': '8k',
    'disk.cache_size': '48k',
    'disk.map_entries': 1000,
    'disk.idle_delay': '1ms',
  },
  { ...NO_QUEUE_OR_CACHE, 'disk.cleaning_stretch': 0, 'disk.reuse_entries': 0 },
  {
    ...DRIVES[0],
    'disk.kind': 'host-aware',
    'disk.band_size': '256k',
    'disk.tracks_per_band': 64,
    'disk.cache_size': '512k',
  },
  { ...DRIVES[0], 'disk.kind': 'host-aware', 'disk.skip_empty_tracks': 0 },
])('%j behaves as a plain disk, through power cuts between any platter writes', (setup) => {
  const hasCache = setup['disk.write_cache_size'] !== 0;
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const below = dice(seed);
      const { disk, world, idleUntil } = diskFixture({ ...SMALL, ...setup });
      const { power, clock } = world;
      let latest = new Array(SECTORS).fill(0);
      /** For each sector that has changed since it was last safe, the older values that it may still have. */
      const older = new Map();
      let [cuts, lost] = [0, 0];
      const survives = (work) => {
        try {
          work();
          return true;
        } catch (error) {
          if (!(error instanceof PowerCut)) throw error;
          power.cutAfterWrites = power.deviceWrites + below(below(3) === 0 ? 3 : 60);
          cuts++;
          return false;
        }
      };
      power.cutAfterWrites = below(60);
      const wholeBands = (io) =>
        io.action === 'trim' && below(3) === 0
          ? { ...io, sector: io.sector - (io.sector % 128), sectors: 128 }
          : io;
      mixedIos(seed, 1200, SECTORS)
        .map(wholeBands)
        .forEach(({ action, sector, sectors, us }, i) => {
          const isChange = action === 'write' || action === 'trim';
          for (let at = sector; isChange && at < sector + sectors; at++) {
            older.set(at, [...(older.get(at) ?? []), latest[at]]);
            latest[at] = action === 'write' ? i + 1 : 0;
          }
          const [data, fua] = [[], below(10) === 0];
          const isWhole = survives(() => {
            idleUntil(clock.nowUs + below(20_000));
            if (action === 'wait') idleUntil(disk.platter.flush(clock.nowUs) + 1e6 + below(us / 4));
            if (action === 'sync') disk.flush(clock.nowUs);
            if (action === 'trim') disk.discard(clock.nowUs, sector, sectors);
            if (action === 'read') disk.read(clock.nowUs, sector, sectors, data);
            if (action !== 'write') return;
            const done = disk.write(clock.nowUs, sector, [stampRun(sector, sectors, i + 1)], fua);
            if (fua) disk.serveUntil(done);
          });
          if (isWhole) {
            if (
              action === 'read' &&
              firstDifference(writeNumbers(data, sector), latest.slice(sector, sector + sectors)) >= 0
            )
              expect.fail(`read ${i}`);
            if (action === 'sync' || !hasCache) older.clear();
            for (let at = sector; action === 'write' && fua && at < sector + sectors; at++) older.delete(at);
            return;
          }
          while (!survives(() => (lost += disk.recover().writes)));
          const found = contentsOf(disk);
          expect(
            found.findIndex((value, at) => value !== latest[at] && !older.get(at)?.includes(value)),
          ).toBe(-1);
          latest = found;
          older.clear();
        });
      expect(firstDifference(contentsOf(disk), latest)).toBe(-1);
      expect(cuts).toBeGreaterThan(10);
      expect(lost > 0).toBe(hasCache);
      expect(disk.state.counters.forcedCleanings).toBeGreaterThan(0);
    }),
    { numRuns: Number(process.env.RUNS ?? 2), endOnFailure: true },
  );
});

test('set-associative: a full cache band has only its own set rewritten', () => {
  const fixture = diskFixture({ ...SMALL, ...NO_QUEUE_OR_CACHE, 'disk.layer': 'set-associative' });
  const write = (band) => fixture.disk.write(0, band * 128, [stampRun(band * 128, 8, 1)]);
  write(1);
  for (let i = 0; i < 20; i++) write((i % 2) * 3);
  const first = fixture.disk.platter.geometry.bandOf(fixture.disk.homeOf(0));
  expect(fixture.of('band-cleaned').map((event) => event.band - first)).toEqual([0, 3]);
});

function amplification(changes, blocks, { warmups = 3, measured = 2 } = {}) {
  const sizes = {
    'volume.size': blocks * 4096,
    'workload.requests': (warmups + measured) * blocks,
    'run.warmup': warmups > 0 ? (1 + warmups) * blocks : 0,
  };
  const simulation = simulate({ ...sizes, ...changes }, null, 'smr-log');
  simulation.run();
  return figuresOf(simulation).disk.writeAmplification;
}

describe('the log', () => {
  // Desnoyers' formulas. docs/validation.md has every row, at a larger size.
  test.each([
    [0.1, 'fifo', 5.179],
    [0.1, 'greedy', 4.816],
    [0.3, 'fifo', 1.876],
    [0.3, 'greedy', 1.833],
  ])('with a spare of %f, %s is within 2 percent of %f', (spare, cleaner, formula) => {
    const measured = amplification(
      { 'disk.band_size': '256k', 'disk.spare': spare, 'disk.cleaner': cleaner },
      315 * 64,
    );
    expect(Math.abs(measured / formula - 1)).toBeLessThan(0.02);
  });

  test('under a 90/10 load each better placement lowers the amplification', () => {
    const skewed = {
      'disk.band_size': '256k',
      'disk.spare': 0.15,
      'workload.pattern': 'hot-cold',
      'workload.hot_request_percent': 90,
    };
    const results = [
      ['greedy', 'single'],
      ['greedy', 'separate'],
      ['cost-benefit', 'separate'],
      ['cost-benefit', 'sepbit'],
    ].map(([cleaner, placement]) =>
      amplification({ ...skewed, 'disk.cleaner': cleaner, 'disk.placement': placement }, 16384, {
        warmups: 0,
        measured: 10,
      }),
    );
    for (let i = 1; i < results.length; i++) expect(results[i]).toBeLessThan(results[i - 1]);
  });

  test('discarded blocks are not copied', () => {
    const { disk } = diskFixture({
      ...SMALL,
      ...NO_QUEUE_OR_CACHE,
      'disk.layer': 'log',
      'disk.cleaner': 'fifo',
    });
    for (let round = 1; round <= 5; round++) {
      disk.write(0, 0, [stampRun(0, SECTORS, round)]);
      disk.discard(0, 0, SECTORS);
    }
    expect(disk.state.counters.forcedCleanings).toBeGreaterThan(0);
    expect(disk.platter.state.dataSectors).toBe(5 * SECTORS);
  });
});

test('the Seagate Archive 5 TB has the reference model’s cliff', () => {
  const simulation = simulate({}, null, 'seagate-archive-5tb');
  const latencies = [];
  let firstCleaning = 0;
  simulation.listen(({ event, request }) => {
    if (event.type === 'request-done') latencies.push(event.latencyUs / 1000);
    if (event.type === 'cleaning') firstCleaning ||= request;
  });
  simulation.run();
  const error = (values, reference) =>
    Math.abs(values.reduce((a, b) => a + b) / values.length / reference - 1);
  expect(error(latencies.slice(0, firstCleaning - 1), 26.0)).toBeLessThan(0.1);
  expect(error([firstCleaning], 22987)).toBeLessThan(0.02);
  expect(error(latencies.slice(-300), 354)).toBeLessThan(0.3);
});
