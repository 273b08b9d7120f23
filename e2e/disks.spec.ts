import { readFileSync } from 'node:fs';
import { command, scratchFolder, smrlab } from '../src/cli/testing/smrlab.ts';
import { shareOf } from './canvas.ts';
import { expect, test } from './lab.ts';

const path = scratchFolder(test.afterAll);
const bandsOf = (page) => page.getByRole('img', { name: /disk’s bands/ });

test('a zone can be clicked, written, finished and reset, and refuses a write away from its pointer', async ({
  lab,
  page,
}) => {
  await lab.startScenario('smr-host-managed');
  await lab.pause();
  await bandsOf(page).click({ position: { x: 160, y: 100 } });
  const inspector = lab.panel('Inspector');
  for (const [action, outcome] of [
    ['Append', 'is implicitly open'],
    ['Write at its start', '21/04 unaligned write'],
    ['Finish', 'is full'],
    ['Reset', 'is empty'],
  ]) {
    await inspector.getByRole('button', { name: action, exact: true }).click();
    await expect(inspector).toContainText(outcome);
  }
  expect(await lab.type('zone reset 0')).toContain('error: 24/00');
});

test('a short zone shows its unusable end, and the active limit has a meter and refuses one more', async ({
  lab,
  page,
}) => {
  await lab.startScenario('smr-host-managed');
  await lab.apply({
    'disk.band_size': '1M',
    'disk.zone_capacity': '512k',
    'disk.max_active': 2,
    'workload.requests': 0,
  });
  expect(await lab.type('zone append 1 8')).toContain('landed at sector 2048');
  await lab.type('zone append 2 8');
  await expect(page.getByRole('meter', { name: 'Active zones' })).toHaveAttribute('aria-valuetext', '2 of 2');
  await expect(page.getByRole('meter', { name: 'Write cache' })).toContainText('2 of 64 segments');
  await expect(lab.fact('Write cache')).toHaveText('2 of 64 segments');
  expect(await lab.type('zone append 3 8')).toContain('at most 2 zones can be active');
  await expect(lab.panel('Disk bands').getByRole('list', { name: 'Legend' })).toContainText(
    'cannot be written',
  );
});

test('a true-size disk shows where little data waits, and that its map is the limit', async ({
  lab,
  page,
}) => {
  await lab.startScenario('seagate-archive-5tb');
  await lab.pause();
  await lab.goTo(6000);
  await expect(page.getByRole('meter', { name: 'Map entries' })).toHaveAttribute('aria-valuenow', '26');
  await expect(page.getByRole('meter', { name: 'Log space' })).toHaveAttribute('aria-valuenow', '0');
  await expect(lab.panel('Disk bands')).toContainText('map is fuller than its log');
  // The data is five millionths of the disk.
  await expect.poll(() => shareOf(bandsOf(page), 'dirty')).toBeGreaterThan(0.04);
});

test('bcache on a host-managed disk shows the error, and the offered layer mends it', async ({
  lab,
  page,
}) => {
  await lab.apply({ 'disk.kind': 'host-managed', 'workload.requests': 12000 });
  await lab.setSpeed('max');
  await expect(page.getByRole('alert')).toContainText('21/04 unaligned write');
  await page.getByRole('alert').getByRole('button', { name: 'log', exact: true }).click();
  await expect(lab.panel('Disk bands')).toContainText('appends every write to a log');
  await lab.finalHash();
  await expect(lab.fact('Read check')).toHaveText('0 mismatches');
  await expect(lab.fact('Errors')).toHaveCount(0);
});

test('an EDI file goes from the command line to the page, is visibly damaged there, and comes back', async ({
  lab,
  page,
}) => {
  command('edicreate', [
    '-v',
    '1',
    '-s',
    '512',
    '-c',
    '4',
    '-b',
    '64',
    '-d',
    'caveat-scriptor',
    '-f',
    path('in.edi'),
  ]);
  command('smrlab', ['edi', 'write', path('in.edi'), '0'], 'x'.repeat(64 * 512));
  const file = readFileSync(path('in.edi'));
  await lab.drop('cut.edi', file.subarray(0, 999));
  await expect(page.getByRole('alert')).toContainText('cut.edi: the EDI file is truncated');
  await lab.drop('in.edi', file);
  await expect(lab.projectButton).toHaveText('in.edi');
  expect(await lab.type('read 0 64')).toMatch(/^ok/);
  expect(await shareOf(bandsOf(page), 'destroyed')).toBe(0);
  await lab.type('write 0 8');
  await expect.poll(() => shareOf(bandsOf(page), 'destroyed')).toBeGreaterThan(0.02);
  expect(await lab.type('read 8 1')).toContain('was destroyed');
  await lab.button('Export').click();
  const back = await lab.download('Download disk0.edi');
  expect(command('edidump', [back]).stdout).toContain(
    'band 0: write pointer 64 of 64, 48 blocks used, 16 destroyed',
  );
  expect(smrlab('edi', 'read', back, '0', '63').stdout).toBe('x'.repeat(512));
});

test('the emulator’s calls work on files in IndexedDB', async ({ lab, page }) => {
  await lab.button('EDI').click();
  await lab.button('Create').click();
  const row = page.getByRole('listitem', { name: 'disk.edi' });
  const press = (name) => row.getByRole('button', { name, exact: true }).click();
  await press('Open');
  await row.getByLabel('Text').fill('kept');
  await press('Write');
  await expect(row).toContainText('band 0: write pointer 1 of 256');
  await press('Write');
  await expect(page.getByRole('alert')).toContainText('21/04');
  await lab.visit();
  await lab.button('EDI').click();
  await press('Open');
  await press('Read');
  await expect(row.getByLabel('Text')).toHaveValue('kept');
  expect(smrlab('edi', 'read', await lab.download('Download'), '0', '0').stdout).toMatch(/^kept\0/);
});

test('a log’s cleaning is explained, and Step goes through it', async ({ lab, page }) => {
  await lab.startScenario('smr-log');
  // A part is shown for only a few seconds, so the page itself pauses on it.
  await page.waitForFunction(() => {
    const pause = [...document.querySelectorAll('button')].find((each) => each.innerText.trim() === 'Pause');
    return document.body.innerText.includes('step 1 of 2') && (pause.click(), true);
  });
  await expect(lab.button('Play')).toBeVisible();
  await expect(lab.panel('Disk bands')).toContainText('step 1 of 2');
  await lab.button('Step').click();
  await expect(lab.panel('Disk bands')).toContainText('step 2 of 2');
});
