import { readFileSync } from 'node:fs';
import { expect, test } from './lab.ts';

test('projects can be created, listed, opened, renamed and deleted', async ({ lab, page }) => {
  const rows = page.getByRole('list', { name: 'Projects' }).getByRole('listitem');
  const press = (project, name) =>
    rows.filter({ hasText: project }).getByRole('button', { name, exact: true }).click();
  await expect.poll(lab.requestsDone).toBeGreaterThan(0);
  await lab.pause();
  const progress = await lab.requestsDone();

  await lab.projectButton.click();
  await page.getByLabel('Name of the new project').fill('<i>Tuesday</i>');
  await page.getByLabel('Scenario of the new project').selectOption('smr-drive-managed');
  await lab.button('Create').click();
  await expect(lab.projectButton).toHaveText('<i>Tuesday</i>');
  await expect(lab.panel('Cache buckets')).toHaveCount(0);

  await lab.projectButton.click();
  await expect(rows).toHaveCount(2);
  await press('bcache-smr', 'Rename');
  await page.getByLabel('New name').fill(' ');
  await lab.button('Save').click();
  await expect(page.getByRole('alert')).toHaveText('A project needs a name.');
  await page.getByLabel('New name').fill('Monday');
  await lab.button('Save').click();
  await press('Monday', 'Open');
  await expect(lab.projectButton).toHaveText('Monday');
  expect(await lab.requestsDone()).toBe(progress);

  await lab.projectButton.click();
  await press('Monday', 'Rename');
  await page.getByLabel('New name').fill('Monday 2');
  await lab.button('Save').click();
  await expect(rows.filter({ hasText: 'Monday 2' })).toBeVisible();
  await page.keyboard.press('Escape');
  await lab.apply({ 'run.seed': 2 });
  await expect(lab.projectButton).toHaveText('Monday 2');
  await lab.projectButton.click();
  await press('Monday', 'Delete');
  await lab.button('Delete for good').click();
  await expect(rows).toHaveText([/Tuesday.*\(open\)/]);
  await lab.visit();
  await expect(lab.projectButton).toHaveText('<i>Tuesday</i>');
});

test('an invalid setting is explained beside its field, and valid ones restart the run', async ({
  lab,
  page,
}) => {
  await lab.button('Setup').click();
  const bucketSize = page.locator('[name="cache.bucket_size"]');
  await bucketSize.fill('48k');
  await expect(bucketSize).toHaveAccessibleDescription('"48k" is not a power of two.');
  await expect(lab.button('Apply and restart')).toBeDisabled();
  await bucketSize.fill('4M');
  await expect(page.locator('[name="cache.size"]')).toHaveAccessibleDescription(
    /16 buckets of 4M; it takes at least 64/,
  );
  await bucketSize.fill('128k');
  // A step that reaches the old run while it is being replaced must not keep the new one from being saved.
  await lab.button('Apply and restart').evaluate(
    async (apply, step) => {
      apply.click();
      for (let i = 0; i < 5; i++) await new Promise((resolve) => setTimeout(() => resolve(step.click()), 10));
    },
    await lab.button('Step').elementHandle(),
  );
  await expect(lab.panel('Cache buckets')).toContainText('512 buckets of 128 KiB');
  await lab.visit();
  await expect(lab.panel('Cache buckets')).toContainText('512 buckets of 128 KiB');
});

test('a saved scenario opens again as a new project', async ({ lab, page }) => {
  await lab.button('Setup').click();
  await page.locator('[name="cache.size"]').fill('128M');
  const [saved] = await Promise.all([page.waitForEvent('download'), lab.button('Save as file').click()]);
  await lab.drop('mine.json', readFileSync(await saved.path()));
  await expect(lab.projectButton).toHaveText('mine.json');
  await expect(lab.panel('Cache buckets')).toContainText('2,048 buckets');
});
