// Linux writes, and the simulator must read the same bytes from the images and go on from them.

import { expect, test } from '@playwright/test';
import { scratchFolder } from '../../src/cli/testing/smrlab.ts';
import { blankImage, inLinux, readBack } from './linux.ts';
import { MIB, sha256, stamped } from './model.ts';
import { cat, expectClean, inspect, replay, workload } from './ours.ts';

const scratch = scratchFolder(test.afterAll);
const VOLUME = 8 * MIB;
const FLASH = 2 * MIB;

// The offset is in sectors. A set that goes back is read by Linux again after the simulator's run.
// Small buckets come in large numbers to make the journal long: with a short one and a btree of one node,
// Linux stalls for about 30 seconds at a time.
const STOPPED = [
  { bucketKiB: 16, buckets: 32768, block: 4096, offset: 16 },
  { bucketKiB: 128, block: 512, offset: 2048, hasFlash: true },
  { bucketKiB: 1024, block: 512, offset: 24 },
];
const CUT = [
  { bucketKiB: 16, buckets: 4096, block: 512, offset: 17 },
  { bucketKiB: 64, buckets: 8192, block: 4096, offset: 8192, hasFlash: true, goesBack: true },
  { bucketKiB: 512, block: 4096, offset: 16 },
];
/** A node of 4 KiB holds so few keys that seconds of writing fill three levels. */
const DEEP = { bucketKiB: 4, buckets: 8192, block: 512, offset: 16, volume: 32 * MIB };

function blankSet(name, { bucketKiB, buckets = 1024, offset, volume = VOLUME }) {
  return [
    blankImage(scratch(`${name}-cache.img`), buckets * bucketKiB * 1024),
    blankImage(scratch(`${name}-backing.img`), offset * 512 + volume),
  ];
}

function formatOptions({ bucketKiB, block, offset }) {
  return `-b ${bucketKiB}k -w ${block} -o ${offset}`;
}

function titleOf({ bucketKiB, block, offset, hasFlash }) {
  return `buckets of ${bucketKiB} KiB, blocks of ${block} bytes, data at sector ${offset}${hasFlash ? ', a flash-only volume' : ''}`;
}

/** Leaves data on the disk, and clean and dirty data in the cache. */
function commandsFor(shape, i) {
  const disks = [2 * i, 2 * i + 1].map((n) => `vd${String.fromCharCode(97 + n)}`).join(' ');
  const scribble = (volume, count) => `scribble $${volume} ${shape.block}-16k ${count}`;
  return [
    `format ${disks} ${formatOptions(shape)}`,
    `start ${disks}`,
    'echo writethrough >$device/cache_mode',
    scribble('backing0', 200),
    'echo writeback >$device/cache_mode',
    scribble('backing0', 500),
    'collect_garbage',
    ...(shape.hasFlash
      ? [`create_flash ${FLASH}`, scribble('flash0', 200), `digest ${i}/flash0 $flash0`]
      : []),
    scribble('backing0', 200),
    `digest ${i}/backing0 $backing0`,
  ];
}

/** `digests` are Linux's, by volume. Returns the images after a further run, and the digests that they must have. */
function expectWeGoOn(name, images, { bucketKiB, block, offset }, digests) {
  expectClean(images);
  const { bucket_size, block_size, volumes } = inspect(images);
  expect([bucket_size, block_size, volumes[0].backing.dataOffsetSectors]).toEqual([
    bucketKiB * 1024,
    block,
    offset,
  ]);
  expect(volumes[0].dirtyBytes).toBeGreaterThan(0);
  const digestsOf = (set) => Object.fromEntries(volumes.map(({ name }) => [name, sha256(cat(set, name))]));
  expect(digestsOf(images)).toEqual(digests);

  const ios = workload(bucketKiB, 3000, VOLUME, block);
  const next = replay(scratch, name, ios, {}, '--import', ...images).images;
  const expected = { ...digests, backing0: sha256(stamped(cat(images), ios)) };
  expectClean(next);
  expect(digestsOf(next)).toEqual(expected);
  return { next, expected };
}

for (const [name, title, shapes, ending] of [
  ['stopped', 'after a clean stop @slow', STOPPED, ['stop']],
  ['cut', 'after a flush and a power cut', CUT, []],
]) {
  test(title, async () => {
    const sets = shapes.map((shape, i) => blankSet(`${name}-${i}`, shape));
    const digests = inLinux(
      scratch,
      shapes.flatMap((shape, i) => [...commandsFor(shape, i), ...ending]),
      sets.flat(),
    );
    for (const [i, shape] of shapes.entries()) {
      await test.step(titleOf(shape), () => {
        const volumes = shape.hasFlash ? ['backing0', 'flash0'] : ['backing0'];
        const own = Object.fromEntries(volumes.map((volume) => [volume, digests[`${i}/${volume}`]]));
        const { next, expected } = expectWeGoOn(`${name}-${i}`, sets[i], shape, own);
        if (shape.goesBack) expect(readBack(next)).toEqual(expected);
      });
    }
  });
}

test('a btree of depth 2 @slow', () => {
  const images = blankSet('deep', DEEP);
  const commands = [
    `format vda vdb ${formatOptions(DEEP)}`,
    'start vda vdb',
    'scribble $backing0 512-512 16000',
    'digest backing0 $backing0',
  ];
  const digests = inLinux(scratch, commands, images);
  expect(inspect(images).nodes[0].level).toBe(2);
  const { next, expected } = expectWeGoOn('deep', images, DEEP, digests);
  expect(readBack(next)).toEqual(expected);
});

test('images from make-bcache that no kernel has registered', () => {
  const shape = { bucketKiB: 256, block: 512, offset: 64 };
  const fresh = blankSet('fresh', shape);
  inLinux(scratch, [`format vda vdb ${formatOptions(shape)}`], fresh);
  expectClean(fresh);

  const ios = workload(5, 3000, VOLUME);
  const { report, images } = replay(scratch, 'fresh', ios, {}, '--import', ...fresh);
  expect(report.cache.dirty_data).toBeGreaterThan(0);
  expect(readBack(images)).toEqual({ backing0: sha256(stamped(Buffer.alloc(VOLUME), ios)) });
});
