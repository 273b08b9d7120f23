// Whether a cache's figures show one of the cases from the field. A stall in a RAID rebuild leaves no mark in these reports.
// Each test needs the figures of its symptom, and gives way to any figure that speaks against it.

import type { Line } from '../base/text.ts';
import {
  formatBytes,
  formatDuration,
  GIB,
  MIB,
  MS,
  roundUpToPowerOfTwo,
  SECOND,
  SECTOR_BYTES,
} from '../base/units.ts';
import type { Diagnosis } from '../system/diagnosis.ts';
import { cacheSizeOf } from './cache-sizes.ts';
import { totalOf, type CacheSet } from './reports/cache-sets.ts';
import { nameOf, numberOf, type Device, type Fact } from './reports/facts.ts';

export interface FieldCase extends Diagnosis {
  title: string;
  /** The lines with the figures that show it. */
  lines: Line[];
}

/** Fewer recent reads than this, which is about two a second, leave a disk nearly idle. */
const QUIET_READS = 1000;
const SSD_BYTES_PER_SECOND = 500 * MIB;

type Sign = { text: string; facts: (Fact | Fact[] | undefined)[] } | undefined;

function readsOf(
  figure: (name: string) => { value: number } | undefined,
  period: string,
): { hits: number; all: number } {
  const sum = (...names: string[]): number =>
    names.reduce((total, name) => total + (figure(`${period}/cache_${name}`)?.value ?? 0), 0);
  return { hits: sum('hits', 'bypass_hits'), all: sum('hits', 'bypass_hits', 'misses', 'bypass_misses') };
}

function fragmented(set: CacheSet): Sign {
  const [available, dirty, size] = [
    numberOf(set.cache, 'cache_available_percent'),
    totalOf(set, 'dirty_data'),
    cacheSizeOf(set),
  ];
  if (!available || !dirty?.value || !size || set.flashes.length > 0) return;
  const share = dirty.value / size.value;
  // Linux calls it fragmentation when the buckets in use could hold three times the dirty data.
  if (available.value > 30 || 3 * share >= 1 - available.value / 100) return;
  return {
    text: `Only ${formatBytes(dirty.value)} of ${formatBytes(size.value)} is dirty, yet only ${available.value}% of the cache is available for new data. A bucket cannot be reused while any of it is dirty, and below 30% each write must wait for the disk.`,
    facts: [available, dirty.facts, size],
  };
}

function neverIdle(disk: Device, { cache }: CacheSet): Sign {
  const figure = (name: string): Fact<number> | undefined => numberOf(disk, name);
  const [dirty, rate, target] = ['dirty_data', 'writeback_rate', 'writeback_target'].map(figure);
  if (
    !dirty ||
    !rate?.value ||
    figure('writeback_running')?.value === 0 ||
    figure('writeback_percent')?.value === 0
  )
    return;
  const least = (figure('writeback_rate_minimum')?.value ?? 8) * SECTOR_BYTES;
  const recent = (name: string): Fact<number> | undefined => figure(name) ?? numberOf(cache, name);
  const isBusy =
    readsOf(recent, 'stats_five_minute').all >= QUIET_READS ||
    (recent('stats_five_minute/bypassed')?.value ?? 0) > 64 * MIB;
  const drainUs = (dirty.value / rate.value) * SECOND;
  if (
    isBusy ||
    rate.value > least ||
    drainUs < 3600 * SECOND ||
    (target?.value && dirty.value > target.value)
  )
    return;
  return {
    text: `${formatBytes(dirty.value)} of ${nameOf(disk) ?? 'the disk'} is only on the SSD, and writeback copies just ${formatBytes(rate.value)} a second, which is its lowest pace. That would take ${formatDuration(drainUs)}. bcache hurries only when no request at all has come for a while.`,
    facts: [dirty, rate, target, recent('stats_five_minute/cache_hits')],
  };
}

