// Settings that are each fine alone, but not together. A problem is pinned on the one to change.

import { formatBytes, formatCount, KIB, MIB, roundUp, spellSize } from '../../base/units.ts';
import { MIN_BUCKETS } from '../../bcache/format/layout.ts';
import { bandsFor } from '../../disk/settings.ts';
import type { Problem, Scenario } from './scenario.ts';

const MAX_BUCKETS = 1 << 22;
const MAX_BANDS = 1 << 22;
const MIN_BLOCKS_PER_BUCKET = 4;

/** `traceEndBytes` is the highest offset that the trace reaches, or null without a trace. */
export function volumeBytesOf({ volume }: Scenario, traceEndBytes: number | null): number {
  return volume.grow && traceEndBytes !== null && traceEndBytes > volume.size
    ? roundUp(traceEndBytes, MIB)
    : volume.size;
}

type Rule = [isBroken: boolean, path: string, message: string];

function cacheRules({ cache }: Scenario, volumeBytes: number): Rule[] {
  const buckets = Math.floor(cache.size / cache.bucket_size);
  const sized = `that is ${formatCount(buckets)} buckets of ${spellSize(cache.bucket_size)}`;
  return [
    [
      buckets < MIN_BUCKETS,
      'cache.size',
      `${sized}; it takes at least ${MIN_BUCKETS}, or ${spellSize(MIN_BUCKETS * cache.bucket_size)}`,
    ],
    [
      buckets > MAX_BUCKETS,
      'cache.size',
      `${sized}, and the limit is ${formatCount(MAX_BUCKETS)}; use larger buckets`,
    ],
    [
      cache.bucket_size < MIN_BLOCKS_PER_BUCKET * cache.block_size,
      'cache.bucket_size',
      `a bucket must hold at least ${MIN_BLOCKS_PER_BUCKET} blocks of ${spellSize(cache.block_size)}`,
    ],
    [
      volumeBytes % cache.block_size !== 0,
      'volume.size',
      `it must be a whole number of blocks of ${spellSize(cache.block_size)}`,
    ],
    [
      cache.cutoff_writeback > cache.cutoff_writeback_sync,
      'cache.cutoff_writeback',
      'it must not be above cutoff_writeback_sync',
    ],
    [
      cache.writeback_rate_fp_term_low >= cache.writeback_rate_fp_term_mid ||
        cache.writeback_rate_fp_term_mid >= cache.writeback_rate_fp_term_high,
      'cache.writeback_rate_fp_term_mid',
      'it must lie strictly between the low and the high term',
    ],
  ];
}

function diskRules({ disk }: Scenario, volumeBytes: number): Rule[] {
  const trackBytes = disk.band_size / disk.tracks_per_band;
  const smallestBand = (disk.inner_track_size || trackBytes) * disk.tracks_per_band;
  const isManaged = disk.kind === 'drive-managed';
  return [
    [
      trackBytes % (4 * KIB) !== 0,
      'disk.band_size',
      `it must divide into ${disk.tracks_per_band} tracks (tracks_per_band) of a multiple of 4k each`,
    ],
    [
      (volumeBytes + (isManaged ? disk.cache_size : 0)) / smallestBand > MAX_BANDS,
      'disk.band_size',
      `a disk of ${formatBytes(volumeBytes)} would have more than ${formatCount(MAX_BANDS)} bands; use larger ones`,
    ],
    [
      disk.inner_track_size > trackBytes,
      'disk.inner_track_size',
      `it must not be larger than an outer track, ${formatBytes(trackBytes)}`,
    ],
    [disk.seek_min > disk.seek_max, 'disk.seek_min', 'it must not be above seek_max'],
    [
      isManaged && bandsFor(disk, disk.cache_size) < 2,
      'disk.cache_size',
      `the persistent cache needs at least 2 bands, or ${spellSize(2 * disk.band_size)}`,
    ],
  ];
}

export function findConflicts(scenario: Scenario, traceEndBytes: number | null): Problem[] {
  const volumeBytes = volumeBytesOf(scenario, traceEndBytes);
  const rules: Rule[] = [
    traceEndBytes === null
      ? [
          scenario.workload.request_size > volumeBytes,
          'workload.request_size',
          'it is larger than the volume',
        ]
      : [
          traceEndBytes > volumeBytes,
          'volume.size',
          `the trace reaches byte ${traceEndBytes} (${formatBytes(traceEndBytes)}); make the volume larger, or let it grow`,
        ],
    ...(scenario.cache.enabled ? cacheRules(scenario, volumeBytes) : []),
    ...diskRules(scenario, volumeBytes),
  ];
  return rules.filter(([isBroken]) => isBroken).map(([, path, message]) => ({ path, message }));
}
