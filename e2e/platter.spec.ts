import { Simulation } from '../src/core/run/simulation.ts';
import { presetScenario } from '../src/core/scenario/presets.ts';
import { expectAccessible } from './axe.ts';
import { shareOf } from './canvas.ts';
import { expect, labOf, test } from './lab.ts';
import { findLayoutFaults } from './layout-faults.ts';

const canvasOf = (page) => page.getByLabel('The platter, its arm and its head', { exact: true });

/** The track under the drawn head, if the picture has the head's colour there. */
function drawnTrack(page) {
  return canvasOf(page).evaluate((canvas) => {
    const [track, x, y] = (canvas.dataset.head || '-1,0,0').split(',').map(Number);
    const [red, green, blue] = canvas.getContext('2d').getImageData(x, y, 1, 1).data;
    const ink = parseInt(getComputedStyle(canvas).getPropertyValue('--ink').trim().slice(1), 16);
    return ((red << 16) | (green << 8) | blue) === ink ? track : null;
  });
}

function engineTrack(preset, requests) {
  const simulation = Simulation.create(presetScenario(preset));
  while (simulation.state.host.played < requests) simulation.step();
  return simulation.stack.disks[0].platter.state.head.track;
}

/** How often any canvas is drawn in the next 20 frames of the screen. */
function drawings(page) {
  return page.evaluate(async () => {
    const { prototype } = CanvasRenderingContext2D;
    const { clearRect } = prototype;
    let count = 0;
    prototype.clearRect = function (...box) {
      count++;
      clearRect.apply(this, box);
    };
    for (let frame = 0; frame < 20; frame++) await new Promise(requestAnimationFrame);
    prototype.clearRect = clearRect;
    return count;
  });
}

test.describe('with reduced motion', () => {
  test.use({ contextOptions: { reducedMotion: 'reduce' } });

  test('the drawn head is on the engine’s track, also after a rewind and a reload', async ({ page }) => {
    const lab = labOf(page);
    const preset = 'exos-x24';
    await page.goto(`/#scenario=${preset}`);
    await lab.button('Enlarge Platter').click();
    const tracks = new Set();
    for (const request of [300, 120, 121]) {
      await lab.goTo(request);
      tracks.add(engineTrack(preset, request));
      await expect.poll(() => drawnTrack(page)).toBe(engineTrack(preset, request));
    }
    expect(tracks.size).toBe(3);
    await expect(page.getByTestId('save-status')).toHaveText('Saved');
    await page.reload();
    await expect.poll(() => drawnTrack(page)).toBe(engineTrack(preset, 121));
  });

  test('on a first visit an overwrite destroys data as the head passes, but not on a conventional disk', async ({
    page,
  }) => {
    const lab = labOf(page);
    const canvas = canvasOf(page);
    await page.goto('/');
    await expect(lab.panel('Platter')).toContainText('The head rests');
    await expect(page.getByRole('region')).toHaveCount(1);
    expect(await drawings(page)).toBe(0);

    await page.getByLabel('Beside a conventional disk').check();
    await lab.button('Overwrite a block').click();
    await expect(lab.panel('Platter')).toContainText('In writing 1 KiB it has also wiped 2 KiB');
    await expect(lab.panel('Platter')).toContainText('The tracks lie apart');
    expect(await shareOf(canvas, 'destroyed')).toBeGreaterThan(0);
    expect(await shareOf(page.getByRole('img', { name: /conventional platter/ }), 'destroyed')).toBe(0);
    await page.getByLabel('Slow motion').fill('100');
    await expect.poll(() => shareOf(canvas, 'destroyed')).toBe(0);

    await canvas.focus();
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('r');
    await expect(lab.panel('Platter')).toContainText('was destroyed by a write to an earlier track');
    await expectAccessible(page, 'the first screen');
    await page.setViewportSize({ width: 390, height: 844 });
    expect(await page.evaluate(findLayoutFaults)).toEqual([]);
  });

  test('a cleaning takes a band through the buffer', async ({ page }) => {
    const lab = labOf(page);
    await page.goto('/');
    await lab.button('With a persistent cache').click();
    await expect(lab.button('Let the drive clean')).toBeDisabled();
    await lab.button('Overwrite a block').click();
    await lab.button('Let the drive clean').click();
    await expect(lab.panel('Platter')).toContainText('The new data is at home');
    const clean = await shareOf(canvasOf(page), 'clean');
    expect(await shareOf(canvasOf(page), 'dirty')).toBe(0);
    await page.getByLabel('Slow motion').fill('480');
    await expect(lab.panel('Platter')).toContainText('It saves a copy of the buffer');
    expect(await shareOf(canvasOf(page), 'dirty')).toBeGreaterThan(0);
    expect(await shareOf(canvasOf(page), 'clean')).toBeGreaterThan(1.5 * clean);
  });

  test('the lab is one click from the first screen, and is where a second visit begins', async ({ page }) => {
    const lab = labOf(page);
    await page.goto('/');
    await lab.button('Open the full lab').click();
    await expect(lab.projectButton).toContainText('bcache-smr');
    await page.evaluate(() => localStorage.clear()); // a project is enough
    await page.reload();
    await expect(lab.panel('Cache buckets')).toBeVisible();
    await expect(canvasOf(page)).toBeInViewport({ ratio: 1 });
  });

  test('a latency log that is dropped on the first screen lies over the lab’s charts', async ({ page }) => {
    const lab = labOf(page);
    await page.goto('/');
    await expect(lab.button('Overwrite a block')).toBeEnabled();
    await lab.drop(
      'mine_lat.1.log',
      Array.from({ length: 50 }, (_, i) => `${10 * i}, 8000000, 0, 4096\n`).join(''),
    );
    await expect(lab.panel('Charts')).toContainText('mine_lat.1.log');
  });
});

test('the platter is drawn while the head is followed, and not at all once that is paused', async ({
  page,
}) => {
  const lab = labOf(page);
  await page.goto('/#scenario=exos-x24');
  await lab.button('Enlarge Platter').click();
  await expect(lab.panel('Platter')).toContainText('too fast to follow');
  await lab.button('Follow the head').click();
  await expect(lab.panel('Platter')).toContainText(/goes before \d+ older command/);
  expect(await drawings(page)).toBeGreaterThanOrEqual(19);
  await lab.pause();
  await expect.poll(() => drawings(page)).toBe(0);
});
