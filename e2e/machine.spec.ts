import { readFileSync } from 'node:fs';
import { expectAccessible } from './axe.ts';
import { expect, test } from './lab.ts';

const STATUS = readFileSync('src/core/machine/testing/status.txt', 'utf8');

test('a pasted or dropped report becomes a scenario, and leads to its case', async ({ lab, page }) => {
  await lab.button('Start a scenario').click();
  await page.getByRole('button', { name: /^Start from my machine/ }).click();
  const box = page.getByLabel('The output of your tools');
  await box.fill('Bucket Size   lots');
  await expect(page.getByRole('alert')).toContainText('line 1: bucket_size should be');
  await box.fill(STATUS);
  await expect(lab.panel('Taken')).toContainText('line 23 Size 7.28TiB');
  await expect(lab.panel('Assumed')).toContainText('the workload');
  await expect(lab.panel('Not simulated')).toContainText('54.9 GiB of dirty data');
  await expectAccessible(page, 'my machine');
  await lab.button('Start the small copy').click();
  await expect(lab.projectButton).toContainText('My machine, scaled down');
  await lab.button('Setup').click();
  const size = page.locator('[name="volume.size"]');
  await expect(size).toHaveValue('863M');
  await size.fill('1.37GiB');
  await expect(size).toHaveAccessibleDescription(/rounded to 1,471,025,152 bytes/);

  await lab.drop('mine.json', '{ "cache": { "size": "70.3MiB" } }');
  await expect(page.getByText('cache.size: 70.3MiB is rounded to 73,715,712 bytes')).toBeVisible();

  await lab.drop('zones.txt', readFileSync('e2e/user-files/zones-a.txt'));
  await expect(page.getByRole('heading', { name: 'This is a disk with zones of 64 MiB' })).toBeVisible();
  await box.fill('/sys/block/sdb/bcache/state:inconsistent');
  await lab.button('See why, and what helps').click();
  await expect(page.getByText('Safe, but only on the SSD').first()).toBeVisible();
});
