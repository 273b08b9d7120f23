// The scenarios on which the gallery's policies for bcache are tried: the default one, about eight times smaller.

import type { MetricName } from '../../core/debug/metrics.ts';
import type { Changes } from '../../core/system/scenario.ts';
import type { Contest } from './entry.ts';

const SMALL_CACHE = {
  'volume.size': '64M',
  'cache.size': '8M',
  'cache.bucket_size': '16k',
  'disk.band_size': '2M',
  'disk.cache_size': '8M',
  'disk.map_entries': '250',
  'disk.write_cache_size': '1M',
  'disk.read_cache_size': '1M',
  'disk.read_ahead': '256k',
  'workload.requests': '6000',
};

export const SCATTERED_WRITES = { 'workload.pattern': 'uniform', 'workload.read_percent': '0' };
export const BURSTS = {
  ...SCATTERED_WRITES,
  'workload.burst_requests': '300',
  'workload.burst_pause': '40s',
};

export function onSmallCache(metric: MetricName, changes: Changes, why: string): Contest {
  const baseline = { title: 'Linux’s own rules', changes: {} };
  return { preset: 'bcache-smr', changes: { ...SMALL_CACHE, ...changes }, baseline, metric, why };
}
