// A job with read_iolog. A short log becomes a stream's list, so it can play beside other jobs. A long one is a trace.

import { InputError, quote } from '../../base/errors.ts';
import { decodeText } from '../../base/text.ts';
import { formatCount, KIB, SECTOR_BYTES } from '../../base/units.ts';
import { IO_FIELDS, partsOfHeader } from '../packed-trace.ts';
import { MAX_LISTED, type ListedRequest } from '../phases/request-list.ts';
import { TraceReader } from '../traces/trace-reader.ts';
import type { JobOptions } from './job-options.ts';
import type { GivenFile } from './job-sources.ts';

export interface Log {
  /** Each one's `volume` is a place among the `files`. */
  requests: ListedRequest[];
  files: string[];
  isBlktrace: boolean;
  /** What its reader assumed or left out. */
  notes: string[];
}

const CHUNK_BYTES = 64 * KIB;
const FIO_NAMES = { read: 'read', write: 'write', discard: 'trim', flush: 'sync' };

/** fio plays a log once from start to end, whatever these say. */
const WITHOUT_EFFECT = ['loops', 'time_based', 'number_ios', 'io_size', 'offset', 'verify', 'zonemode'];
const ONLY_FOR_SHORT_LOGS = [
  'replay_redirect',
  'replay_scale',
  'replay_align',
  'replay_skip',
  'rate',
  'rate_iops',
  'runtime',
  'thinktime',
  'startdelay',
];

/** Its start is checked first, so that no message repeats a file that is no log. */
function checkIsLog(name: string, source: GivenFile): boolean {
  const start = source.read(0, Math.min(source.sizeBytes, 256));
  const hasMagic = (bytes: Uint8Array): boolean => decodeText(bytes) === 'eat';
  const isBlktrace = hasMagic(start.subarray(0, 3)) || hasMagic(start.slice(1, 4).reverse());
  if (isBlktrace || /^\s*fio\s+version\s+[23]\s+iolog/i.test(decodeText(start))) return isBlktrace;
  throw new InputError(
    `read_iolog: ${quote(name)} is neither a fio iolog of version 2 or 3 nor a binary blktrace`,
  );
}

/** Null if it is too long for a list. */
export function readLog(name: string, source: GivenFile): Log | null {
  const isBlktrace = checkIsLog(name, source);
  function* chunks(): Generator<Uint8Array> {
    for (let at = 0; at < source.sizeBytes; at += CHUNK_BYTES)
      yield source.read(at, Math.min(CHUNK_BYTES, source.sizeBytes - at));
  }
  const requests: ListedRequest[] = [];
  function add(block: Float64Array): void {
    for (let at = 0; at < block.length; at += IO_FIELDS) {
      const { operation, device: volume, zoneCommand = 'reset' } = partsOfHeader(block[at]);
      const [offset, bytes] = [block[at + 1] * SECTOR_BYTES, block[at + 2] * SECTOR_BYTES];
      if (operation === 'flush' || (bytes > 0 && (zoneCommand === 'reset' || zoneCommand === 'append')))
        requests.push({ operation, volume, offset, bytes, timeUs: block[at + 3] });
    }
  }
  const steps = new TraceReader([{ name, chunks }], {}, { add, clear: () => (requests.length = 0) }).read();
  try {
    for (let step = steps.next(); requests.length <= MAX_LISTED; step = steps.next())
      if (step.done)
        return {
          requests,
          files: step.value.summary.deviceList.map((device) => device.name),
          isBlktrace,
          notes: step.value.summary.notes,
        };
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`read_iolog: ${quote(name)}: ${error.message}`)
      : error;
  }
  return null;
}

function warnOfIdle(options: JobOptions, names: string[], cause: string): void {
  const idle = names.filter((name) => options.isOn(name));
  if (idle.length > 0) options.warn(`${cause}: ${idle.join(', ')}`);
}

/** The factor on the log's times. */
export function timeScaleOf(options: JobOptions): number {
  warnOfIdle(options, WITHOUT_EFFECT, 'the log is played once as it stands, so these have no effect');
  return options.isOn('replay_no_stall') ? 0 : 100 / (options.number('replay_time_scale') || 100);
}

export function warnOfLongLog(options: JobOptions): void {
  const cause = `a log of more than ${formatCount(MAX_LISTED)} requests is played as a trace, without these options`;
  warnOfIdle(options, ONLY_FOR_SHORT_LOGS, cause);
}

/** The log as the job's options change it. */
export function replayed(options: JobOptions, { requests, files, isBlktrace, notes }: Log): Log {
  const [scale, align] = [options.number('replay_scale') || 1, options.number('replay_align') || 1];
  const [timeScale, redirect] = [timeScaleOf(options), options.last('replay_redirect')?.value];
  for (const note of notes) options.warn(`read_iolog: ${note.replace(/\.$/, '')}`);
  const skipped = options.read(['replay_skip'], (value) => value.split(/[,:]/)) ?? [];
  if (skipped.length > 0 && !isBlktrace)
    options.warn('as in fio 3.33, replay_skip counts only for a blktrace');
  const kept = requests.filter(({ operation }) => !isBlktrace || !skipped.includes(FIO_NAMES[operation]));
  if (kept.every(({ bytes }) => bytes === 0))
    options.refuse('read_iolog', 'the log has no read, write or trim to play');
  return {
    isBlktrace,
    notes,
    files: redirect ? [redirect] : isBlktrace ? files.map((device) => `/dev/block/${device}`) : files,
    requests: kept.map((request) => ({
      ...request,
      volume: redirect ? 0 : request.volume,
      offset: Math.floor(request.offset / scale / align) * align,
      timeUs: request.timeUs * timeScale,
    })),
  };
}
