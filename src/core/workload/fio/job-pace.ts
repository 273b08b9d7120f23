// When a job sends: its queue, pauses, rates and flushes, and its place among the other jobs.

import { SECOND, spellDuration } from '../../base/units.ts';
import type { StreamSettings } from '../phases/phases.ts';
import { leastOf, type Mix } from './job-mix.ts';
import type { JobOptions } from './job-options.ts';
import { fioTime, middleOf } from './values.ts';

/** Sizes are in bytes. A time has its unit. */
export type StreamValues = Partial<Record<keyof StreamSettings, string | number | boolean>>;

/** With these engines a job has one request in flight, whatever its iodepth. psync is fio's default. */
const SYNCHRONOUS_ENGINES = ['sync', 'psync', 'vsync', 'pvsync', 'pvsync2', 'mmap', 'null', 'splice'];
const ENGINES_WITHOUT_DISK =
  'cpuio net netsplice rdma exec filecreate filestat filedelete dircreate dirstat dirdelete ftruncate falloc e4defrag'.split(
    ' ',
  );

function engineOf(options: JobOptions): string {
  return options.read(['ioengine'], (value) => value) ?? 'psync';
}

/** Null for a job that reads or writes a disk. */
export function whyIdle(options: JobOptions): string | null {
  const engine = engineOf(options);
  if (ENGINES_WITHOUT_DISK.includes(engine)) return `the engine ${engine} reads and writes no data on a disk`;
  return options.isOn('create_only') ? 'with create_only it only makes its files' : null;
}

export function depthOf(options: JobOptions): number {
  const [engine, depth] = [engineOf(options), options.number('iodepth') ?? 1];
  if (!SYNCHRONOUS_ENGINES.includes(engine)) return depth;
  if (depth > 1) options.warn(`iodepth is 1, as in fio, because the engine ${engine} is synchronous`);
  return 1;
}

/** fio's ramp_time comes on top of its runtime. */
export function runtimeOf(options: JobOptions): number {
  const runtime = options.time('runtime', SECOND) ?? 0;
  const ramp = options.time('ramp_time', SECOND) ?? 0;
  if (ramp > 0)
    options.warn(
      'what it sends during ramp_time is counted too; run.warmup leaves requests out of the report',
    );
  return runtime && runtime + ramp;
}

/** rate_iops counts each request as one of the smallest size. */
export function ratesOf(options: JobOptions, { shares, sizes }: Mix): StreamValues {
  const [rates, iops] = ['rate', 'rate_iops'].map((name) => options.triple(name, options.numberOf, 0));
  const [read_rate, write_rate, discard_rate] = shares.map((share, i) => {
    if (rates?.[i] && iops?.[i])
      options.refuse('rate_iops', 'fio takes either rate or rate_iops, and not both');
    return share === 0 ? 0 : rates?.[i] || (iops?.[i] ?? 0) * leastOf(sizes[i]);
  });
  const isPoisson = options.choice('rate_process', ['linear', 'poisson']) === 'poisson';
  const arrivals = isPoisson && read_rate + write_rate + discard_rate > 0 ? 'poisson' : 'even';
  return { read_rate, write_rate, discard_rate, arrivals };
}

export function paceOf(options: JobOptions): StreamValues {
  const [thinkUs, blocks] = [options.time('thinktime', 1) ?? 0, options.number('thinktime_blocks') || 1];
  const delay = options.read(['startdelay'], (value) => middleOf(value, (text) => fioTime(text, SECOND)));
  if (delay?.isRange)
    options.warn('startdelay is the middle of its range, where fio draws a time for each job');
  const flow = options.number('flow') ?? 0;
  return {
    queue_depth: depthOf(options),
    ...(thinkUs > 0 && { burst_requests: blocks, burst_pause: spellDuration(thinkUs) }),
    flush_every: options.number('fsync') || options.number('fdatasync') || 0,
    final_flush: options.isOn('end_fsync') || options.isOn('fsync_on_close'),
    start_delay: spellDuration(delay?.value ?? 0),
    runtime: spellDuration(runtimeOf(options)),
    flow,
    flow_group: flow && (options.number('flow_id') ?? 0),
  };
}
