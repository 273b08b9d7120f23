import { expectAccessible } from './axe.ts';
import { expect, test } from './lab.ts';
import { LAPTOP, PHONE, screensOf } from './screens.ts';

test('the picker says what each scenario shows, and is worked by keyboard', async ({ lab, page }) => {
  await lab.pause();
  const [picker, first] = [lab.button('Start a scenario'), lab.button('bcache on a shingled disk')];
  await picker.press('Enter');
  await expect(first).toHaveAccessibleDescription(/Writes land on the SSD.*What to look for:/);
  await expectAccessible(page, 'the scenarios');
  await (await screensOf(page)).expectSound('the scenarios', [LAPTOP, PHONE]);
  await page.keyboard.press('Escape');
  await expect(picker).toBeFocused();

  await page.setViewportSize(LAPTOP);
  await picker.press('Enter');
  await first.press('Tab');
  await page.keyboard.press('Enter');
  await expect(lab.projectButton).toContainText('bcache-cmr');
});

test('a label of the inspector explains itself', async ({ lab, page }) => {
  await lab.pause();
  await lab.panel('Inspector').getByText('Read check').focus();
  await expect(page.getByRole('tooltip')).toContainText('Every read is compared with what was last written');
});
