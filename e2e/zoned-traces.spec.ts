import { runJson, scratchFolder } from '../src/cli/testing/smrlab.ts';
import { recording } from '../src/core/testing/kernel-traces.ts';
import { expect, test } from './lab.ts';

const path = scratchFolder(test.afterAll);

test('a trace from the kernel’s zoned device plays on a host-managed disk as on the command line', async ({
  lab,
  page,
}) => {
  const trace = Buffer.from(recording('zones-6.12.ftrace'));
  await lab.drop('zoned.txt', trace);
  await expect(page.locator('[data-count="Zone commands"]')).toContainText('4 resets, 1 reset of all zones');
  await expect(page.getByRole('dialog')).toContainText('a reset is played as a discard');
  await page.getByLabel('Its zones').selectOption({ label: '4 MiB' });
  await expect(page.getByLabel('Notes')).not.toContainText('assumed');
  await page.getByLabel('Play it on').selectOption('zoned');
  await expect(page.getByRole('dialog')).toContainText('zones are 4 MiB and the disk’s hold 8 MiB');
  await lab.button('Play the trace').click();

  const flags = '--zone-size 4M --set cache.enabled=0 --set disk.kind=host-managed'.split(' ');
  const report = runJson('--trace', path('zoned.txt', trace), ...flags);
  expect(report).toMatchObject({ errors: 0, mismatches: 0, zoneCommands: { resets: 4, reachedZones: true } });
  expect(await lab.finalHash()).toBe(report.stateHash);
  await expect(page.locator('.workload').getByLabel('Legend')).toContainText('zone command');
});
