// fio and SMR Lab replaying one iolog. Each is a whole process that reads and parses the file, and ignores its timestamps.

import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { peakBytesDuring } from './memory.ts';
import { flagsOf, SMRLAB, type Settings } from './workloads.ts';

export interface Measured {
  seconds: number;
  /** Its memory at the peak. */
  bytes: number;
  /** What the process says that it did. */
  counts: { reads: number; writes: number; bytesRead: number; bytesWritten: number };
}

type FioReport = { jobs: Record<'read' | 'write', { total_ios: number; io_bytes: number }>[] };

async function outputOf(program: string, args: string[]): Promise<string> {
  return (await promisify(execFile)(program, args, { maxBuffer: 1 << 30 })).stdout;
}

/** Watching a process's memory takes some time too, so every process is watched. */
async function measure(
  program: string,
  args: string[],
  countsOf: (output: string) => Measured['counts'],
): Promise<Measured> {
  let [seconds, output] = [0, ''];
  const bytes = await peakBytesDuring([args.join('\0')], async () => {
    const startMs = performance.now();
    output = await outputOf(program, args);
    seconds = (performance.now() - startMs) / 1000;
  });
  return { seconds, bytes, counts: countsOf(output) };
}

/** Without further flags the requests come from the generator. */
export function simulate(preset: string, settings: Settings, ...flags: string[]): Promise<Measured> {
  return measure(
    process.execPath,
    [SMRLAB, 'run', preset, ...flagsOf(settings), ...flags, '--json'],
    (output) => {
      const { reads, writes, bytesRead, bytesWritten } = JSON.parse(output) as Measured['counts'];
      return { reads, writes, bytesRead, bytesWritten };
    },
  );
}

export async function writeIolog(path: string, preset: string, settings: Settings): Promise<void> {
  writeFileSync(path, await outputOf(process.execPath, [SMRLAB, 'iolog', preset, ...flagsOf(settings)]));
}

/** One after the other. It throws unless both did the same work. */
export async function replayInBoth(
  path: string,
  preset: string,
  settings: Settings,
): Promise<{ fio: Measured; own: Measured }> {
  const fio = await measure(
    'fio',
    ['--name=n', '--ioengine=null', `--read_iolog=${path}`, '--replay_no_stall=1', '--output-format=json'],
    (output) => {
      const [{ read, write }] = (JSON.parse(output.slice(output.indexOf('{'))) as FioReport).jobs;
      return {
        reads: read.total_ios,
        writes: write.total_ios,
        bytesRead: read.io_bytes,
        bytesWritten: write.io_bytes,
      };
    },
  );
  const own = await simulate(preset, settings, '--trace', path, '--think-time', '0');
  const [fioCounts, ownCounts] = [JSON.stringify(fio.counts), JSON.stringify(own.counts)];
  if (fioCounts !== ownCounts) throw new Error(`fio replayed ${fioCounts}, but SMR Lab ${ownCounts}.`);
  return { fio, own };
}
