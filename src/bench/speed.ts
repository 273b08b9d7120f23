// The speed and memory of runs, against fio replaying the same iolog into nothing, and against each other.

import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { writeFileSync } from 'node:fs';
import { formatBytes } from '../core/base/units.ts';
import { peakBytesDuring } from './memory.ts';
import { openScenario, SMRLAB, withPage } from './page.ts';
import { CACHED, flagsOf, LOG, type Settings } from './workloads.ts';

async function run(program: string, args: string[]): Promise<{ seconds: number; output: Buffer }> {
  const startMs = performance.now();
  const { stdout } = await promisify(execFile)(program, args, { encoding: 'buffer', maxBuffer: 1 << 30 });
  return { seconds: (performance.now() - startMs) / 1000, output: stdout };
}

async function simulate(preset: string, settings: Settings): Promise<{ seconds: number; bytes: number }> {
  const args = [SMRLAB, 'run', preset, ...flagsOf(settings)];
  let seconds = 0;
  const bytes = await peakBytesDuring(
    [args.join('\0')],
    async () => ({ seconds } = await run(process.execPath, args)),
  );
  return { seconds, bytes };
}

/** The middle one of three runs. */
async function medianOf<Result extends { seconds: number }>(measure: () => Promise<Result>): Promise<Result> {
  return [await measure(), await measure(), await measure()].sort((a, b) => a.seconds - b.seconds)[1];
}

async function againstFio(
  folder: string,
  preset: string,
  settings: Settings,
): Promise<{ seconds: number; bytes: number }> {
  const path = join(folder, `${preset}.iolog`);
  writeFileSync(path, (await run(process.execPath, [SMRLAB, 'iolog', preset, ...flagsOf(settings)])).output);
  const args = ['--name=n', '--ioengine=null', `--read_iolog=${path}`, '--replay_no_stall=1'];
  const fio = await medianOf(() => run('fio', args));
  const own = await medianOf(() => simulate(preset, settings));
  console.log(
    `${preset}: ${own.seconds.toFixed(1)} s and ${formatBytes(own.bytes)}, which is ${(own.seconds / fio.seconds).toFixed(1)} times fio’s ${fio.seconds.toFixed(2)} s`,
  );
  return own;
}

async function secondsInPage(folder: string): Promise<number> {
  return withPage(join(folder, 'speed'), async (page) => {
    await openScenario(page, 'bcache-smr', CACHED);
    const startMs = performance.now();
    await page.getByLabel('Speed').press('End');
    await page.locator('[data-fact="State hash"]').waitFor({ timeout: 0 });
    return (performance.now() - startMs) / 1000;
  });
}

export async function benchSpeed(folder: string): Promise<void> {
  const cached = await againstFio(folder, 'bcache-smr', CACHED);
  const log = await againstFio(folder, 'smr-log', LOG);
  const tenth = await simulate('bcache-smr', { ...CACHED, 'workload.requests': 200_000 });
  const tenfold = await simulate('bcache-smr', { ...CACHED, 'workload.requests': 20_000_000 });
  for (const [from, fewer, more] of [
    ['2 million', cached, tenfold],
    ['200,000', tenth, cached],
  ] as const)
    console.log(
      `Ten times ${from} requests: ${(more.seconds / fewer.seconds).toFixed(1)} times the time, ${(more.bytes / fewer.bytes).toFixed(2)} times the memory`,
    );
  const buckets = await simulate('bcache-smr', {
    ...CACHED,
    'workload.requests': 200_000,
    'cache.size': '10G',
  });
  const bands = await simulate('smr-log', { ...LOG, 'disk.band_size': '24k' });
  console.log(
    `Ten times the buckets: ${(buckets.seconds / tenth.seconds).toFixed(2)} times the time; 10.7 times the bands: ${(bands.seconds / log.seconds).toFixed(2)}`,
  );
  console.log(
    `In the page: ${((await secondsInPage(folder)) / cached.seconds).toFixed(2)} times the command line’s time`,
  );
}
