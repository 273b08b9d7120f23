// What Linux leaves after unusual but legal histories, made here by changing the simulator's own images.

import { describe, expect, test } from 'vitest';
import { setU64, viewOf } from '../../base/bytes.ts';
import { imageOfFile } from '../../media/byte-source.ts';
import { importImages, scenarioOfImages } from '../../run/import-images.ts';
import { Simulation } from '../../run/simulation.ts';
import { bytesOfImages, imagesOfBytes } from '../../testing/image-bytes.ts';
import {
  contentsOf,
  firstDifference,
  reboot,
  scenarioWith,
  simulate,
  volumeOf,
} from '../../testing/scenarios.ts';
import { KeyKind, MAX_POSITION } from '../format/bkey.ts';
import { encodeBset } from '../format/bset.ts';
import { encodeJset } from '../format/jset.ts';
import { magicsOf } from '../format/magic.ts';
import { encodePrioSet } from '../format/prio-set.ts';
import { encodeCacheSuperblock, newCacheSuperblock } from '../format/superblock.ts';
import { newSlot, SLOT_BYTES, SLOT_FIELDS } from '../format/uuid-table.ts';
import { describeSet } from './describe.ts';
import { checkSet } from './fsck.ts';

const WORK = { 'workload.request_size': 1024, 'workload.pattern': 'uniform', 'workload.requests': 600 };
const SMALL = { ...WORK, 'volume.size': '1M', 'cache.size': '4M', 'cache.bucket_size': '4k' };

const open = (files, options = {}) => importImages(imagesOfBytes(files), options);
const findingsOf = ({ set, backings }) => checkSet(set, backings);
const read = ({ set, backings }, name) => contentsOf(set.volumeNamed(name, backings));

function finished(changes) {
  const simulation = simulate({ ...SMALL, ...changes }, null, 'bcache-cmr');
  simulation.run();
  simulation.flush();
  return simulation;
}

function start(images, changes = {}) {
  const scenario = scenarioOfImages(scenarioWith({ ...WORK, 'run.seed': 2 }, 'bcache-cmr'), images);
  Object.assign(scenario.cache, changes);
  return Simulation.create(scenario, { images });
}

function expectRunGoesOn(images) {
  const simulation = start(images);
  simulation.run();
  reboot(simulation);
  expect(simulation.state.host).toMatchObject({ mismatches: 0, counters: { errors: 0 } });
  expect(simulation.host.requests).toBe(600);
  return open(bytesOfImages(simulation));
}

describe('a journal with a gap', () => {
  /** The leaves are written, as Linux has done before it discards a bucket, but no entry says so yet. */
  function journalled(discard) {
    const simulation = finished({
      'cache.discard': discard,
      'workload.requests': 30,
      'workload.flush_every': 1,
    });
    const { nodes } = simulation.stack.bcache.set.btree;
    for (const leaf of nodes.dirtyLeaves()) nodes.writeLeaf(leaf, 'gc');
    const files = bytesOfImages(simulation);
    const { entries } = open(files).set.contents;
    const buckets = [...new Set(entries.map(({ sector }) => Math.floor(sector / 8)))];
    expect(buckets.length).toBeGreaterThan(2);
    const erase = (i) => files[0].fill(0, buckets[i] * 4096, (buckets[i] + 1) * 4096);
    return { files, entries, erase, truth: contentsOf(volumeOf(simulation)) };
  }

  test('at its start is healthy with discard on', () => {
    const { files, erase, truth } = journalled(true);
    erase(0);
    const images = open(files);
    expect(firstDifference(read(images, 'backing0'), truth)).toBe(-1);
    expect(findingsOf(images)).toMatchObject({ faults: [], notes: [expect.stringContaining('discarded')] });
    expect(findingsOf(expectRunGoesOn(images)).faults).toEqual([]);
  });

  test('at its start is closed by a run, which may then turn discard off', () => {
    const { files, erase, truth } = journalled(true);
    erase(0);
    const after = open(bytesOfImages(start(open(files), { discard: false })));
    expect(after.set.superblock.discard).toBe(false);
    expect(firstDifference(read(after, 'backing0'), truth)).toBe(-1);
  });

  test.each([
    ['at its start with discard off', false, [0]],
    ['in its middle', true, [1]],
  ])('%s is damage', (_name, discard, erased) => {
    const { files, erase } = journalled(discard);
    erased.forEach(erase);
    for (const dropDamagedEntry of [false, true])
      expect(() => open(files, { dropDamagedEntry })).toThrow(/entry \d+ is missing/);
  });

  test('is not taken for a discard if the oldest entry is there, but damaged', () => {
    const { files, entries } = journalled(true);
    files[0][entries[0].sector * 512 + 100] ^= 1;
    expect(() => open(files)).toThrow(`Journal entry at byte ${entries[0].sector * 512}: wrong checksum`);
  });
});

