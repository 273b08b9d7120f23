// A trace under Node. The packed I/Os go to a temporary file, so memory does not grow with the trace.

import {
  closeSync,
  existsSync,
  fstatSync,
  ftruncateSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readSync,
  rmSync,
  statSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { NO_MEMBERS, PER_CPU_ENDING, type Choice } from '../adapters/unpack/choice.ts';
import { sliceOf, type Keep } from '../adapters/unpack/content.ts';
import { finish, TraceFiles, type PackedTraceOptions } from '../adapters/unpack/trace-files.ts';
import type { Steps } from '../adapters/unpack/byte-reader.ts';
import { InputError } from '../core/base/errors.ts';
import { compareNaturally } from '../core/base/text.ts';
import { MIB, plural } from '../core/base/units.ts';
import type { ByteSource } from '../core/media/byte-source.ts';
import { TRACE_BLOCK_BYTES, type BlockSink, type Trace } from '../core/workload/packed-trace.ts';
import { BadRow } from '../core/workload/traces/reading.ts';
import type { TraceResult } from '../core/workload/traces/survey.ts';
import { sourceOfDescriptor, writeAll } from './files.ts';
import { refuseReport } from './machine.ts';
import { noteInput } from './outputs.ts';
import { blameFile, Progress, warn, withFile } from './program.ts';

function openScratchFile(): number {
  const folder = mkdtempSync(join(tmpdir(), 'smrlab-'));
  const file = openSync(join(folder, 'trace'), 'w+');
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  // Where an open file can be removed, doing so now leaves nothing behind even if the process is killed.
  if (process.platform === 'win32') process.on('exit', () => (closeSync(file), remove()));
  else remove();
  return file;
}

/** The file is made when the first bytes come. */
function temporaryFile(): Keep {
  let [file, length] = [-1, 0];
  return (bytes) => {
    if (file < 0) file = openScratchFile();
    writeAll(file, bytes, length);
    length += bytes.length;
    return sliceOf(sourceOfDescriptor(file), length - bytes.length, bytes.length);
  };
}

/** A trace may have to be read twice, so a pipe is first copied to a file. */
function openSource(path: string): { name: string; source: ByteSource } {
  let file = path === '-' ? 0 : openSync(path, 'r');
  noteInput(path);
  if (!fstatSync(file).isFile()) {
    const [copy, chunk] = [openScratchFile(), new Uint8Array(MIB)];
    for (let length, at = 0; (length = readSync(file, chunk)) > 0; at += length)
      writeAll(copy, chunk.subarray(0, length), at);
    file = copy;
  }
  return { name: basename(path), source: sourceOfDescriptor(file) };
}

function perCpuFiles(prefix: string): string[] {
  const folder = dirname(prefix);
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names
    .filter((name) => PER_CPU_ENDING.test(name) && name.replace(PER_CPU_ENDING, '') === basename(prefix))
    .map((name) => join(folder, name));
}

/** As blkparse does, takes `sda` for sda.blktrace.0, sda.blktrace.1, …. A folder stands for its files. */
function expand(path: string): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  const paths = stats?.isDirectory()
    ? readdirSync(path)
        .filter((name) => !name.startsWith('.'))
        .map((name) => join(path, name))
    : stats
      ? []
      : perCpuFiles(path);
  return paths.length > 0 ? paths : [path];
}

/** Opens the files, and does some work on them while the progress is shown. */
async function withTraceFiles<Result>(
  given: string[],
  work: (files: TraceFiles) => Steps<Result>,
): Promise<Result> {
  const named = given.flatMap((path) => withFile(path, () => expand(path)));
  const paths = [...new Map(named.map((path) => [resolve(path), path])).values()].sort(compareNaturally);
  const prefix = PER_CPU_ENDING.test(paths[0]) && paths[0].replace(PER_CPU_ENDING, '');
  const others = prefix && paths.length === 1 ? perCpuFiles(prefix).length - 1 : 0;
  if (others > 0)
    warn(`${paths[0]} has ${plural(others, 'more per-CPU file')} beside it; give ${prefix} to merge them`);
  paths.forEach(refuseReport);
  const files = new TraceFiles(
    paths.map((path) => withFile(path, () => openSource(path))),
    temporaryFile(),
  );
  const progress = new Progress('Reading');
  try {
    return await finish(work(files), () => progress.show(files.share));
  } catch (error) {
    throw blameFile(
      given.join(', '),
      error instanceof BadRow
        ? new InputError(`${error.message}. --skip-bad-rows goes on past such rows`)
        : error,
    );
  } finally {
    progress.end();
  }
}

export function listMembers(given: string[]): Promise<Choice[]> {
  return withTraceFiles(given, function* (files) {
    const { archives } = yield* files.list();
    if (archives.length === 0) throw new InputError(NO_MEMBERS);
    return files.choices;
  });
}

/** Without a sink it is only counted. */
export function surveyTrace(
  given: string[],
  options: PackedTraceOptions,
  sink: BlockSink = { add() {}, clear() {} },
): Promise<TraceResult> {
  return withTraceFiles(given, (files) => files.read(options, sink));
}

export async function loadTrace(paths: string[], options: PackedTraceOptions): Promise<Trace> {
  const packed = openScratchFile();
  let length = 0;
  const { summary, footprint } = await surveyTrace(paths, options, {
    add(block) {
      writeAll(packed, new Uint8Array(block.buffer, 0, block.byteLength), length);
      length += block.byteLength;
    },
    clear: () => ftruncateSync(packed, (length = 0)),
  });
  function block(index: number): Float64Array {
    const ios = new Float64Array(TRACE_BLOCK_BYTES / Float64Array.BYTES_PER_ELEMENT);
    readSync(packed, ios, 0, TRACE_BLOCK_BYTES, index * TRACE_BLOCK_BYTES);
    return ios;
  }
  return { summary, footprint, block };
}
