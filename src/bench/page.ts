import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chromium, type Page } from '@playwright/test';
import { existsSync } from 'node:fs';
import { findChromium } from '../setup/find-program.js';
import { flagsOf, SMRLAB, type Settings } from './workloads.ts';

/** Any free one at first. It then stays, because projects are stored by origin. */
let port = '0';

/** The built page, paused, in a browser that keeps its profile in that folder. A private window would keep IndexedDB in memory. */
export async function withPage<T>(profile: string, use: (page: Page) => Promise<T>): Promise<T> {
  const isFirstVisit = !existsSync(profile);
  const server = spawn(process.execPath, [SMRLAB, 'serve', '--port', port]);
  try {
    const [address] = /http\S+/.exec(String(await once(server.stdout, 'data'))) ?? [''];
    ({ port } = new URL(address));
    const browser = await chromium.launchPersistentContext(profile, {
      executablePath: findChromium(),
      viewport: { width: 1366, height: 768 },
    });
    try {
      const page = await browser.newPage();
      await page.goto(`${address}#lab`);
      await page.getByTestId('requests-done').waitFor();
      if (isFirstVisit) await page.getByRole('button', { name: 'Pause' }).click();
      return await use(page);
    } finally {
      await browser.close();
    }
  } finally {
    server.kill();
    await once(server, 'exit');
  }
}

export function scenarioFile(preset: string, settings: Settings): Buffer {
  return execFileSync(process.execPath, [SMRLAB, 'settings', preset, ...flagsOf(settings), '--json']);
}

let scenarios = 0;

/** As a new project, which plays at once. */
export async function openScenario(page: Page, buffer: Buffer): Promise<void> {
  const name = `scenario${++scenarios}.json`;
  await page.locator('input[type=file]').first().setInputFiles({ name, mimeType: '', buffer });
  await page
    .getByRole('button', { name: /^Projects/ })
    .getByText(name)
    .waitFor();
}

/** The longest task on the page's main thread while the work goes on; 0 if none took over 50 ms. */
export async function longestTaskMs(page: Page, work: () => Promise<unknown>): Promise<number> {
  const longest = await page.evaluateHandle(() => {
    const result = { ms: 0 };
    new PerformanceObserver((list) =>
      list.getEntries().forEach(({ duration }) => (result.ms = Math.max(result.ms, duration))),
    ).observe({ type: 'longtask' });
    return result;
  });
  await work();
  return longest.evaluate(({ ms }) => ms);
}
