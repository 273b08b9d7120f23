// What one fio job sends, as a stream's settings. Where it sends it is decided with the other jobs.

import { InputError, quote } from '../../base/errors.ts';
import { SECOND, spellDuration, spellSize } from '../../base/units.ts';
import { parseHeat, parseSizeMix } from '../phases/notation.ts';
import type { StreamSettings } from '../phases/phases.ts';
import { fioTime } from './job-file.ts';
import type { JobOptions } from './job-options.ts';

export type StreamTexts = Partial<Record<keyof StreamSettings, string>>;
export type Warn = (message: string) => void;

/** With these engines a job has one request in flight, whatever its iodepth. psync is fio's default. */
const SYNCHRONOUS_ENGINES = ['sync', 'psync', 'vsync', 'pvsync', 'pvsync2', 'mmap', 'null', 'splice'];

function mixOf(options: JobOptions, warn: Warn): { isRandom: boolean; texts: StreamTexts } {
  const [, random, kind, stride] =
    options.read(['rw'], (value) => {
      const match = /^(rand)?(read|write|trim|rw|readwrite)(:.*)?$/.exec(value);
      if (match) return match;
      throw new InputError(
        `${quote(value)} is none of read, write, trim, rw, randread, randwrite, randtrim, randrw`,
      );
    }) ?? [];
  if (stride) warn(`the ${quote(stride)} after rw is ignored`);
  const mixed = options.read(['rwmixread', 'rwmixwrite'], (value, name) => {
    const percent = options.numberOf(value);
    if (percent > 100) throw new InputError('it is above 100');
    return name === 'rwmixread' ? percent : 100 - percent;
  });
  const reads = !kind || kind === 'read' ? 100 : kind === 'write' || kind === 'trim' ? 0 : (mixed ?? 50);
  return {
    isRandom: Boolean(random),
    texts: { read_percent: String(reads), discard_percent: kind === 'trim' ? '100' : '0' },
  };
}

/** fio gives what the shares leave of 100 to the largest, or to the last of the largest. */
function toppedUp(split: string, warn: Warn): string {
  const parts = split.split(':').map((part) => part.split('/'));
  const shares = parts.map(([, share]) => Number(share));
  const sum = shares.reduce((a, b) => a + b);
  if (shares.some((share) => !(share > 0)) || sum >= 100) return split;
  const largest = shares.lastIndexOf(Math.max(...shares));
  warn(`bssplit’s shares add up to ${sum}; as in fio, ${parts[largest][0]} gets the rest`);
  parts[largest][1] = String(shares[largest] + 100 - sum);
  return parts.map((part) => part.join('/')).join(':');
}

/** A list with commas is for reads, writes and trims. bssplit outweighs the other two. */
function sizesOf(
  options: JobOptions,
  { read_percent, discard_percent }: StreamTexts,
  warn: Warn,
): StreamTexts {
  const parse = (value: string, name: string): string[] => {
    const parts = value
      .split(',')
      .map((part) => options.spellSizes((name === 'bsrange' ? part.replace(':', '-') : part) || '4096'))
      .map((part) => (name === 'bssplit' ? toppedUp(part, warn) : part));
    parts.forEach(parseSizeMix);
    return parts;
  };
  const plain = options.read(['bsrange'], parse) ?? options.read(['bs'], parse);
  options.last('bs');
  const [read, write = read, trim = write] = options.read(['bssplit'], parse) ?? plain ?? ['4k'];
  if (read_percent === '0') return { sizes: discard_percent === '0' ? write : trim };
  return read_percent === '100' || read === write ? { sizes: read } : { sizes: read, write_sizes: write };
}

