import { expectAccessible } from './axe.ts';
import { expect, test } from './lab.ts';

test.use({ contextOptions: { reducedMotion: 'reduce' } });

async function look(lab, views) {
  for (const view of views) {
    await lab.button(view).click();
    await lab.page.waitForLoadState('networkidle');
    await expectAccessible(lab.page, view);
    const dialog = lab.page.getByRole('dialog');
    for (const tab of (await dialog.getByRole('tab').all()).slice(1)) {
      await tab.click();
      await expectAccessible(lab.page, await tab.innerText());
    }
    if (await dialog.isVisible()) await lab.page.keyboard.press('Escape');
  }
}

test('with reduced motion nothing plays by itself, and axe finds no serious fault in the tools @slow', async ({
  lab,
}) => {
  await expect(lab.button('Play')).toBeVisible();
  expect(await lab.requestsDone()).toBe(0);
  await lab.type('play 500');
  await look(lab, [
    'Setup',
    'Devices',
    'sysfs',
    'Console',
    'Debug',
    'Policy',
    'Cut power',
    'Compare',
    'Sweep',
  ]);
});

test('nor in the dialogs @slow', async ({ lab, page }) => {
  test.slow();
  await lab.type('play 100');
  await look(lab, ['Lessons', 'Workloads', 'Export', 'EDI', 'As a table: A map of the disk’s bands']);
  await lab.projectButton.click();
  await expectAccessible(page, 'Projects');
  await page.keyboard.press('Escape');
  await lab.drop('a.csv', 'time_us,op,offset_bytes,size_bytes\n0,W,0,4096\n9,R,0,4096\n');
  await expect(page.getByRole('img', { name: /Address/ })).toBeVisible();
  await expectAccessible(page, 'A trace’s preview');
});

test('nor in ShingledFS, the pool or a lesson @slow', async ({ lab, page }) => {
  for (const [scenario, tab] of [
    ['shingledfs', 'Coherence'],
    ['pool', 'Devices'],
  ]) {
    await lab.startScenario(scenario);
    await lab.type('play 50');
    await look(lab, [tab]);
  }
  await page.goto('/#lesson=shingles&step=4');
  await page.getByRole('button', { name: /It all stays/ }).click();
  await expect(lab.panel('Lesson')).toContainText('in red');
  await expectAccessible(page, 'A lesson');
});

test('a bucket is selected by keyboard alone, through its map’s table', async ({ lab, page }) => {
  await lab.button('As a table: A map of the cache’s buckets').focus();
  await page.keyboard.press('Enter');
  await expect(page.getByRole('row')).toHaveCount(1025);
  for (const key of ['Tab', 'Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  await expect(lab.panel('Inspector')).toContainText('Bucket 1');
});

test('on a tablet, upright or not, nothing lies beyond the screen’s side', async ({ lab, page }) => {
  await lab.button('Setup').click();
  for (const [width, height] of [
    [1024, 768],
    [768, 1024],
  ]) {
    await page.setViewportSize({ width, height });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    await expect(lab.panel('Events')).toBeInViewport({ ratio: 1 });
  }
});
