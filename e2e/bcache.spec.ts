import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { runJson, scratchFolder, setFlags } from '../src/cli/testing/smrlab.ts';
import { expect, test } from './lab.ts';

const path = scratchFolder(test.afterAll);

test('a power cut is recovered from step by step, and shows what was lost', async ({ lab, page }) => {
  await lab.apply({ 'workload.requests': 0 });
  for (const line of ['write 0 8', 'flush', 'write 64 8']) await lab.type(line);
  await lab.button('Cut power').click();
  const recovery = lab.panel('Recovery');
  await expect(lab.panel('Btree')).toContainText('not in memory');
  for (let done = 1; done <= 4; done++) {
    await lab.button('Next step').click();
    await expect(recovery.locator('[data-state=done]')).toHaveCount(done);
  }
  await expect(recovery).toContainText('Flushed writes: 1 of 1 survived. Unflushed writes: 0 of 1 survived.');
  await expect(page.getByRole('list', { name: 'Lost writes' })).toHaveText('Write 2: 4 KiB at sector 64');
  expect(await lab.type('read 0 8')).toContain('8 sectors of write 1');
});

test('an arranged cut stops playback, also across a reload, and the run then ends with no mismatch', async ({
  lab,
}) => {
  await lab.apply({ 'workload.requests': 12000, 'workload.flush_every': 100 });
  await lab.button('Devices').click();
  await lab.button('Arrange the cut').click();
  await lab.setSpeed('max');
  await expect(lab.button('Next step')).toBeVisible();
  await expect(lab.page.getByTestId('save-status')).toHaveText('Saved');
  await lab.visit();
  await lab.button('Finish recovery').click();
  await lab.button('Play').click();
  await lab.finalHash();
  await expect(lab.fact('Read check')).toHaveText('0 mismatches');
});

test('devices and sysfs can be worked while it runs', async ({ lab, page }) => {
  await page.getByLabel('Explain').uncheck();
  await lab.startScenario('bcache-many');
  await lab.button('sysfs').click();
  await page.locator('[name="backing0.writeback_percent"]').fill('77');
  await page.keyboard.press('Enter');
  await expect(page.locator('[name="backing0.writeback_percent"]')).toHaveAccessibleDescription(
    /from 0 to 40/,
  );
  await page.locator('[name="backing0.cache_mode"]').selectOption('none');
  await expect(lab.fact('Cache')).not.toContainText(', 0 B bypassed');

  await lab.button('Devices').click();
  const press = (device, name) => lab.panel(device).getByRole('button', { name, exact: true }).click();
  await press('backing0', 'Detach');
  await expect(lab.panel('backing0')).toContainText('running without the cache');
  await press('cache', 'Lose it');
  // A data transfer may meet the loss before any metadata does. That failed request pauses the run.
  await expect(lab.panel('Inspector')).toContainText('A request failed');
  await lab.button('Play').click();
  await expect(lab.panel('cache')).toContainText('has failed');
  await expect(lab.panel('backing1')).toContainText('stopped');
  await expect(lab.fact('Read check')).toHaveText('0 mismatches');
});

test('the page exports what the command line does, and opens it again, raw or as an archive', async ({
  lab,
  page,
}) => {
  const changes = { 'workload.requests': 3000, 'volume.size': '32M' };
  const { cache } = runJson(...setFlags(changes), '--export', path('cli'));
  await lab.apply(changes);
  await lab.finalHash();
  await lab.button('Export').click();
  const archive = await lab.download('Download all');
  execFileSync('tar', ['-xf', archive, '-C', path('')]);
  for (const name of ['cache.img', 'backing0.img'])
    expect(readFileSync(path(name)).equals(readFileSync(path(`cli/${name}`)))).toBe(true);
  expect(readFileSync(await lab.download('Download cache.img')).equals(readFileSync(path('cache.img')))).toBe(
    true,
  );
  await page.keyboard.press('Escape');

  const open = (...files) => page.locator('.top-bar input[type=file]').setInputFiles(files);
  await open(path('set.tar', readFileSync(archive)));
  await expect(lab.projectButton).toHaveText('set.tar');
  await expect(lab.panel('Btree')).toContainText(`in ${cache.btree_nodes} node`);
  await page.getByRole('img', { name: /cache’s buckets/ }).click({ position: { x: 3, y: 3 } });
  await expect(page.getByRole('list', { name: 'Bytes' })).toContainText('c68573f64e1a45camagic');

  await open(path('cache.img'), path('backing0.img'));
  await expect(lab.projectButton).toHaveText('cache.img');
  await lab.setSpeed('0.1×');
  await lab.apply({ 'workload.requests': 4000, 'run.seed': 2 });
  await expect.poll(lab.requestsDone).toBeGreaterThan(0);
  await lab.pause();
  await lab.visit();
  await lab.button('Play').click();
  expect(await lab.finalHash()).toBe(
    runJson(
      'bcache-cmr',
      '--seed',
      '2',
      '--set',
      'workload.requests=4000',
      '--import',
      path('cache.img'),
      path('backing0.img'),
    ).stateHash,
  );

  const damaged = readFileSync(path('cache.img'));
  damaged[4096 + 190] ^= 1;
  writeFileSync(path('damaged.img'), damaged);
  await open(path('damaged.img'), path('backing0.img'));
  await expect(page.getByRole('alert')).toContainText('damaged.img: Superblock at byte 4096: wrong checksum');
});
