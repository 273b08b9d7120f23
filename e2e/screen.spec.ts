import { shareOf } from './canvas.ts';
import { expect, test } from './lab.ts';

test('the lab shows the cache fill, GC sweep and a band being cleaned', async ({ lab, page }) => {
  const buckets = page.getByRole('img', { name: /cache’s buckets/ });
  const bands = page.getByRole('img', { name: /disk’s bands/ });
  // Each story is shown for seconds, and again half a minute later.
  const watch = (look) => expect.poll(look, { timeout: 60_000, intervals: [200] });
  await watch(() => lab.panel('Cache buckets').innerText()).toContain('Garbage collection (GC)');
  await watch(() => shareOf(buckets, 'sweep')).toBeGreaterThan(0.1);
  await watch(() => lab.panel('Disk bands').innerText()).toMatch(/Cleaning band \d+, step 1 of 4/);
  expect(await shareOf(buckets, 'empty')).toBeLessThan(0.1);
  await watch(() => shareOf(bands, 'sweep')).toBeGreaterThan(0);
  for (const name of ['Workload', 'Cache buckets', 'Btree', 'Journal', 'Disk bands']) {
    await expect(lab.panel(name).getByRole('list', { name: 'Legend' })).toBeInViewport({ ratio: 1 });
  }
  expect(
    await page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]),
  ).toEqual([1366, 768]);
  await page.getByRole('slider', { name: 'Timeline' }).press('Home');
  await expect.poll(() => shareOf(buckets, 'empty')).toBeGreaterThan(0.7); // the rest is the gaps between buckets
});

test('pause holds the run, and step takes one request', async ({ lab, page }) => {
  await page.getByLabel('Explain').uncheck();
  await lab.pause();
  for (const topic of await lab.panel('Events').getByRole('button', { pressed: true }).allInnerTexts())
    await lab.button(topic).click();
  const before = await lab.requestsDone();
  await page.waitForTimeout(300);
  await lab.button('Step').click();
  await expect.poll(lab.requestsDone).toBe(before + 1);
  await expect(lab.panel('Workload')).toContainText(/A (read|write) of 8 KiB at sector/);
});

test('a leaf opens into its bsets, and a key leads to its bucket and its band', async ({ lab, page }) => {
  await lab.goTo(16000);
  const inspector = lab.panel('Inspector');
  const liveKey = inspector.getByRole('button', { name: /dirty|clean/ }).first();
  const bands = page.getByRole('img', { name: /disk’s bands/ });
  const unlit = await shareOf(bands, 'empty');

  await page
    .getByRole('button', { name: /^Leaf in bucket/ })
    .first()
    .click();
  await expect(inspector).toContainText(/Bset 1 of \d+/);
  const deadKey = inspector.locator('[data-dead=true] > span').first();
  await inspector.getByRole('list', { name: 'Keys' }).hover({ position: { x: 20, y: 20 } });
  await expect(async () => {
    await page.mouse.wheel(0, 120);
    await expect(deadKey).toHaveCSS('text-decoration-line', 'line-through', { timeout: 100 });
  }).toPass({ intervals: [0], timeout: 30_000 });
  await liveKey.click();
  await expect(inspector).toContainText(/(Dirty|Clean) key/);
  await expect.poll(() => shareOf(bands, 'empty')).toBeLessThan(unlit / 10);

  const sectors = (await lab.fact('Sectors').innerText()).split(' (')[0];
  await lab.fact('Data').getByRole('button').click();
  await inspector.getByRole('button', { name: sectors }).click();
  await lab.fact('On the disk').getByRole('button').click();
  await expect(inspector).toContainText(/Band \d+\..*keys in bcache for this band/);
});
