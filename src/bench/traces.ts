// Reading a trace of 1 GB against reading one of 100 MB, on the command line and in the page.

import { execFile } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { randomBelow, seedRandom } from '../core/base/random.ts';
import { formatBytes, formatCount } from '../core/base/units.ts';
import { peakBytesDuring } from './memory.ts';
import { longestTaskMs, withPage } from './page.ts';
import { SMRLAB } from './workloads.ts';

/** MSR rows at random over 64 GiB. Returns how many. */
function writeTrace(path: string, sizeBytes: number): number {
  const random = seedRandom(1, 1);
  let rows = 0;
  for (let written = 0; written < sizeBytes;) {
    const row = (): string =>
      `1281663${10_000_000_000 + 900 * rows++},web,0,${randomBelow(random, 3) ? 'Write' : 'Read'},${4096 * randomBelow(random, 1 << 24)},4096,1000\n`;
    const text = Array.from({ length: 10_000 }, row).join('');
    appendFileSync(path, text);
    written += text.length;
  }
  return rows;
}

async function measure(folder: string, sizeBytes: number): Promise<number[]> {
  const [path, profile] = [join(folder, `${sizeBytes}.csv`), join(folder, `profile-${sizeBytes}`)];
  const rows = formatCount(writeTrace(path, sizeBytes));
  const command = await peakBytesDuring([path], () =>
    promisify(execFile)(process.execPath, [SMRLAB, 'trace', path]),
  );
  return withPage(profile, async (page) => {
    const startMs = performance.now();
    let taskMs = 0;
    const load = async (): Promise<void> => {
      await page.locator('input[type=file]').first().setInputFiles(path);
      await page.locator('[data-count=Requests]', { hasText: rows }).waitFor({ timeout: 0 });
    };
    const browser = await peakBytesDuring([profile], async () => (taskMs = await longestTaskMs(page, load)));
    const seconds = (performance.now() - startMs) / 1000;
    await page.getByRole('button', { name: 'Play the trace' }).click();
    await page.getByText(`of ${rows}`).waitFor();
    console.log(
      `${sizeBytes / 1e6} MB, ${rows} rows: smrlab trace ${formatBytes(command)}; browser ${formatBytes(browser)}, ${seconds.toFixed(1)} s, longest task ${taskMs} ms`,
    );
    return [command, browser];
  });
}

export async function benchTraces(folder: string): Promise<void> {
  const [small, large] = [await measure(folder, 1e8), await measure(folder, 1e9)];
  const [command, browser] = large.map((bytes, i) => (bytes / small[i]).toFixed(2));
  console.log(
    `Peak memory for ten times the trace: ${command} times on the command line, ${browser} times in the browser`,
  );
}
