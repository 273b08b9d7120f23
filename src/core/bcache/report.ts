// bcache's part of the report and of the charts.

import { formatBytes, plural, SECTOR_BYTES } from '../base/units.ts';
import { NOT_KNOWN_YET, sumOf, type Levels, type ReadCounts, type ReportLine } from '../system/figures.ts';
import { Bcache } from './bcache.ts';
import type { CacheCounters } from './counters.ts';
import { CachedDevice } from './device/cached-device.ts';
import { IDLE_RATE } from './writeback/rate.ts';

export interface CacheReport extends CacheCounters {
  cache_hit_ratio: number;
  dirty_data: number;
  cache_available_percent: number;
  nbuckets: number;
  bucket_size: number;
  block_size: number;
  btree_nodes: number;
  tree_depth: number;
  io_errors: number;
}

/** Of the backing devices. */
export function dirtyBytesOf({ devices }: Bcache): number {
  return sumOf(devices, (device) => device.dirtySectors) * SECTOR_BYTES;
}

/** The share of the cache that holds live data. */
export function cachedShareOf(bcache: Bcache): number {
  const { layout, buckets } = bcache.set.context;
  let sectors = 0;
  for (const live of buckets.state.liveSectors) sectors += live;
  return sectors / (layout.buckets * layout.bucketSectors);
}

export function readCountsOf(counters: CacheCounters): ReadCounts {
  return {
    reads: counters.cache_hits + counters.cache_misses,
    hits: counters.cache_hits,
    otherReads: counters.cache_bypass_hits + counters.cache_bypass_misses,
    otherHits: counters.cache_bypass_hits,
  };
}

export function levelsOf(bcache: Bcache): Levels {
  const attached = bcache.devices.filter((device) => device.isAttached);
  const bytes = (of: (device: CachedDevice) => number): number => sumOf(attached, of) * SECTOR_BYTES;
  return {
    dirtyBytes: dirtyBytesOf(bcache),
    dirtyTargetBytes: bytes(({ rate }) => rate.target),
    writebackRate: bytes(({ state: { rate } }) => (rate.rate === IDLE_RATE ? NaN : rate.rate)),
    proportionalTerm: bytes(({ state: { rate } }) => rate.proportional),
    integralTerm: bytes(({ rate }) => rate.integralTerm),
    fragmentationTerm: bytes(({ state: { rate } }) => rate.fragmentation),
  };
}

export function cacheReport(bcache: Bcache, counters: CacheCounters): CacheReport {
  const { layout, buckets } = bcache.set.context;
  return {
    ...counters,
    cache_hit_ratio: Math.floor(
      (counters.cache_hits * 100) / (counters.cache_hits + counters.cache_misses || 1),
    ),
    dirty_data: dirtyBytesOf(bcache),
    cache_available_percent: 100 - buckets.inUsePercent,
    nbuckets: layout.buckets,
    bucket_size: layout.bucketSectors * SECTOR_BYTES,
    block_size: layout.blockSectors * SECTOR_BYTES,
    btree_nodes: bcache.set.state.nodes.byBucket.size,
    tree_depth: bcache.set.state.journal.anchors.rootLevel,
    io_errors: bcache.set.context.io.errorCount,
  };
}

export function cacheLines(cache: CacheReport, awaitsRecovery: boolean): ReportLine[] {
  const lines: ReportLine[] = [
    [
      'Cache reads',
      `${plural(cache.cache_hits, 'hit')}, ${plural(cache.cache_misses, 'miss', 'misses')} (${cache.cache_hit_ratio}% hits)`,
    ],
    [
      'Cache writes',
      `${formatBytes(cache.written)} of data, ${formatBytes(cache.metadata_written)} of metadata; ${formatBytes(cache.bypassed)} bypassed`,
    ],
    [
      'Cache now',
      `${formatBytes(cache.dirty_data)} dirty, ${cache.cache_available_percent}% of ${plural(cache.nbuckets, 'bucket')} available`,
    ],
    [
      'Btree',
      `${plural(cache.btree_nodes, 'node')} on ${plural(cache.tree_depth + 1, 'level')}; ${plural(cache.btree_splits, 'split')}, ${plural(cache.gc_runs, 'GC run')}`,
    ],
  ];
  return awaitsRecovery ? [...lines.slice(0, 2), ['Cache now', NOT_KNOWN_YET]] : lines;
}
