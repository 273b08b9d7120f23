import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PowerCut } from '../../base/power.ts';
import { stampRun } from '../../media/payload.ts';
import { figuresOf } from '../../report/report.ts';
import { diskFixture } from '../../testing/disks.ts';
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

test.each(SETUPS)('%j behaves as a plain disk, through power cuts between any platter writes', (setup) => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const below = dice(seed);
      const { disk, world, idleUntil } = diskFixture({ ...SMALL, ...setup });
      const { power, clock } = world;
      let plain = new Array(SECTORS).fill(0);
      let cuts = 0;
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
          const after = plain.slice();
          if (action === 'write' || action === 'trim')
            after.fill(action === 'write' ? i + 1 : 0, sector, sector + sectors);
          const data = [];
          const isWhole = survives(() => {
            if (action === 'wait') idleUntil(disk.flush(clock.nowUs) + 1e6 + below(us / 4));
            if (action === 'write') disk.write(clock.nowUs, sector, [stampRun(sector, sectors, i + 1)]);
            if (action === 'trim') disk.discard(clock.nowUs, sector, sectors);
            if (action === 'read') disk.read(clock.nowUs, sector, sectors, data);
          });
          if (isWhole) {
            if (
              action === 'read' &&
              firstDifference(writeNumbers(data, sector), plain.slice(sector, sector + sectors)) >= 0
            )
              expect.fail(`read ${i}`);
            plain = after;
            return;
          }
          while (!survives(() => disk.recover()));
          // Only the command that was cut short may have been done in part.
          const found = contentsOf(disk);
          expect(found.findIndex((value, at) => value !== plain[at] && value !== after[at])).toBe(-1);
          plain = found;
        });
      expect(firstDifference(contentsOf(disk), plain)).toBe(-1);
      expect(cuts).toBeGreaterThan(10);
      expect(disk.state.counters.forcedCleanings).toBeGreaterThan(0);
    }),
    { numRuns: Number(process.env.RUNS ?? 3), endOnFailure: true },
  );
});

test('set-associative: a full cache band has only its own set rewritten', () => {
  const fixture = diskFixture({ ...SMALL, 'disk.layer': 'set-associative' });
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
    const { disk } = diskFixture({ ...SMALL, 'disk.layer': 'log', 'disk.cleaner': 'fifo' });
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
