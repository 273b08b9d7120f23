import { expect, test } from 'vitest';
import { InputError } from '../../base/errors.ts';
import { importImages, scenarioOfImages } from '../../run/import-images.ts';
import { Simulation } from '../../run/simulation.ts';
import { bytesOfImages, imagesOfBytes } from '../../testing/image-bytes.ts';
import {
  contentsOf,
  dice,
  firstDifference,
  scenarioWith,
  simulate,
  volumeOf,
} from '../../testing/scenarios.ts';
import { checkSet } from './fsck.ts';

const original = simulate(
  {
    'volume.size': '1M',
    'cache.size': '1M',
    'cache.bucket_size': '4k',
    'workload.request_size': 1024,
    'workload.pattern': 'uniform',
    'workload.requests': 1500,
    'workload.flush_every': 20,
  },
  null,
  'bcache-cmr',
);
original.run();
original.flush();
const files = bytesOfImages(original);
const truth = contentsOf(volumeOf(original));

function open(contents, options = {}) {
  return importImages(imagesOfBytes(contents), options);
}

/** The offsets of the metadata that is in use, by structure. */
function metadataOffsets() {
  const { entries, nodes, table, anchors } = open(files).set.contents;
  const span = (sector, length) => Array.from({ length }, (_, i) => sector * 512 + i);
  return [
    span(8, 240),
    entries.flatMap((entry) => span(entry.sector, 240 + 24 * entry.keys.length)),
    [...nodes.values()].flatMap((node) =>
      span(node.key.cacheSector, node.writtenBlocks * 512).filter((offset) => offset % 512 < 64),
    ),
    [...nodes.values()].flatMap((node) => span(node.key.cacheSector, node.writtenBlocks * 512)),
    span(table.chain[0] * 8, 1000),
    span(anchors.uuidTable.cacheSector, 128),
  ];
}

test('an undamaged image is clean, and a run goes on from it without changing it', () => {
  const copies = files.map((bytes) => bytes.slice());
  const images = open(copies);
  expect(checkSet(images.set, images.backings).faults).toEqual([]);
  const base = scenarioWith({
    'workload.request_size': 1024,
    'workload.requests': 3000,
    'run.seed': 2,
    'disk.band_size': '128k',
    'disk.cache_size': '256k',
    'disk.map_entries': 50,
  });
  let simulation = Simulation.create(scenarioOfImages(base, images), { images });
  expect(firstDifference(contentsOf(volumeOf(simulation)), truth)).toBe(-1);
  while (simulation.host.requests < 1500) simulation.step();
  simulation = Simulation.restore(simulation.checkpoint(), { images });
  simulation.run();
  expect(simulation.state.host).toMatchObject({ mismatches: 0, counters: { errors: 0 } });
  expect(copies.every((bytes, i) => Buffer.compare(bytes, files[i]) === 0)).toBe(true);
});

test('damaged metadata is named with its offset and the failed check, or else does no harm', () => {
  const below = dice(Number(process.env.SEED ?? 1));
  const structures = metadataOffsets();
  const named = new Set();
  for (let i = 0; i < 1500; i++) {
    const copies = files.map((bytes) => bytes.slice());
    const isBacking = i % 15 === 0;
    const offsets = structures[isBacking ? 0 : below(structures.length)];
    const offset = offsets[below(offsets.length)];
    for (let length = 1 + below(3); length-- > 0;)
      copies[Number(isBacking)][offset + length] ^= 1 + below(255);
    try {
      const { set, backings } = open(copies);
      expect(
        firstDifference(contentsOf(set.volumeNamed('backing0', backings)), truth),
        `offset ${offset}`,
      ).toBe(-1);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).toMatch(/^image\d: [A-Z][a-z ]+ at byte \d+: \w/);
      named.add(/: (.*?) at/.exec(error.message)[1]);
    }
  }
  expect([...named]).toEqual(
    expect.arrayContaining([
      'Superblock',
      'Journal entry',
      'Btree node',
      'Priority table',
      'Backing superblock',
    ]),
  );
});

test('a truncated cache is named, and a torn newest journal entry can be done without', () => {
  expect(() => open([files[0].subarray(0, 500_000), files[1]])).toThrow('may be truncated');
  const torn = files[0].slice();
  torn[open(files).set.contents.entries.at(-1).sector * 512 + 100] ^= 1;
  expect(() => open([torn, files[1]])).toThrow('Journal entry at byte');
  expect(open([torn, files[1]], { dropDamagedEntry: true }).set.contents.entries.at(-1).seq).toBe(
    open(files).set.contents.entries.at(-1).seq - 1,
  );
});

test('fsck finds keys that lie outside a truncated backing image', () => {
  const { set, backings } = open([files[0], files[1].subarray(0, 200_704)]);
  expect(checkSet(set, backings).faults[0]).toContain('may be truncated');
  expect(() => set.volumeNamed('backing0', backings)).toThrow('dirty data past the end of backing0');
});
