import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { shareOf } from './canvas.ts';
import { expect, test } from './lab.ts';

const smrlab = (...args) => execFileSync(process.execPath, ['dist/cli/smrlab.js', ...args]).toString();

test('an uploaded folder is moved by the cleaner, exported and extracted, byte for byte', async ({
  lab,
  page,
}, info) => {
  const folder = info.outputPath('mine');
  mkdirSync(folder, { recursive: true });
  cpSync('docs', `${folder}/docs`, { recursive: true });
  cpSync('public/traces', `${folder}/deep/traces`, { recursive: true });
  writeFileSync(`${folder}/part of node`, readFileSync(process.execPath).subarray(0, 3_000_001));
  writeFileSync(`${folder}/<b>ünï "#code".txt`, 'text');
  await lab.startScenario('shingledfs');
  await lab.apply({ 'disk.cleaner': 'fifo', 'workload.requests': 2500 });
  await lab.pause();
  await page.locator('input[webkitdirectory]').setInputFiles(folder);
  await expect(lab.panel('Files')).toContainText(/\d+ files stored/);
  await expect(lab.button('mine')).toBeVisible();

  // The upload is a part of the stored story, so a rewind after a reload plays it again.
  await expect(page.getByTestId('save-status')).toHaveText('Saved');
  await lab.visit();
  await lab.button('Step back').click();
  await expect(lab.button('mine')).toHaveCount(0);
  await lab.button('Play').click();
  await lab.finalHash();

  const bands = page.getByRole('img', { name: /disk’s bands/ });
  expect(await shareOf(bands, 'btree')).toBe(0);
  await lab.button('mine').click();
  await expect(lab.fact('Moved')).toHaveText(/^(\d+) of \1 files/);
  await expect.poll(() => shareOf(bands, 'btree')).toBeGreaterThan(0.01);

  await lab.button('Export').click();
  const image = await lab.download('Download shingledfs.img');
  smrlab('fsck', image);
  smrlab('fs', 'extract', image, info.outputPath('out'), '/mine');
  execFileSync('diff', ['-r', folder, info.outputPath('out')]);

  await page.keyboard.press('Escape');
  await page.locator('input[type=file]').first().setInputFiles(image);
  await expect(lab.panel('Workload')).toContainText('None');
  await lab.button('Open mine').click();
  await lab.button('<b>ünï "#code".txt').click();
  expect(readFileSync(await lab.download('Download'), 'utf8')).toBe('text');
});

test('a file is edited, renamed and deleted, and what fails says why', async ({ lab, page }, info) => {
  const huge = info.outputPath('huge');
  writeFileSync(huge, Buffer.alloc(17 << 20));
  await lab.startScenario('shingledfs');
  await lab.pause();
  const files = lab.panel('Files');
  const upload = (name, buffer) =>
    files.locator('input').first().setInputFiles({ name, mimeType: '', buffer });
  await upload('notes.txt', Buffer.from('one\r\ntwo\r\n'));
  await lab.button('notes.txt').click();
  await lab.button('Edit').click();
  await page.getByLabel('The file’s text').fill('one\nthree\n');
  await lab.button('Save').click();
  expect(readFileSync(await lab.download('Download'), 'utf8')).toBe('one\r\nthree\r\n');

  await lab.button('Rename').click();
  await page.getByLabel('Name', { exact: true }).fill('workload');
  await lab.button('Save').click();
  await expect(page.getByRole('dialog')).toContainText('EEXIST');
  await page.getByLabel('Name', { exact: true }).fill('a "new" name');
  await lab.button('Save').click();
  await expect(lab.panel('Buffer cache')).toContainText('/a "new" name');
  await lab.button('a "new" name').click();
  await lab.button('Delete').click();
  await expect(lab.button('a "new" name')).toHaveCount(0);

  await files.locator('input').first().setInputFiles(huge);
  await expect(files.getByRole('alert')).toContainText('must fit the buffer cache of 16 MiB');
  await lab.apply({ 'fs.cache_size': '32M' });
  await expect(lab.projectButton).toContainText('shingledfs (2)');
});

test('both stale reads happen with the protocol off, and neither with it on', async ({ lab, page }) => {
  await lab.startScenario('shingledfs');
  await lab.pause();
  await lab.button('Coherence').click();
  const steps = page.getByRole('list', { name: 'What was done' }).getByRole('listitem');
  for (const expected of ['pread 3 0 3 "new"', 'pread 3 0 3 STALE: "old"']) {
    for (const [first, second] of [
      ['FUSE', 'lower'],
      ['lower', 'FUSE'],
    ]) {
      await lab.button(`Read ${first}, write ${second}, read ${first}`).click();
      await expect(steps.first()).toContainText(first.toLowerCase());
      await expect(steps.nth(4)).toHaveText(expected);
    }
    await page.getByLabel('Use the protocol').click();
    await expect(steps.last()).toContainText('fs.coherence');
  }
  await expect(lab.panel('Events')).toContainText('A stale read of /demo.txt');
});
