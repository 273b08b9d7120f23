// The speed and memory of runs: against fio replaying the same iolog into nothing, and against each other.

import { join } from 'node:path';
import { formatBytes } from '../core/base/units.ts';
import { openScenario, scenarioFile, withPage } from './page.ts';
import { replayInBoth, simulate, writeIolog, type Measured } from './replay.ts';
import { CACHED, LOG, POOL, SMALL_POOL, type Settings } from './workloads.ts';

async function thrice<Result>(measure: () => Promise<Result>): Promise<Result[]> {
  return [await measure(), await measure(), await measure()];
}

function median<Result extends { seconds: number }>(results: Result[]): Result {
  return results.toSorted((a, b) => a.seconds - b.seconds)[results.length >> 1];
}

function ratio(a: number, b: number): string {
  return (a / b).toFixed(2);
}

async function generated(preset: string, settings: Settings): Promise<Measured> {
  return median(await thrice(() => simulate(preset, settings)));
}

async function againstFio(folder: string, preset: string, settings: Settings): Promise<void> {
  const path = join(folder, `${preset}.iolog`);
  await writeIolog(path, preset, settings);
  const pairs = await thrice(() => replayInBoth(path, preset, settings));
  const [own, fio] = [median(pairs.map(({ own }) => own)), median(pairs.map(({ fio }) => fio))];
  console.log(
    `${preset}, from the iolog: ${own.seconds.toFixed(1)} s and ${formatBytes(own.bytes)}, which is ${ratio(own.seconds, fio.seconds)} times fio’s ${fio.seconds.toFixed(2)} s`,
  );
}

export async function benchFio(folder: string): Promise<void> {
  await againstFio(folder, 'bcache-smr', CACHED);
  await againstFio(folder, 'smr-log', LOG);
}

/** The growth is timed on a smaller pool. It is filled and overwritten once first, and the time of that is taken off. */
export async function benchPool(folder: string): Promise<void> {
  await againstFio(folder, 'pool', POOL);
  const secondsFor = async (requests: number): Promise<number> =>
    (await generated('pool', { ...POOL, ...SMALL_POOL, 'workload.requests': 50_000 + requests })).seconds;
  const [full, fewer, more] = [await secondsFor(0), await secondsFor(100_000), await secondsFor(1_000_000)];
  console.log(`Ten times 100,000 writes to a full pool: ${ratio(more - full, fewer - full)} times the time`);
}

/** From loading the page, as the command line's time is from starting its process. */
function runInPage(profile: string): Promise<{ seconds: number }> {
  const file = scenarioFile('bcache-smr', CACHED);
  return withPage(profile, async (page) => {
    const startMs = performance.now();
    await page.reload();
    await openScenario(page, file);
    await page.getByLabel('Speed').press('End');
    await page.locator('[data-fact="State hash"]').waitFor({ timeout: 0 });
    return { seconds: (performance.now() - startMs) / 1000 };
  });
}

/** Here both sides of each ratio take their requests from the generator. */
export async function benchSpeed(folder: string): Promise<void> {
  const short = { ...CACHED, 'workload.requests': 200_000 };
  const tenth = await generated('bcache-smr', short);
  const cached = await generated('bcache-smr', CACHED);
  const tenfold = await generated('bcache-smr', { ...CACHED, 'workload.requests': 20_000_000 });
  console.log(
    `bcache-smr, from the generator: ${cached.seconds.toFixed(1)} s and ${formatBytes(cached.bytes)}`,
  );
  for (const [from, fewer, more] of [
    ['2 million', cached, tenfold],
    ['200,000', tenth, cached],
  ] as const)
    console.log(
      `Ten times ${from} requests: ${ratio(more.seconds, fewer.seconds)} times the time, ${ratio(more.bytes, fewer.bytes)} times the memory`,
    );
  // Both caches stay nearly empty. A 1 GiB cache would also write data back, which these are spared.
  const fewBuckets = await generated('bcache-smr', { ...short, 'cache.size': '10G' });
  const manyBuckets = await generated('bcache-smr', { ...short, 'cache.size': '100G' });
  const fewBands = await generated('smr-log', LOG);
  const manyBands = await generated('smr-log', { ...LOG, 'disk.band_size': '24k' });
  console.log(
    `Ten times the buckets: ${ratio(manyBuckets.seconds, fewBuckets.seconds)} times the time; 10.7 times the bands: ${ratio(manyBands.seconds, fewBands.seconds)}`,
  );
  let profiles = 0;
  const inPage = median(await thrice(() => runInPage(join(folder, `speed-${++profiles}`))));
  console.log(`In the page: ${ratio(inPage.seconds, cached.seconds)} times the command line’s time`);
}
