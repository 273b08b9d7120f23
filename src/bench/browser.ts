// The page's size, memory and smoothness.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';
import { formatBytes, KIB } from '../core/base/units.ts';
import { peakBytesDuring } from './memory.ts';
import { longestTaskMs, openScenario, scenarioFile, withPage } from './page.ts';

const FIRST_LOAD_TARGET_BYTES = 450 * KIB;
const SLIDER_AT_REAL_TIME = 9;
const BIG_DISK = 'seagate-archive-5tb';

function saved(page: Page): Promise<void> {
  return page.getByTestId('save-status').getByText('Saved', { exact: true }).waitFor({ timeout: 600_000 });
}

/** The scripts that arrive before the first run is shown, and the files that the page then fetches in the background. */
async function firstLoad(page: Page): Promise<void> {
  const arrivalsMs = new Map<string, number>();
  page.on('requestfinished', (request) => {
    const [{ pathname }, { startTime, responseEnd }] = [new URL(request.url()), request.timing()];
    if (/^\/(assets\/.*\.js$|traces\/)/.test(pathname) && !arrivalsMs.has(pathname))
      arrivalsMs.set(pathname, startTime + responseEnd);
  });
  await page.reload();
  await page.waitForFunction(() => performance.getEntriesByName('all-parts-loaded').length > 0);
  const shownMs = await page.evaluate(
    () => performance.timeOrigin + performance.getEntriesByName('first-run-shown')[0].startTime,
  );
  const [first, later] = [true, false].map((isFirst) => {
    const sizes = [...arrivalsMs]
      .filter(([, ms]) => ms < shownMs === isFirst)
      .map(([path]) => gzipSync(readFileSync(join('dist/app', path))).length);
    return `${formatBytes(sizes.reduce((a, b) => a + b, 0))} in ${sizes.length} files`;
  });
  console.log(
    `First load, gzipped: ${first} of script, against a target of ${formatBytes(FIRST_LOAD_TARGET_BYTES)}; then ${later} in the background`,
  );
}

/** In a browser that has just started, and finds it as its last project. */
async function emptyDisk(profile: string): Promise<void> {
  await withPage(profile, async (page) => {
    await openScenario(page, scenarioFile(BIG_DISK, { 'workload.requests': 0 }));
    await saved(page);
  });
  let stored = 0;
  const bytes = await peakBytesDuring(
    [profile, '--type=renderer'],
    () =>
      withPage(profile, async (page) => {
        await page.getByText('None: use the console').waitFor();
        await page.waitForTimeout(1000);
        stored = await page.evaluate(async () => {
          const estimate = (await navigator.storage.estimate()) as { usageDetails: { indexedDB: number } };
          return estimate.usageDetails.indexedDB;
        });
      }),
    Math.max,
  );
  console.log(
    `An empty 5 TB disk: ${formatBytes(bytes)} in the page’s process, ${formatBytes(stored)} stored`,
  );
}

async function smoothness(page: Page): Promise<void> {
  await openScenario(
    page,
    scenarioFile(BIG_DISK, {
      'cache.enabled': 1,
      'cache.size': '4G',
      'workload.requests': 50_000_000,
    }),
  );
  await page.getByText('65,536 buckets').first().waitFor();
  await page.getByRole('button', { name: 'sysfs' }).click();
  const fills = await page.evaluateHandle(() => {
    const [counter, { prototype }] = [{ count: 0 }, CanvasRenderingContext2D];
    prototype.fillRect = new Proxy(Reflect.get(prototype, 'fillRect'), {
      apply: (fill, context, args): void => (counter.count++, void Reflect.apply(fill, context, args)),
    });
    return counter;
  });
  const takeFills = (): Promise<number> =>
    fills.evaluate((counter) => [counter.count, (counter.count = 0)][0]);
  const longestTask = async (): Promise<string> => {
    const ms = await longestTaskMs(page, () => page.waitForTimeout(10_000));
    return ms ? `longest task ${ms} ms` : 'no task over 50 ms';
  };
  await page.getByLabel('Speed').fill(String(SLIDER_AT_REAL_TIME));
  await page.waitForTimeout(1000);
  const inRealTime = await longestTask();
  await page.getByLabel('Speed').press('End');
  const atFullSpeed = await longestTask();
  await page.getByRole('button', { name: 'Pause' }).click();
  await saved(page);
  const playing = await takeFills();
  await page.waitForTimeout(2000);
  console.log(
    `65,536 buckets and a 5 TB disk: ${inRealTime} at 1×, ${atFullSpeed} at full speed; ${playing} rectangles drawn while playing, ${await takeFills()} while paused`,
  );
}

export async function benchBrowser(folder: string): Promise<void> {
  await emptyDisk(join(folder, 'empty'));
  await withPage(join(folder, 'browser'), async (page) => {
    await firstLoad(page);
    await smoothness(page);
  });
}
