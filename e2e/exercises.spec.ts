import { expect, test } from './lab.ts';

test('an exercise is checked, and its sheet and key are printed', async ({ lab, page }) => {
  await page.evaluate(() => void (window.print = () => undefined));
  await lab.button('Lessons').click();
  await page.getByRole('tab', { name: 'Exercises' }).click();
  for (const seed of ['2', '3', '4', '5', '6', '42']) await page.getByLabel('Seed').fill(seed);
  await lab.button('Print the key').click();
  await page.getByRole('group', { name: 'Choices' }).getByRole('button').first().click();
  const right = await page.locator('[data-verdict=right] span').innerText();
  await page.emulateMedia({ media: 'print' });
  await expect(page.locator('.paper')).toContainText(new RegExp(`sheet 42: the key.*?[A-D]: ${right}\\.`));
  await expect(page.locator('.lab')).toBeHidden();
});
