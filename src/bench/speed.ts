// The command line's speed and memory, against fio replaying the same iolog into nothing.

import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { writeFileSync } from 'node:fs';
import { formatBytes } from '../core/base/units.ts';
import { peakBytesDuring } from './memory.ts';
import { SMRLAB } from './page.ts';

type Settings = Record<string, string | number>;

const CACHED: Settings = {
  'volume.size': '4G',
  'cache.size': '1G',
  'cache.bucket_size': '512k',
  'workload.request_size': '4k',
  'workload.read_percent': 30,
  'workload.hot_space_percent': 20,
  'workload.requests': 2_000_000,
};
const LOG: Settings = {
  'volume.size': '900M',
  'disk.band_size': '256k',
  'workload.requests': 1_400_000 - 230_400,
};

const flagsOf = (settings: Settings): string[] =>
  Object.entries(settings).flatMap(([path, value]) => ['--set', `${path}=${value}`]);

async function run(program: string, args: string[]): Promise<{ seconds: number; output: Buffer }> {
  const startMs = performance.now();
  const { stdout } = await promisify(execFile)(program, args, { encoding: 'buffer', maxBuffer: 1 << 30 });
  return { seconds: (performance.now() - startMs) / 1000, output: stdout };
}

async function simulate(preset: string, settings: Settings): Promise<{ seconds: number; bytes: number }> {
  const args = [SMRLAB, 'run', preset, ...flagsOf(settings)];
  let seconds = 0;
  const bytes = await peakBytesDuring(
    args.join('\0'),
    async () => ({ seconds } = await run(process.execPath, args)),
  );
  return { seconds, bytes };
}

async function againstFio(
  folder: string,
  preset: string,
  settings: Settings,
): Promise<{ seconds: number; bytes: number }> {
  const path = join(folder, `${preset}.iolog`);
  writeFileSync(path, (await run(process.execPath, [SMRLAB, 'iolog', preset, ...flagsOf(settings)])).output);
  const fio = await run('fio', [
    '--name=n',
    '--ioengine=null',
    `--read_iolog=${path}`,
    '--replay_no_stall=1',
  ]);
  const own = await simulate(preset, settings);
  console.log(
    `${preset}: ${own.seconds.toFixed(1)} s and ${formatBytes(own.bytes)}, which is ${(own.seconds / fio.seconds).toFixed(1)} times fio’s ${fio.seconds.toFixed(2)} s`,
  );
  return own;
}

export async function benchSpeed(folder: string): Promise<void> {
  const cached = await againstFio(folder, 'bcache-smr', CACHED);
  await againstFio(folder, 'smr-log', LOG);
  const tenth = await simulate('bcache-smr', { ...CACHED, 'workload.requests': 200_000 });
  console.log(
    `Ten times the requests: ${(cached.seconds / tenth.seconds).toFixed(1)} times the time, ${(cached.bytes / tenth.bytes).toFixed(2)} times the memory`,
  );
}
