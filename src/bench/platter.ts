// How often the platter is drawn at slow speeds, against how often the screen can be.

import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { longestTaskMs, openScenario, scenarioFile, withPage } from './page.ts';

const SECONDS = 8;

function click(page: Page, name: string): Promise<void> {
  return page.getByRole('button', { name, exact: true }).click();
}

/** On a page that draws nothing. */
async function screenRate(page: Page): Promise<number> {
  return page.evaluate(async () => {
    const FRAMES = 120;
    const startMs = await new Promise(requestAnimationFrame);
    let endMs = startMs;
    for (let frame = 0; frame < FRAMES; frame++) endMs = await new Promise(requestAnimationFrame);
    return (1000 * FRAMES) / (endMs - startMs);
  });
}

/** Each drawing of the platter says again where its head is. */
async function measure(page: Page, name: string, screen: number): Promise<void> {
  const counter = await page
    .getByLabel('The platter, its arm and its head', { exact: true })
    .evaluateHandle((canvas) => {
      const counted = { draws: 0, startMs: performance.now() };
      new MutationObserver((changes) => (counted.draws += changes.length)).observe(canvas, {
        attributeFilter: ['data-head'],
      });
      return counted;
    });
  const longestMs = await longestTaskMs(page, () => page.waitForTimeout(1000 * SECONDS));
  const rate = await counter.evaluate(({ draws, startMs }) => (1000 * draws) / (performance.now() - startMs));
  const tasks = longestMs ? `longest task ${longestMs} ms` : 'no task over 50 ms';
  console.log(
    `The platter, ${name}: ${rate.toFixed(1)} frames a second of the screen’s ${screen.toFixed(1)}; ${tasks}`,
  );
}

export async function benchPlatter(folder: string): Promise<void> {
  await withPage(join(folder, 'platter'), async (page) => {
    const screen = await screenRate(page);
    await click(page, 'Enlarge Platter');
    for (const preset of ['exos-x24', 'seagate-archive-8tb']) {
      await openScenario(page, scenarioFile(preset, {}));
      await click(page, 'Follow the head');
      await page.waitForTimeout(1000);
      await measure(page, `${preset} at 0.005×`, screen);
    }
    await click(page, 'Shrink Platter');
    await measure(page, 'the same beside the bands', screen);

    await page.evaluate(() => (location.hash = 'welcome'));
    await click(page, 'With a persistent cache');
    await page.getByRole('button', { name: 'Let the drive clean' }).waitFor();
    await click(page, 'Overwrite a block');
    await click(page, 'Let the drive clean');
    await measure(page, 'a cleaning in slow motion', screen);
  });
}
