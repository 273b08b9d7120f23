import { runJson, scratchFolder } from '../src/cli/testing/smrlab.ts';
import { expect, test } from './lab.ts';

const path = scratchFolder(test.afterAll);

test('a pasted fio command plays, and a job asks for its variable and its included file', async ({
  lab,
  page,
}) => {
  const command = '$ sudo fio --name=log --rw=write:12k \\\n  --bs 4k --size=1m --rate_iops=500 --direct=1';
  await lab.button('Workloads').click();
  await lab.button('Paste fio').click();
  await page.getByRole('textbox').fill(command);
  await lab.button('Read the job').click();
  await expect(page.locator('[name="phase1.stream1.gap"]')).toHaveValue('12k');
  await expect(page.getByRole('list', { name: 'Warnings' })).toHaveCount(0);
  await page.locator('[name="phase1.stream1.gap"]').fill('28k');
  await lab.button('Play the workload').click();
  await expect(lab.projectButton).toContainText('pasted job');
  expect(await lab.finalHash()).toBe(
    runJson('--workload', path('c.txt', command.replace('12k', '28k'))).stateHash,
  );

  await lab.drop('asks.fio', '[a]\ninclude common.inc\nsize=${SIZE}\n');
  await page.getByLabel('The variable SIZE').fill('much');
  await expect(lab.button('Read the job')).toBeDisabled();
  await page
    .getByRole('group', { name: 'common.inc' })
    .locator('input')
    .setInputFiles(path('mine.inc', 'rw=trimwrite'));
  await lab.button('Read the job').click();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('line 3: size: "much" is not');
  await page.getByLabel('The variable SIZE').fill('2m');
  await lab.button('Read the job').click();
  await expect(page.locator('[name="phase1.stream1.span"]')).toHaveValue('2M');
  await expect(page.locator('[name="phase1.stream1.discard_first"]')).toBeChecked();
});
