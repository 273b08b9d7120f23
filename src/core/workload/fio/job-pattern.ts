// How a job chooses its offsets: in order or at random, among its files, and in zones.

import { InputError, quote } from '../../base/errors.ts';
import { formatBytes } from '../../base/units.ts';
import { parseHeat } from '../phases/notation.ts';
import type { Extent } from './job-extent.ts';
import type { Mix } from './job-mix.ts';
import { spellAmount, type JobOptions } from './job-options.ts';
import type { StreamValues } from './job-pace.ts';
import { fioFraction } from './values.ts';

function distributionOf(options: JobOptions, { span }: Extent): StreamValues | undefined {
  const { warn } = options;
  return options.read(['random_distribution'], (value): StreamValues | undefined => {
    const [name, ...parameters] = value.split(',')[0].split(':');
    const [first, centre] = parameters;
    if (value.includes(',')) warn('random_distribution: the first one is used for reads and writes alike');
    if (name === 'random') return undefined;
    if (name === 'zoned' || name === 'zoned_abs') {
      const share = (size: string): number => {
        if (typeof span !== 'number') throw new InputError('zoned_abs needs a size in bytes');
        return Math.floor((1e6 * options.numberOf(size)) / span) / 1e4;
      };
      const heat =
        name === 'zoned'
          ? parameters.join(':')
          : parameters.map((part) => part.replace(/[^/]+$/, (size) => String(share(size)))).join(':');
      parseHeat(heat);
      return { pattern: 'hot-cold', heat };
    }
    if (!['zipf', 'pareto', 'normal', 'gauss'].includes(name))
      throw new InputError(`${quote(name)} is none of random, zipf, pareto, normal, zoned, zoned_abs`);
    if (centre) warn(`random_distribution: the centre of ${name} is ignored`);
    if (name === 'zipf') return { pattern: name, zipf_theta: fioFraction(first ?? '1.1') };
    if (name === 'pareto') return { pattern: name, pareto_h: fioFraction(first ?? '0.2') };
    warn(
      'random_distribution: normal is taken as a bell round the middle, with that deviation in percent of the size',
    );
    return { pattern: 'normal', deviation_percent: fioFraction(first ?? '10') };
  });
}

/** A gap that leads past the end of the file leads back to its start. One that only leaves the region ends the pass. */
function inOrder(options: JobOptions, { modifier: gap }: Mix, { offset, outside }: Extent): StreamValues {
  if (outside > 0 && (gap > outside || (gap < 0 && offset !== 0)))
    options.warn(
      'the skip after rw stays inside the job’s region, where fio may go on from another place at its end',
    );
  return { pattern: 'sequential', gap, gap_wraps: gap > 0 && outside === 0 };
}

export function patternOf(options: JobOptions, mix: Mix, extent: Extent): StreamValues {
  const boundary = options.triple('blockalign', options.numberOf, 0)?.[mix.direction] ?? 0;
  const align = boundary === mix.least ? 0 : boundary;
  const random_percent = options.triple('percentage_random', options.numberOf, 100)?.[mix.direction] ?? 100;
  const skewed = distributionOf(options, extent);
  if (!mix.isRandom) return { ...inOrder(options, mix, extent), align };
  if (random_percent === 0) return { pattern: 'sequential' };
  const run_length = Math.max(1, mix.modifier);
  const repeats = options.choice('rw_sequencer', ['sequential', 'identical']) === 'identical';
  // By default fio keeps a map, and takes each block once. Its lfsr does so without a map.
  const isOnce = !options.isOn('norandommap') || options.last('random_generator')?.value === 'lfsr';
  const isShuffled = isOnce && !align && run_length === 1 && random_percent === 100;
  return {
    ...(skewed ?? { pattern: isShuffled ? 'shuffled' : 'uniform' }),
    align,
    random_percent,
    run_length,
    run_repeats: repeats && run_length > 1,
  };
}

export function fileOrderOf(options: JobOptions): StreamValues {
  const order = options.read(['file_service_type'], (value): StreamValues => {
    const [, type, turn] =
      /^(roundrobin|sequential|random|zipf|pareto|normal|gauss)(?::(.*))?$/.exec(value) ?? [];
    if (!type)
      throw new InputError(`${quote(value)} is none of roundrobin, sequential, random, zipf, pareto, normal`);
    if (type === 'sequential') return { file_turn: 0 };
    if (type === 'roundrobin' || type === 'random')
      return {
        file_order: type === 'random' ? type : 'in-turn',
        file_turn: options.numberOf(turn ?? '1') || 1,
      };
    options.warn(`file_service_type: ${type} is played as random`);
    return { file_order: 'random' };
  });
  return { ...order, open_files: options.number('openfiles') ?? 0 };
}

export function zoneModeOf(options: JobOptions): 'none' | 'strided' | 'zbd' {
  return options.choice('zonemode', ['none', 'strided', 'zbd']) ?? 'none';
}

export function zonesOf(options: JobOptions, mix: Mix): StreamValues {
  const [zone_mode, size, range] = [
    zoneModeOf(options),
    options.number('zonesize') ?? 0,
    options.number('zonerange'),
  ];
  const zone_skip = spellAmount(options.amount('zoneskip') ?? 0);
  if (zone_mode === 'none' && size === 0) return {};
  if (zone_mode === 'none' && options.last('zonemode'))
    options.refuse('zonesize', 'fio refuses it with zonemode=none');
  if (zone_mode === 'none')
    options.warn('zonesize without a zonemode is played as zonemode=strided, as old versions of fio did');
  if (zone_mode !== 'zbd') {
    if (size === 0) options.refuse('zonemode', 'strided needs a zonesize');
    return {
      zone_mode: 'strided',
      zone_size: range || size,
      zone_bytes: range && range !== size ? size : 0,
      zone_skip,
    };
  }
  const zone_capacity = options.number('zonecapacity') ?? 0;
  if (size > 0 && zone_capacity > size) options.refuse('zonecapacity', 'it is larger than zonesize');
  if (!mix.isRandom && mix.shares[1] > 0 && (zone_capacity || size) % mix.least !== 0)
    options.warn(
      `blocks of ${formatBytes(mix.least)} cannot fill a zone, so as in fio 3.33 it resets and rewrites its first zone again and again`,
    );
  const [threshold, frequency] = ['zone_reset_threshold', 'zone_reset_frequency'].map((name) => {
    const share = options.read([name], fioFraction) ?? 0;
    return share > 1 ? options.refuse(name, 'it must be from 0 to 1') : share;
  });
  return {
    zone_mode,
    zone_size: size,
    zone_capacity,
    zone_skip,
    open_zones: options.number('max_open_zones') ?? 0,
    own_open_zones: options.number('job_max_open_zones') ?? 0,
    read_unwritten: options.isOn('read_beyond_wp'),
    reset_every: frequency && Math.floor(1 / frequency),
    reset_threshold: frequency && Number((100 * threshold).toFixed(6)),
  };
}
