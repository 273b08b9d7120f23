// What one copy of a fio job sends, as a stream's settings. Where its files lie is decided with the other jobs.

import { SECTOR_BYTES } from '../../base/units.ts';
import { playsInPasses, type StreamExtras } from '../phases/extras.ts';
import { shareOf, type Extent } from './job-extent.ts';
import type { Mix } from './job-mix.ts';
import { spellAmount, type Amount, type JobOptions } from './job-options.ts';
import { paceOf, ratesOf, runtimeOf, type StreamValues } from './job-pace.ts';
import { fileOrderOf, patternOf, zonesOf } from './job-pattern.ts';

function isVerified(options: JobOptions, { shares }: Mix): boolean {
  const method = options.last('verify')
    ? options.isOn('verify')
    : options.last('verify_pattern') !== undefined;
  return method && shares[1] > 0 && (!options.last('do_verify') || options.isOn('do_verify'));
}

/** A job with verify_only leaves out its writes. If it checks nothing either, it sends nothing. */
export function sendsNothing(options: JobOptions, mix: Mix): boolean {
  return options.isOn('verify_only') && mix.shares[1] > 0 && !isVerified(options, mix);
}

/** A timed job never comes to its read pass. */
function verifyOf(options: JobOptions, mix: Mix, isTimed: boolean): StreamValues {
  if (!isVerified(options, mix)) return {};
  const verify_every = options.number('verify_backlog') ?? 0;
  if (verify_every > 0)
    return { verify: true, verify_every, verify_batch: options.number('verify_backlog_batch') ?? 0 };
  if (isTimed) options.warn('as in fio, nothing is read back, because the writes take all of the runtime');
  return { verify: !isTimed };
}

function times(amount: Amount, factor: number): Amount {
  if (typeof amount === 'number') return Math.ceil(amount * factor);
  const count = Math.ceil(parseInt(amount, 10) * factor);
  return amount.endsWith('z') ? `${count}z` : `${count}%`;
}

/**
 * fio sends loops × (io_size, or else size). Each loop ends where the region does, and only an io_size that has not
 * been reached adds more. Where going round the region comes to the same, the stream needs no passes.
 */
function limitsOf(
  options: JobOptions,
  mix: Mix,
  { span, size }: Extent,
  stream: StreamValues,
  share: number,
): StreamValues {
  const [written, loops] = [options.amount('io_size') || undefined, options.number('loops') || 1];
  // An io_size in percent only makes the size smaller.
  const percent = String(written).endsWith('%') ? String(written) : null;
  const isMore = percent !== null && parseInt(percent, 10) > 100;
  // With do_verify=0, fio 3.33 does not start a file again just to reach io_size.
  const stopsAtEnd = loops === 1 && options.last('do_verify') && !options.isOn('do_verify');
  const given = stopsAtEnd || (percent && !isMore) ? undefined : written;
  const part =
    percent && typeof size === 'number' ? shareOf(percent, Number(stream.files ?? 1) * Number(span)) : null;
  const amount = part === null ? (written ?? size) : isMore ? part : Math.min(part, Number(size));
  const requests = Math.ceil((options.number('number_ios') ?? 0) * loops * share);
  const bytes = spellAmount(times(amount, loops * share));
  const [own, room] = [typeof amount === 'number' ? amount : 0, typeof span === 'number' ? span : Infinity];
  const goesRound =
    !playsInPasses(stream as Partial<StreamExtras>) &&
    (mix.least === mix.most || (mix.isRandom && stream.pattern !== 'shuffled')) &&
    (room === Infinity || room % mix.least === 0) &&
    (own <= room || (given !== undefined && loops === 1 && own % mix.most === 0));
  if (goesRound)
    return { requests, bytes: amount === span && share === 1 && !written ? `${100 * loops}%` : bytes };
  return { requests, bytes, passes: loops, least_bytes: given === undefined ? '0' : spellAmount(amount) };
}

export function streamOfJob(options: JobOptions, own: Mix, extent: Extent, files: number): StreamValues {
  // What verify_only reads is what the job would have written.
  const checksOnly = options.isOn('verify_only') && own.shares[1] > 0;
  const mix: Mix = checksOnly
    ? { ...own, shares: [100, 0, 0], sizes: [own.sizes[1], ...own.sizes.slice(1)], trimsFirst: false }
    : own;
  const { shares, sizes } = mix;
  const isTimed = options.isOn('time_based') && runtimeOf(options) > 0;
  if (options.isOn('time_based') && !isTimed) options.warn('time_based needs a runtime, and is ignored');
  const stream: StreamValues = {
    ...patternOf(options, mix, extent),
    sizes: sizes[shares.findIndex((share) => share > 0)],
    ...(shares[0] > 0 && shares[1] > 0 && sizes[0] !== sizes[1] && { write_sizes: sizes[1] }),
    read_percent: shares[0],
    discard_percent: shares[2],
    discard_first: mix.trimsFirst,
    ...(files > 1 && { files, ...fileOrderOf(options) }),
    ...zonesOf(options, mix),
    ...verifyOf(options, mix, isTimed),
    ...(!checksOnly && ratesOf(options, mix)),
    ...paceOf(options),
  };
  const steps = [extent.offset, stream.gap, stream.zone_size, options.amount('zoneskip')];
  stream.unaligned =
    mix.isUnaligned || steps.some((bytes) => typeof bytes === 'number' && bytes % SECTOR_BYTES !== 0);
  if (
    checksOnly &&
    (own.shares[0] > 0 || (mix.isRandom ? stream.pattern !== 'shuffled' : mix.modifier !== 0))
  )
    options.warn('verify_only reads as much as the job would write, where fio reads a block only once');
  if (isTimed) return stream;
  return { ...stream, ...limitsOf(options, mix, extent, stream, checksOnly ? own.shares[1] / 100 : 1) };
}