describe('a set with two flash-only volumes', () => {
  const original = finished({ 'cache.flash_volumes': 2, 'cache.flash_size': '1M' });
  const [backing0, flash0, flash1] = [0, 1, 2].map((i) => contentsOf(volumeOf(original, i)));

  /** `change` gets the slot of flash0. */
  function withSlot(change) {
    const files = bytesOfImages(original);
    const at = open(files).set.contents.anchors.uuidTable.cacheSector * 512 + SLOT_BYTES;
    change(files[0].subarray(at, at + SLOT_BYTES));
    return open(files);
  }
  const resize = (sectors) => (slot) => setU64(viewOf(slot), SLOT_FIELDS.sectors[0], sectors);

  test('is healthy when one has been shrunk', () => {
    const images = withSlot(resize(1001));
    expect(firstDifference(read(images, 'flash0'), flash0.slice(0, 1001))).toBe(-1);
    expect(findingsOf(images)).toMatchObject({ faults: [], notes: [expect.stringContaining('shrunk')] });
    expect(describeSet(images.set, images.backings, {}).volumes[1].bytesPastEnd).toBe(
      512 * flash0.slice(1001).filter(Boolean).length,
    );
    expect(findingsOf(expectRunGoesOn(images)).faults).toEqual([]);
  });

  test('is healthy when one has been grown to 100 TiB', () => {
    const images = withSlot(resize(100 * 2 ** 31));
    expect(findingsOf(images).faults).toEqual([]);
    expectRunGoesOn(images);
  });

  test.each([
    ['has no sectors', resize(0), 'slot 1 has 0 sectors', 'flash1'],
    ['is impossibly large', resize(2 ** 50), `slot 1 has ${2 ** 50} sectors`, 'flash1'],
    ['has lost its slot', (slot) => slot.fill(0), 'slot 1 is free, and yet has keys', 'flash0'],
  ])('gives the other volumes when one %s', (_name, change, fault, survivor) => {
    const images = withSlot(change);
    expect(findingsOf(images).faults).toEqual([expect.stringContaining(fault)]);
    expect(firstDifference(read(images, 'backing0'), backing0)).toBe(-1);
    expect(firstDifference(read(images, survivor), flash1)).toBe(-1);
    expectRunGoesOn(images);
  });

  test('gives no new volume the keys of a lost slot', () => {
    const simulation = start(withSlot((slot) => slot.fill(0)));
    simulation.stack.addFlashVolume(2048);
    expect(contentsOf(volumeOf(simulation, 2)).some(Boolean)).toBe(false);
  });
});

describe('a cache that is too large or too finely divided to be simulated', () => {
  /** A sparse image with one flash-only volume, whose only data is in the last bucket. */
  function cacheOf(geometry) {
    const uuid = new Uint8Array(16).fill(7);
    const superblock = { ...newCacheSuperblock(uuid, uuid, geometry), isFormatted: true };
    const [{ layout }, magics] = [superblock, magicsOf(uuid)];
    const { buckets, bucketSectors, firstBucket, journalBuckets, prioBuckets } = layout;
    const free = firstBucket + journalBuckets;
    const keyTo = (bucket, end, sectors, kind = KeyKind.Clean) => ({
      end,
      sectors,
      kind,
      cacheSector: bucket * bucketSectors,
      gen: 1,
    });
    const root = keyTo(free, MAX_POSITION, layout.nodeSectors);
    const uuidTable = keyTo(free + 1, 0, layout.metaSectors);
    const anchors = { root, uuidTable, rootLevel: 0, firstPrioBucket: free + 2 };
    const table = { prio: new Uint16Array(buckets), gen: new Uint8Array(buckets) };
    table.gen[buckets - 1] = 1;
    const parts = [
      [8, encodeCacheSuperblock(superblock)],
      [firstBucket * bucketSectors, encodeJset({ seq: 1, lastSeq: 1, anchors, keys: [] }, magics)],
      [
        root.cacheSector,
        encodeBset([keyTo(buckets - 1, 8, 8, KeyKind.Dirty)], { key: root, seq: 1n }, magics),
      ],
      [uuidTable.cacheSector, newSlot(uuid, 8)],
      ...Array.from({ length: prioBuckets }, (_, index) => [
        (free + 2 + index) * bucketSectors,
        encodePrioSet(table, { index, seq: 1, nextBucket: free + 3 + index }, layout, magics),
      ]),
      [(buckets - 1) * bucketSectors, new Uint8Array(4096).fill(9)],
    ];
    const all = Buffer.concat(parts.map(([, bytes]) => bytes));
    let at = 0;
    const extents = parts.map(([sector, { length }]) => ({
      offset: sector * 512,
      length,
      at: (at += length) - length,
    }));
    const source = { sizeBytes: all.length, read: (offset, length) => all.subarray(offset, offset + length) };
    const image = imageOfFile(source, { name: '', sizeBytes: buckets * bucketSectors * 512, extents });
    return importImages([{ name: 'cache', image }]);
  }

  test.each([
    [
      '7.6 million buckets',
      { buckets: 7_629_394, bucketSectors: 1024, blockSectors: 1 },
      '7,629,394 buckets',
    ],
    ['buckets of two blocks', { buckets: 1024, bucketSectors: 16, blockSectors: 8 }, 'buckets of 2 blocks'],
  ])('can be read with %s', (_name, geometry, refusal) => {
    const images = cacheOf(geometry);
    const payload = [];
    images.set.volumeNamed('flash0', []).peek(0, 8, payload);
    expect(payload[0].bytes).toEqual(new Uint8Array(4096).fill(9));
    expect(findingsOf(images)).toMatchObject({ faults: [], notes: [] });
    expect(describeSet(images.set, [], {}).buckets).toMatchObject({ dirty: 1, clean: 0 });
    expect(() => start(images)).toThrow(refusal);
  });
});

test('a truncated backing image is one fault, and so cannot crowd out those of the next', () => {
  const files = bytesOfImages(finished({ 'disk.count': 2, 'workload.requests': 1000 }));
  expect(
    findingsOf(open([files[0], files[1].subarray(0, 16384), files[2].subarray(0, 16384)])).faults,
  ).toEqual([expect.stringContaining('outside backing0'), expect.stringContaining('outside backing1')]);
});
