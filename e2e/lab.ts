import { test as base, expect } from '@playwright/test';

/** The page, as the tests work it. */
function labOf(page) {
  const button = (name) => page.getByRole('button', { name, exact: true });
  const fact = (label) => page.locator(`[data-fact="${label}"]`);
  const settled = () => expect(page.getByRole('status')).toHaveCount(0);
  return {
    page,
    button,
    fact,
    panel: (name) => page.getByRole('region', { name, exact: true }),
    requestsDone: async () =>
      Number((await page.getByTestId('requests-done').innerText()).replaceAll(',', '')),
    projectButton: page.getByRole('button', { name: /^Projects/ }),
    /** As someone who has been here before, and so goes straight to the lab. */
    async visit() {
      await page.addInitScript(() => location.host && localStorage.setItem('smrlab-has-seen-lab', 'yes'));
      await page.goto('/');
      await expect(page.getByTestId('requests-done')).toBeVisible();
      await settled();
    },
    async pause() {
      await button('Pause').click();
      await expect(page.getByTestId('save-status')).toHaveText('Saved');
    },
    async goTo(request) {
      await page.getByTitle('Go to a request').click();
      await page.getByLabel('Go to request').fill(String(request));
      await page.keyboard.press('Enter');
      await expect.poll(this.requestsDone).toBe(request);
    },
    async setSpeed(text) {
      const slider = page.getByLabel('Speed');
      const speeds = [0.001, 0.01, 0.1, 1, 10, 100, 1000].flatMap((tens) => [tens, 2 * tens, 5 * tens]);
      await slider.fill(String(text === 'max' ? speeds.length : speeds.indexOf(parseFloat(text))));
      await expect(slider).toHaveAttribute('aria-valuetext', text);
    },
    async startScenario(name) {
      await button('Start a scenario').click();
      await page.locator(`[data-preset="${name}"]`).click();
      await expect(this.projectButton).toContainText(name);
      await settled();
    },
    async apply(changes) {
      await button('Setup').click();
      for (const [path, value] of Object.entries(changes)) {
        const field = page.locator(`[name="${path}"]`);
        await field.evaluate((element) => element.closest('details')?.setAttribute('open', ''));
        const type = await field.evaluate((element) => element.type);
        await (type === 'checkbox'
          ? field.setChecked(Boolean(value))
          : type === 'text'
            ? field.fill(String(value))
            : field.selectOption(value));
      }
      const form = await page.getByRole('form', { name: 'Settings' }).elementHandle();
      await button('Apply and restart').click();
      await form.waitForElementState('hidden'); // each run has a form of its own
      await button('Setup').click();
    },
    async download(name) {
      const [saved] = await Promise.all([page.waitForEvent('download'), button(name).click()]);
      return saved.path();
    },
    async type(line) {
      if (!(await page.getByLabel('Console command').isVisible())) await button('Console').click();
      await page.getByLabel('Console command').waitFor();
      const output = page.getByRole('log');
      const before = await output.locator('.typed').count();
      await page.getByLabel('Console command').fill(line);
      await page.keyboard.press('Enter');
      await expect(output.locator('.typed')).toHaveCount(before + 1);
      return output.locator('div').last().innerText();
    },
    async drop(name, content) {
      const dataTransfer = await page.evaluateHandle(
        ([fileName, base64]) => {
          const transfer = new DataTransfer();
          transfer.items.add(
            new File([Uint8Array.from(atob(base64), (char) => char.charCodeAt(0))], fileName),
          );
          return transfer;
        },
        [name, Buffer.from(content).toString('base64')],
      );
      await page.dispatchEvent('body', 'drop', { dataTransfer });
    },
    async finalHash() {
      await this.setSpeed('max');
      return fact('State hash').innerText({ timeout: 90_000 });
    },
  };
}

export const test = base.extend({
  lab: async ({ page }, use) => {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    const lab = labOf(page);
    await lab.visit();
    await use(lab);
    expect(errors).toEqual([]);
  },
});

export { expect, labOf };
