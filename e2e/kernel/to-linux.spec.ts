// The simulator writes, and Linux must accept the images and read the right bytes from them.

import { expect, test } from '@playwright/test';
import { command, runJson, scratchFolder, setFlags } from '../../src/cli/testing/smrlab.ts';
import { iologOf } from '../../src/core/testing/scenarios.ts';
import { readBack } from './linux.ts';
import { MIB, sha256, stamped } from './model.ts';
import { cat, expectClean, imagesIn, inspect, replay, workload } from './ours.ts';

const scratch = scratchFolder(test.afterAll);
const VOLUME = 16 * MIB;
const SMALL = { 'volume.size': VOLUME, 'cache.size': '9M', 'cache.bucket_size': '16k' };

/** Linux must find what the model says, though some of it is only in the cache. Returns the run's report. */
function expectLinuxReads(name, ios, settings) {
  const { report, images } = replay(scratch, name, ios, settings);
  expect(inspect(images).volumes[0].dirtyBytes).toBeGreaterThan(0);
  expectClean(images);
  expect(readBack(images)).toEqual({ backing0: sha256(stamped(Buffer.alloc(VOLUME), ios)) });
  return report;
}

test('a mixed workload that writes ten times the cache’s size', () => {
  const report = expectLinuxReads('tenfold', workload(1, 60_000, VOLUME), SMALL);
  expect(report.bytesWritten).toBeGreaterThan(10 * 9 * MIB);
  expect(report.cache.gc_runs).toBeGreaterThan(0);
  expect(report.cache.tree_depth).toBeGreaterThan(0);
});

for (const [bucketKiB, block] of [
  [512, 512],
  [1024, 4096],
]) {
  test(`buckets of ${bucketKiB} KiB and blocks of ${block} bytes${block === 512 ? ' @slow' : ''}`, () => {
    expectLinuxReads(`bucket-${bucketKiB}`, workload(bucketKiB, 6000, VOLUME, block), {
      'volume.size': VOLUME,
      'cache.size': `${513 * bucketKiB}k`,
      'cache.bucket_size': `${bucketKiB}k`,
      'cache.block_size': block,
    });
  });
}

test('generations that have wrapped', () => {
  const bulk = Array.from({ length: 12_000 }, (_, i) => ({
    action: 'write',
    sector: (i % 8) * 512,
    sectors: 512,
  }));
  const ios = [...workload(2, 1000, VOLUME), ...bulk, ...workload(3, 1000, VOLUME)];
  const report = expectLinuxReads('wrapped', ios, {
    ...SMALL,
    'cache.sequential_cutoff': 0,
    'cache.congested_read_threshold_us': 0,
    'cache.congested_write_threshold_us': 0,
  });
  expect(report.cache.generation_wraps).toBeGreaterThan(100);
});

test('data that moving GC has copied', () => {
  const settings = { ...SMALL, 'cache.block_size': 4096, 'cache.copy_gc_enabled': 1 };
  const report = expectLinuxReads('moved', workload(4, 8000, VOLUME, 4096), settings);
  expect(report.cache.moved).toBeGreaterThan(0);
});

test('two backing devices and a flash-only volume', () => {
  const sizes = { backing0: 8 * MIB, backing1: 8 * MIB, flash0: 4 * MIB };
  const expected = Object.fromEntries(
    Object.entries(sizes).map(([name, size]) => [name, Buffer.alloc(size)]),
  );
  const lines = [];
  let writes = 0;
  for (const [turn, name] of [...Object.keys(sizes), ...Object.keys(sizes)].entries()) {
    const ios = workload(10 + turn, 600, sizes[name]).filter(({ sectors }) => sectors > 0);
    lines.push(`use ${name}`, ...ios.map(({ action, sector, sectors }) => `${action} ${sector} ${sectors}`));
    expected[name] = stamped(expected[name], ios, writes + 1);
    writes += ios.filter(({ action }) => action === 'write').length;
  }
  const settings = setFlags({
    'disk.count': 2,
    'volume.size': sizes.backing0,
    'cache.size': '33M',
    'cache.bucket_size': '64k',
    'cache.flash_volumes': 1,
    'cache.flash_size': sizes.flash0,
  });
  const shell = command(
    'smrlab',
    ['shell', ...settings, '--export', scratch('many')],
    `${lines.join('\n')}\n`,
  );
  expect(shell.stdout + shell.stderr).not.toContain('error:');
  expect(shell.status).toBe(0);

  const images = imagesIn(scratch('many'));
  expect(inspect(images).volumes.map(({ dirtyBytes }) => dirtyBytes > 0)).toEqual([true, true, true]);
  expectClean(images);
  expect(readBack(images)).toEqual(
    Object.fromEntries(Object.keys(sizes).map((name) => [name, sha256(expected[name])])),
  );
});

for (const [percent, block] of [
  [37, 512],
  [81, 4096],
]) {
  test(`images taken at a power cut ${percent}% into a run, with blocks of ${block} bytes${block === 512 ? '' : ' @slow'}`, () => {
    const ios = workload(percent, 8000, VOLUME, block);
    const settings = { ...SMALL, 'cache.size': '17M', 'cache.bucket_size': '32k', 'cache.block_size': block };
    const whole = runJson('--trace', scratch('whole.iolog', iologOf(ios)), ...setFlags(settings));
    const cutAfter = Math.floor((whole.deviceWrites * percent) / 100);
    const { report, images } = replay(
      scratch,
      `cut-${percent}`,
      ios,
      settings,
      '--powercut',
      String(cutAfter),
    );
    expect(report.requests).toBeLessThan(whole.requests);
    expect(inspect(images).volumes[0].dirtyBytes).toBeGreaterThan(0);
    expectClean(images);
    expect(readBack(images)).toEqual({ backing0: sha256(cat(images)) });
  });
}
