import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, statSync } from 'node:fs';
import { scratchFolder } from '../../src/cli/testing/smrlab.ts';
import { iologOf } from '../../src/core/testing/scenarios.ts';
import { expect, test } from '../lab.ts';
import { readBack } from './linux.ts';
import { MIB, sha256, stamped } from './model.ts';
import { imagesIn, inspect, workload } from './ours.ts';

const scratch = scratchFolder(test.afterAll);
const VOLUME = 32 * MIB;

test('the page’s archive unpacks with tar into sparse images that Linux accepts', async ({ lab }) => {
  const ios = workload(8, 3000, VOLUME);
  await lab.apply({
    'volume.size': '32M',
    'cache.size': '64M',
    'cache.bucket_size': '64k',
  });
  await lab.drop('mixed.iolog', iologOf(ios));
  await lab.button('Play the trace').click();
  await expect(lab.projectButton).toContainText('mixed');
  await lab.finalHash();
  await lab.button('Export').click();
  const [download] = await Promise.all([
    lab.page.waitForEvent('download'),
    lab.button('Download all').click(),
  ]);
  await download.saveAs(scratch('images.tar'));

  const folder = scratch('unpacked');
  mkdirSync(folder);
  execFileSync('tar', ['-xf', scratch('images.tar'), '-C', folder]);
  expect(readdirSync(folder).sort()).toEqual(['backing0.img', 'cache.img']);
  const images = imagesIn(folder);
  const stats = images.map((image) => statSync(image));
  expect(stats.map(({ size }) => size)).toEqual([64 * MIB, 8192 + VOLUME]);
  for (const { blocks, size } of stats) expect(blocks * 512).toBeLessThan(size / 2);

  expect(inspect(images).volumes[0].dirtyBytes).toBeGreaterThan(0);
  expect(readBack(images)).toEqual({ backing0: sha256(stamped(Buffer.alloc(VOLUME), ios)) });
});
