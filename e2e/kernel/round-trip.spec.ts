import { expect, test } from '@playwright/test';
import { scratchFolder } from '../../src/cli/testing/smrlab.ts';
import { inLinux, readBack } from './linux.ts';
import { MIB, sha256, stamped } from './model.ts';
import { cat, expectClean, inspect, replay, workload } from './ours.ts';

const scratch = scratchFolder(test.afterAll);
const VOLUME = 16 * MIB;

test('the simulator and Linux take turns on one cache set', () => {
  const first = workload(6, 6000, VOLUME);
  const settings = { 'volume.size': VOLUME, 'cache.size': '16M', 'cache.bucket_size': '16k' };
  const { images } = replay(scratch, 'first', first, settings);

  const commands = [
    'start vda vdb',
    'digest before $backing0',
    'scribble $backing0 512-16k 600',
    'collect_garbage',
    'scribble $backing0 512-16k 200',
    'digest after $backing0',
  ];
  const { before, after } = inLinux(scratch, commands, images);
  expect(before).toBe(sha256(stamped(Buffer.alloc(VOLUME), first)));
  expect(after).not.toBe(before);
  expect(inspect(images).volumes[0].dirtyBytes).toBeGreaterThan(0);
  expectClean(images);
  const fromLinux = cat(images);
  expect(sha256(fromLinux)).toBe(after);

  const second = workload(7, 4000, VOLUME);
  const last = replay(scratch, 'second', second, {}, '--import', ...images);
  expect(last.report.cache.dirty_data).toBeGreaterThan(0);
  expectClean(last.images);
  expect(readBack(last.images)).toEqual({ backing0: sha256(stamped(fromLinux, second)) });
});
