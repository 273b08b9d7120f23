import { shareOf } from './canvas.ts';
import { expect, test } from './lab.ts';

test('a pool mends damage, outlives a member, recovers in passes, and is compared with bcache', async ({
  lab,
  page,
}) => {
  await lab.startScenario('pool-replicas');
  await lab.apply({ 'volume.size': '32M', 'disk.band_size': '512k', 'workload.requests': 3000 });
  await lab.finalHash();
  const map = (name) => page.getByRole('img', { name: `The buckets of ${name}` });
  expect(await shareOf(map('dev0'), 'copy')).toBeGreaterThan(0.1);
  await lab.button('Why?').first().click();
  await expect(lab.panel('Debug')).toContainText(/Why bucket \d+ of dev[12]\?/);

  await lab.button('Enlarge Charts').click();
  await expect(lab.panel('Charts')).toContainText(/Rebalance rate.*Copygc rate/);
  await page.keyboard.press('Escape');

  await lab.button('Devices').click();
  await lab.panel('dev1').getByRole('button', { name: 'Spoil a sector' }).click();
  await expect.poll(() => shareOf(map('dev1'), 'destroyed')).toBeGreaterThan(0);
  await lab.button('Scrub to the end').click();
  await expect(lab.panel('Checks')).toContainText('1 bad copy, 0 extents lost');
  await expect.poll(() => shareOf(map('dev1'), 'destroyed')).toBe(0);

  await lab.panel('dev2').getByRole('button', { name: 'Fail' }).click();
  await expect(lab.panel('Members')).toContainText('failed');
  await lab.type('wait 10min');
  await expect(lab.panel('Members')).toContainText(/failed.*?0 B of replicas/);

  await lab.button('Cut power').click();
  const steps = page.getByRole('list', { name: 'Recovery steps' });
  await lab.button('Next step').click();
  await expect(steps).toContainText('dev0, dev1 answer');
  await lab.button('Finish recovery').click();
  await expect(steps).toContainText('agree with the extents');
  expect(await lab.type('read 0 65536')).toMatch(/^ok/);

  await lab.button('Compare').click();
  await page.getByLabel('Add a variant').selectOption({ label: 'baseline: bcache on a drive-managed disk' });
  await lab.button('Run').click();
  await expect(page.getByText('Ended at request 3,512')).toBeVisible({ timeout: 60_000 });
  await expect(page.getByRole('row', { name: /Written to the SSD/ })).toContainText(/MiB.*MiB.*MiB/);
});
