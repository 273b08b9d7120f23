import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';

/** In light and in dark. Only colours differ, so the second look is at those alone. */
export async function expectAccessible(page, view) {
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
    const axe = new AxeBuilder({ page }).setLegacyMode();
    const { violations } = await (colorScheme === 'dark' ? axe.withRules('color-contrast') : axe).analyze();
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect
      .soft(serious.map(({ id, nodes }) => `${view}, ${colorScheme}, ${id}: ${nodes[0].html}`))
      .toEqual([]);
  }
}
