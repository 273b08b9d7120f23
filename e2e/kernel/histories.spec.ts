// Linux makes images through unusual but legal histories. None may be called damaged, and every volume
// must read as it does in Linux.

import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, truncateSync } from 'node:fs';
import { scratchFolder, setFlags, runJson, sharedData } from '../../src/cli/testing/smrlab.ts';
import { expect, test } from '../lab.ts';
import { blankImage, inLinux, readBack } from './linux.ts';
import { MIB, sha256 } from './model.ts';
import { cat, expectClean, imagesIn, inspect } from './ours.ts';

const scratch = scratchFolder(test.afterAll);

function blankSet(name, cacheBytes, backings = 1) {
  return [
    blankImage(scratch(`${name}-cache.img`), cacheBytes),
    ...Array.from({ length: backings }, (_, i) => blankImage(scratch(`${name}-backing${i}.img`), 4 * MIB)),
  ];
}

function digestsOf(images) {
  return Object.fromEntries(inspect(images).volumes.map(({ name }) => [name, sha256(cat(images, name))]));
}

function expectHealthy(images, digests) {
  expectClean(images);
  expect(digestsOf(images)).toMatchObject(digests);
}

/** A run goes on from the images, and Linux goes on from the run. */
function expectRoundTrip(name, images) {
  const flags = setFlags({ 'workload.requests': 1000 });
  const report = runJson('bcache-cmr', ...flags, '--export', scratch(name), '--import', ...images);
  expect(report).toMatchObject({ requests: 1000, mismatches: 0, errors: 0 });
  const exported = imagesIn(scratch(name));
  expect(readBack(exported)).toEqual(digestsOf(exported));
}

test('flash-only volumes that were removed, grown, and shrunk and grown again @slow', () => {
  const images = blankSet('flash', 256 * MIB);
  const commands = [
    'format vda vdb -b 64k',
    'start vda vdb',
    ...['removed', 'grown', 'shrunk'].map(
      (name) => `create_flash 4M; ${name}=$flash0; scribble $flash0 512-16k 100`,
    ),
    'set_flash $grown size 6M; set_flash $grown label scratch; scribble $grown 512-16k 50',
    'set_flash $shrunk size 1M; collect_garbage; set_flash $shrunk size 2M',
    'set_flash $removed unregister 1; await ! -e $removed',
    'scribble $backing0 512-16k 100',
    'digest backing0 $backing0; digest flash0 $grown; digest flash1 $shrunk',
  ];
  expectHealthy(images, inLinux(scratch, commands, images));
  const [, grown, shrunk] = inspect(images).volumes;
  expect(grown).toMatchObject({ label: 'scratch', bytes: 6 * MIB });
  expect(shrunk.bytesPastEnd).toBeGreaterThan(0);
  expectRoundTrip('flash', images);
});

test('backing devices that were attached again, changed in mode, grown and left out @slow', () => {
  const images = blankSet('disks', 128 * MIB, 2);
  const commands = [
    'format vda vdb -b 32k -w 1k',
    'start vda vdb',
    'echo "my disk" >$device/label',
    'scribble $backing0 1k-16k 30',
    'echo 1 >$device/writeback_running; echo 1 >$device/detach; await ! -e $device/cache',
    'scribble $backing0 1k-16k 30',
    'basename $cache_set >$device/attach; echo 0 >$device/writeback_running',
    'scribble $backing0 1k-16k 100',
    'echo writearound >$device/cache_mode; scribble $backing0 1k-16k 30',
    'digest backing0 $backing0',
    'make-bcache --writeback -w 4k -o 2048 -B /dev/vdc >/dev/null; attach vdc',
    'scribble $volume 4k-16k 100; digest backing1 $volume',
  ];
  const digests = inLinux(scratch, commands, images);
  expectHealthy(images, digests);
  const [cache, first, second] = images;
  expect(inspect([first]).volumes).toMatchObject([
    { label: 'my disk', backing: { cache_mode: 'writearound' } },
  ]);

  expectHealthy([cache, second], { backing0: digests.backing1 });
  expect(inspect([cache, second]).absentBackings[0].dirtyBytes).toBeGreaterThan(0);
  const before = cat([cache, second]);
  truncateSync(second, 6 * MIB);
  expectHealthy([cache, second], { backing0: sha256(Buffer.concat([before, Buffer.alloc(2 * MIB)])) });
  expectRoundTrip('disks', [cache, second]);
});

test('a cache with the default buckets on an SSD of 4 TB @slow', () => {
  const images = blankSet('large', 4e12);
  // Random replacement spreads the data over the whole SSD.
  const commands = [
    'format vda vdb --cache_replacement_policy=random',
    'start vda vdb',
    'scribble $backing0 4k-64k 600',
    'digest backing0 $backing0',
  ];
  expectHealthy(images, inLinux(scratch, commands, images));
  const { nbuckets, keys } = inspect([...images, '--keys']);
  expect(nbuckets).toBe(7_629_394);
  expect(keys.some(({ cacheSector }) => cacheSector / 1024 > 2 ** 22)).toBe(true);
});

for (const name of ['discarded-journal', 'shrunk-flash']) {
  test(`the recorded images of a ${name.replace('-', ' ')} @slow`, async ({ lab }) => {
    const archive = sharedData(`unusual-kernel-images/${name}.tar.xz`);
    test.skip(!archive, 'the recordings of Linux are absent');
    mkdirSync(scratch('recorded'), { recursive: true });
    execFileSync('tar', ['-xf', archive, '-C', scratch('recorded')]);
    const images = imagesIn(scratch(`recorded/${name}`));
    const lines = readFileSync(scratch(`recorded/${name}/expected.txt`), 'utf8')
      .trim()
      .split('\n');
    expectHealthy(images, Object.fromEntries(lines.map((line) => line.split(' '))));
    expectRoundTrip(name, images);

    await lab.page.locator('.top-bar input[type=file]').setInputFiles(images);
    await expect(lab.projectButton).toHaveText('cache.img');
    await lab.apply({ 'workload.requests': 1000 });
    expect(await lab.finalHash()).toBe(
      runJson('bcache-cmr', '--set', 'workload.requests=1000', '--import', ...images).stateHash,
    );
  });
}