function distributionOf(options: JobOptions, spanBytes: number | null, warn: Warn): StreamTexts | undefined {
  return options.read(['random_distribution'], (value): StreamTexts | undefined => {
    const [name, ...parameters] = value.split(',')[0].split(':');
    const [first, centre] = parameters;
    if (value.includes(',')) warn('random_distribution: the first one is used for reads and writes alike');
    if (name === 'random') return undefined;
    if (name === 'zoned' || name === 'zoned_abs') {
      const share = (size: string): number => {
        if (spanBytes === null) throw new InputError('zoned_abs needs a size in bytes');
        return Math.floor((1e6 * options.numberOf(size)) / spanBytes) / 1e4;
      };
      const heat =
        name === 'zoned'
          ? parameters.join(':')
          : parameters.map((part) => part.replace(/[^/]+$/, (size) => String(share(size)))).join(':');
      parseHeat(heat);
      return { pattern: 'hot-cold', heat };
    }
    if (centre) warn(`random_distribution: the centre of ${name} is ignored`);
    if (name === 'zipf') return { pattern: name, zipf_theta: first ?? '1.1' };
    if (name === 'pareto') return { pattern: name, pareto_h: first ?? '0.2' };
    if (name !== 'normal' && name !== 'gauss')
      throw new InputError(`${quote(name)} is none of random, zipf, pareto, normal, zoned, zoned_abs`);
    warn(
      'random_distribution: normal is taken as a bell round the middle, with that deviation in percent of the size',
    );
    return { pattern: 'normal', deviation_percent: first ?? '10' };
  });
}

function limitsOf(options: JobOptions, spanBytes: number | null, warn: Warn): StreamTexts {
  const runtime = options.time('runtime', SECOND) ?? 0;
  const [amount, loops, ios] = [
    options.amount('io_size') || '100%',
    options.number('loops') || 1,
    options.number('number_ios') ?? 0,
  ];
  const isTimed = options.isOn('time_based');
  if (isTimed && runtime === 0) warn('time_based needs a runtime, and is ignored');
  if (isTimed && runtime > 0) return { runtime: spellDuration(runtime) };
  // A loop is one pass at most, and io_size alone may ask for more.
  const looped = (own: number, pass: number): number => Math.max(own, loops * Math.min(own, pass));
  const bytes =
    typeof amount === 'string'
      ? `${looped(parseInt(amount, 10), 100)}%`
      : spellSize(looped(amount, spanBytes ?? Infinity));
  return { runtime: spellDuration(runtime), bytes, requests: String(ios * loops) };
}

function startDelayOf(options: JobOptions, warn: Warn): number | undefined {
  return options.read(['startdelay'], (value) => {
    const [, least, most] = /^([^-:]+)[-:](.+)$/.exec(value) ?? [];
    if (!least) return fioTime(value, SECOND);
    warn('startdelay is the middle of its range, where fio draws a time for each job');
    return Math.round((fioTime(least, SECOND) + fioTime(most, SECOND)) / 2);
  });
}

function paceOf(options: JobOptions, warn: Warn): StreamTexts {
  const engine = options.read(['ioengine'], (value) => value) ?? 'psync';
  const depth = options.number('iodepth') ?? 1;
  const isSynchronous = SYNCHRONOUS_ENGINES.includes(engine);
  if (depth > 1 && isSynchronous)
    warn(`iodepth is 1, as in fio, because the engine ${engine} is synchronous`);
  const [thinkUs, blocks] = [options.time('thinktime', 1) ?? 0, options.number('thinktime_blocks') || 1];
  const flushes = [options.number('fsync'), options.number('fdatasync')].filter((count) => Boolean(count));
  return {
    queue_depth: String(isSynchronous ? 1 : depth),
    ...(thinkUs > 0 && { burst_requests: String(blocks), burst_pause: spellDuration(thinkUs) }),
    flush_every: String(flushes.at(0) ?? 0),
    final_flush: options.isOn('end_fsync') ? '1' : '0',
    start_delay: spellDuration(startDelayOf(options, warn) ?? 0),
  };
}

export function streamOfJob(options: JobOptions, spanBytes: number | null, warn: Warn): StreamTexts {
  const { isRandom, texts } = mixOf(options, warn);
  const sizes = sizesOf(options, texts, warn);
  const align = options.read(['blockalign'], (value) => options.numberOf(value.split(',')[0]));
  // By default fio keeps a map, and takes each block once. With mixed sizes ours would not be that map.
  const isMapped =
    !options.isOn('norandommap') && !align && !sizes.write_sizes && !/[:-]/.test(sizes.sizes ?? '');
  const skewed = distributionOf(options, spanBytes, warn);
  const pattern = !isRandom
    ? { pattern: 'sequential' }
    : (skewed ?? { pattern: isMapped ? 'shuffled' : 'uniform' });
  return {
    ...pattern,
    ...sizes,
    ...texts,
    align: spellSize(align ?? 0),
    ...limitsOf(options, spanBytes, warn),
    ...paceOf(options, warn),
  };
}
