// The running totals of all layers, taken at one moment.

import { SECTOR_BYTES } from '../base/units.ts';
import type { CacheCounters } from '../bcache/counters.ts';
import type { DiskCounters } from '../disk/disk.ts';
import type { History, Sample } from './history.ts';
import type { HostCounters, HostState } from './host.ts';
import type { Stack, StackState } from './stack.ts';

export interface Totals {
  timeUs: number;
  host: HostCounters;
  cache: CacheCounters | null;
  disk: DiskCounters & { dataSectors: number; metadataSectors: number };
}

export function totalsOf({ host, stack: { cache, disk } }: { host: HostState; stack: StackState }): Totals {
  const { dataSectors, metadataSectors } = disk.platter;
  return {
    timeUs: host.idleFromUs,
    host: { ...host.counters },
    cache: cache && { ...cache.counters },
    disk: { ...disk.counters, dataSectors, metadataSectors },
  };
}

export function sampleOf({
  state,
  stack,
}: {
  state: { host: HostState; history: History };
  stack: Stack;
}): Sample {
  const { counters, latencySumUs } = state.host;
  const cache = stack.state.cache?.counters;
  return {
    requests: counters.reads + counters.writes,
    latencySumUs,
    latencyMaxUs: state.history.latencyMaxUs,
    bytes: counters.bytesRead + counters.bytesWritten,
    reads: cache ? cache.cache_hits + cache.cache_misses : 0,
    hits: cache?.cache_hits ?? 0,
    diskHostSectors: stack.disk.state.counters.hostSectors,
    diskMediaSectors: stack.disk.state.platter.dataSectors,
    dirtyBytes: (stack.bcache?.device.dirtySectors ?? 0) * SECTOR_BYTES,
    stagedBytes: stack.disk.stagedSectors() * SECTOR_BYTES,
  };
}
