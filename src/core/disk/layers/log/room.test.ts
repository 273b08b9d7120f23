import { describe, expect, test } from 'vitest';
import { PLACEMENT_NAMES } from '../../../policy/placement.ts';
import { figuresOf } from '../../../report/report.ts';
import { Simulation } from '../../../run/simulation.ts';
import { stateHash } from '../../../run/state-hash.ts';
import { scenarioOfVersion } from '../../../scenario/first-release.ts';

/** It declares so many streams, and spreads the blocks over the first `used` of them. */
const spreading = (streams, used) => ({
  streams: Array.from({ length: streams }, (_, i) => `stream ${i}`),
  cleanerStreams: streams,
  streamOf: ({ number }) => number % used,
});

/** On the first release's disk, since these tiny volumes would fit in a write cache whole. */
function start(preset, changes, placement = 'single') {
  const own = typeof placement === 'string' ? { 'disk.placement': placement } : { 'policy.source': 'own' };
  const texts = Object.entries({ ...changes, ...own }).map(([path, value]) => [path, String(value)]);
  return Simulation.create(scenarioOfVersion(1, preset, Object.fromEntries(texts)), {
    compile: () => ({ placement }),
  });
}

function run(...args) {
  const simulation = start(...args);
  simulation.run();
  const figures = figuresOf(simulation);
  expect(figures).toMatchObject({ errors: 0, mismatches: 0 });
  return figures;
}

const LOG = { 'volume.size': '1M', 'disk.band_size': '64k', 'workload.requests': 1000 };
const FILES = {
  'volume.size': '2M',
  'fs.file_size': '32k',
  'fs.cache_size': '1M',
  'disk.band_size': '128k',
  'workload.requests': 300,
};
const BOTH = [
  ['smr-log', LOG],
  ['shingledfs-updates', FILES],
  ['shingledfs-updates', { ...FILES, 'disk.bands': 24 }],
];

test.each(BOTH)('in %s, streams that are declared and never used change nothing', (preset, changes) => {
  const single = run(preset, changes);
  expect(single.disk.forcedCleanings).toBeGreaterThan(50);
  const declared = run(preset, changes, spreading(16, 1));
  expect(declared.disk.writeAmplification).toBe(single.disk.writeAmplification);
  expect(declared.roomBytes).toBe(single.roomBytes);
});

test.each(BOTH.slice(0, 2))(
  'in %s, disk.room=per-stream gives their bands away, and says so',
  (preset, changes) => {
    const single = run(preset, changes);
    const declared = run(preset, { ...changes, 'disk.room': 'per-stream' }, spreading(16, 1));
    expect(declared.disk.writeAmplification).toBeLessThan(0.9 * single.disk.writeAmplification);
    expect(declared.roomBytes).toBeGreaterThan(single.roomBytes);
  },
);

// The hashes are those that the first release gives.
test.each([
  ['smr-log', 'single', 'equal', LOG, 'cbd55199194f1ec0'],
  ['smr-log', 'sepbit', 'per-stream', LOG, 'cfbd5383bbc83673'],
  ['shingledfs-updates', 'single', 'equal', FILES, '8e0da679c5cc750c'],
  ['shingledfs-updates', 'sepbit', 'per-stream', FILES, '43fc9670824e3903'],
])('%s with %s and disk.room=%s runs as it always has', (preset, placement, room, changes, hash) => {
  const simulation = start(preset, { ...changes, 'disk.room': room }, placement);
  simulation.run();
  expect(stateHash(simulation)).toBe(hash);
});

test.each(BOTH)('in %s, the reported room is what the bands come to hold', (preset, changes) => {
  for (const placement of ['single', 'sepbit', spreading(16, 5)]) {
    const simulation = start(preset, changes, placement);
    const [disk] = simulation.stack.disks;
    const bands = [...Array(disk.platter.geometry.bands).keys()].filter((band) => disk.statusOf(band));
    let most = 0;
    simulation.listen(({ event }) => {
      if (event.type === 'request-done')
        most = Math.max(most, 512 * bands.reduce((sum, band) => sum + disk.usageOf(band).writePointer, 0));
    });
    simulation.run();
    expect(most).toBe(figuresOf(simulation).roomBytes);
  }
});

test.each(['greedy', 'fifo', 'cost-benefit'])(
  'on uniform writes no placement beats single by more than 3 percent under %s',
  (cleaner) => {
    const changes = { ...LOG, 'disk.spare': 0.2, 'workload.requests': 6000, 'disk.cleaner': cleaner };
    const single = run('smr-log', changes).disk.writeAmplification;
    for (const placement of [...PLACEMENT_NAMES.slice(1), spreading(16, 4), spreading(16, 16)])
      expect(run('smr-log', changes, placement).disk.writeAmplification).toBeGreaterThan(0.97 * single);
  },
);

// Its draws make a short run vary by several percent, so this one is longer.
test('open bands shelter no data from the random cleaner', () => {
  const changes = { ...LOG, 'disk.spare': 0.2, 'workload.requests': 40000, 'disk.cleaner': 'random' };
  const [single, spread] = ['single', spreading(16, 16)].map(
    (placement) => run('smr-log', changes, placement).disk.writeAmplification,
  );
  expect(spread).toBeGreaterThan(0.97 * single);
});

describe('on a disk with more streams than its volume has bands', () => {
  const TINY = { 'volume.size': '128k', 'disk.band_size': '64k', 'workload.requests': 150 };

  test.each(['greedy', 'fifo', 'cost-benefit', 'random'])('every placement runs under %s', (cleaner) => {
    const changes = { 'disk.cleaner': cleaner, 'disk.spare': 0.001 };
    for (const placement of [...PLACEMENT_NAMES, spreading(16, 16)]) {
      expect(run('smr-log', { ...TINY, ...changes }, placement).requests).toBeGreaterThan(150);
      const files = { ...FILES, ...TINY, ...changes, 'fs.file_size': '8k' };
      expect(run('shingledfs-updates', files, placement).disk.forcedCleanings).toBeGreaterThan(0);
    }
  });

  test('the debugger is told why an open band is cleaned, and asking changes nothing', () => {
    const [watched, plain] = [0, 1].map(() => start('smr-log', TINY, spreading(16, 16)));
    const choices = [];
    watched.world.detailListener = {
      wantsReasons: true,
      note: (detail) => detail.type === 'choice' && choices.push(detail),
    };
    watched.run();
    plain.run();
    expect(choices).toHaveLength(figuresOf(watched).disk.forcedCleanings);
    expect(choices.map(({ policy }) => policy)).toContainEqual(expect.stringContaining('open band'));
    expect(stateHash(watched)).toBe(stateHash(plain));
  });
});

test('a pool reports the room that its write points add', () => {
  const [one, many] = [1, 16].map(
    (points) => figuresOf(start('pool', { 'pool.write_points': points })).roomBytes,
  );
  expect(many - one).toBeGreaterThanOrEqual(15 * 2 * 2 ** 21);
  expect(figuresOf(start('bcache-smr', {})).roomBytes).toBeNull();
});
