import { readFileSync } from 'node:fs';
import { expectAccessible } from './axe.ts';
import { expect, test } from './lab.ts';

test('a gallery policy is read, loaded, and played against its baseline', async ({ lab, page }) => {
  await lab.pause();
  await lab.button('Policy').click();
  await lab.button('Gallery').click();
  await lab.button('MiDA').click();
  await expect(lab.panel('About MiDA')).toContainText('would never call this policy');
  expect(readFileSync(await lab.download('Download'))).toEqual(
    readFileSync('src/adapters/gallery/policies/mida.js'),
  );
  await expectAccessible(page, 'the gallery');
  await lab.button('Load into the editor').click();
  await expect(page.getByLabel('Policy source')).toContainText('// MiDA');

  await lab.button('Gallery').click();
  await lab.button('Compare where it shines').click();
  await expect(page.getByTestId('compared')).toContainText('Ended at request', { timeout: 90_000 });
  const banner = lab.panel('From the gallery');
  const [baseline, mida] = (await banner.getByRole('definition').allInnerTexts()).map(parseFloat);
  expect(mida).toBeLessThan(baseline);
  await expect(page.locator('[data-deciding=true] td').last()).toContainText(mida.toFixed(2));

  // The gallery's words are not left standing over another comparison.
  await page.getByLabel('Policy of variant B').selectOption('gallery:most');
  await expect(lab.panel('Variant B')).toContainText('writeback is never called');
  await expect(banner).toBeHidden();

  await lab.button('Sweep').click();
  await page.getByLabel('Add a policy').selectOption('gallery:dac');
  await expect(lab.panel('Sweep')).toContainText('policy=mine.js,none,gallery:dac');
  await expect(lab.button('Start 27 runs')).toBeEnabled();
});