function bypassed(set: CacheSet): Sign {
  const { cache, backings } = set;
  const [passed, size] = [totalOf(set, 'stats_total/bypassed'), cacheSizeOf(set)];
  const [used, unused, written] = ['used_percent', 'unused_percent', 'written'].map((name) =>
    numberOf(cache, name),
  );
  if (!passed || passed.value < Math.min((size?.value ?? Infinity) / 4, 16 * GIB)) return;
  const isMeant = (device: Device): boolean =>
    numberOf(device, 'sequential_cutoff')?.value === 0 ||
    ['none', 'writearound'].includes(String(device.facts.get('cache_mode')?.value));
  if (backings.length > 0 ? backings.every(isMeant) : isMeant(cache)) return;
  const { hits, all } = readsOf((name) => totalOf(set, name), 'stats_total');
  const held = unused
    ? 100 - unused.value
    : (used?.value ?? (written && size && (100 * written.value) / size.value));
  const hitsWell = all >= QUIET_READS && hits >= 0.8 * all;
  const isEmpty = held === undefined ? all > 0 && hits < 0.3 * all : held < 25;
  const keptBytes = Math.max(written?.value ?? 0, ((held ?? 0) * (size?.value ?? 0)) / 100);
  if (hitsWell || !isEmpty || passed.value < 2 * keptBytes) return;
  const symptom =
    held === undefined
      ? `only ${Math.round((100 * hits) / all)}% of the reads were hits`
      : `only ${Math.round(held)}% of the cache holds data`;
  return {
    text: `${formatBytes(passed.value)} went past the SSD, straight to the disk, and ${symptom}. bcache lets long sequential requests bypass the cache on purpose.`,
    facts: [
      passed.facts,
      held === undefined
        ? ['hits', 'misses'].flatMap((name) => totalOf(set, `stats_total/cache_${name}`)?.facts ?? [])
        : (unused ?? used ?? written),
      numberOf(
        backings.find((disk) => !isMeant(disk)),
        'sequential_cutoff',
      ),
    ],
  };
}

function gcStall(set: CacheSet): Sign {
  const longest =
    numberOf(set.cache, 'btree_gc_max_duration_ms') ?? numberOf(set.cache, 'btree_gc_average_duration_ms');
  if (!longest) return;
  // While a GC runs, writes live on the free lists, which hold about five buckets in a thousand.
  const size = cacheSizeOf(set);
  const reserveUs = size
    ? ((5 * roundUpToPowerOfTwo(size.value)) / 1024 / SSD_BYTES_PER_SECOND) * SECOND
    : 5 * SECOND;
  if (longest.value * MS < reserveUs + SECOND) return;
  return {
    text: `A garbage collection has taken ${formatDuration(longest.value * MS)}. No bucket is freed while one runs, and a busy SSD uses up its free buckets sooner than that. All writes then stand still.`,
    facts: [longest, numberOf(set.cache, 'btree_nodes')],
  };
}

function inconsistent(disk: Device): Sign {
  const state = disk.facts.get('state');
  if (state?.value !== 'inconsistent') return;
  return {
    text: `${nameOf(disk) ?? 'The disk'} was started without its cache, while that cache held dirty data. The disk may hold older data in those places, and reads of it give no error.`,
    facts: [state],
  };
}

/** By the names of their lessons, with the gravest first. */
const CASES: Record<string, [title: string, signsOf: (set: CacheSet) => Sign[]]> = {
  inconsistent: ['The disk is “inconsistent”', ({ backings }) => backings.map(inconsistent)],
  fragmented: ['Little is dirty, yet the cache is full', (set) => [fragmented(set)]],
  'gc-stall': ['Writes stop for seconds', (set) => [gcStall(set)]],
  bypassed: ['Much was written, but little is cached', (set) => [bypassed(set)]],
  'never-idle': ['Dirty data never drains', (set) => set.backings.map((disk) => neverIdle(disk, set))],
};

export function fieldCasesIn(set: CacheSet): FieldCase[] {
  return Object.entries(CASES).flatMap(([name, [title, signsOf]]) =>
    signsOf(set).flatMap((sign) => {
      const lines = new Set(sign?.facts.flat().flatMap((fact) => fact?.line ?? []));
      return sign
        ? { case: name, title, text: sign.text, lines: [...lines].sort((a, b) => a.number - b.number) }
        : [];
    }),
  );
}
