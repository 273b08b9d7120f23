// What a cache set counts. Names are those of sysfs, and sizes are in bytes.

import { zeroCounts } from './device/stats.ts';

const ZERO = {
  ...zeroCounts(),
  written: 0,
  btree_written: 0,
  metadata_written: 0,
  writeback_keys_done: 0,
  writeback_keys_failed: 0,
  reclaimed_journal_buckets: 0,
  flush_write: 0,
  cache_read_races: 0,
  // sysfs has no file for these.
  moved: 0,
  gc_runs: 0,
  btree_splits: 0,
  btree_compactions: 0,
  btree_rewrites: 0,
  btree_coalesces: 0,
  buckets_invalidated: 0,
  generation_wraps: 0,
  priority_writes: 0,
  journal_writes: 0,
  allocator_stalls: 0,
};

export type CacheCounters = typeof ZERO;

export function createCounters(): CacheCounters {
  return { ...ZERO };
}
