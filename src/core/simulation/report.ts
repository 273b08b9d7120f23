// The result of a run, as `smrlab run --json` prints it. Programs read these names.

import { MS, SECOND, SECTOR_BYTES } from '../base/units.ts';
import type { CacheCounters } from '../bcache/counters.ts';
import { BLOCK_BYTES } from '../shingledfs/format/layout.ts';
import type { FsCounts } from '../shingledfs/shingledfs.ts';
import type { HostCounters } from './host.ts';
import { percentileUs } from './latency.ts';
import { poolReport, type PoolReport } from './pool-report.ts';
import type { Simulation } from './simulation.ts';
import { stateHash } from './state-hash.ts';
import { dirtyBytesOf, totalsOf } from './totals.ts';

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

export interface Figures extends HostCounters {
  requests: number;
  /** Reads that did not return the latest write. The warm-up counts too. */
  mismatches: number;
  /** The message of the workload's first command that ended in an error. */
  firstError: string | null;
  /** To the SSD and to the platters. */
  deviceWrites: number;
  simulatedSeconds: number;
  volumeBytes: number;
  latencyMs: { mean: number; p50: number; p99: number; max: number };
  disk: {
    /** Data written to the platter for each byte that the disk was sent; 1 if it was sent none. */
    writeAmplification: number;
    hostBytesWritten: number;
    mediaBytesWritten: number;
    metadataBytesWritten: number;
    idleCleanings: number;
    forcedCleanings: number;
  };
  cache: CacheReport | null;
  pool: PoolReport | null;
  /** Of ShingledFS. The warm-up counts too. */
  fs: (FsCounts & { inodes: number; storedBytes: number; capacityBytes: number }) | null;
}

export interface Report extends Figures {
  stateHash: string;
  /** Belady's, if it was asked for. */
  optimalReadHits?: number;
}

function since<T extends object>(now: T, then: T): T {
  const earlier = then as Record<string, number>;
  return Object.fromEntries(Object.entries(now).map(([name, value]) => [name, value - earlier[name]])) as T;
}

function cacheReport({ stack }: Simulation, counters: CacheCounters | null): CacheReport | null {
  const { bcache } = stack;
  if (!bcache || !counters) return null;
  const { layout, buckets } = bcache.set.context;
  return {
    ...counters,
    cache_hit_ratio: Math.floor(
      (counters.cache_hits * 100) / (counters.cache_hits + counters.cache_misses || 1),
    ),
    dirty_data: dirtyBytesOf(stack),
    cache_available_percent: 100 - buckets.inUsePercent,
    nbuckets: layout.buckets,
    bucket_size: layout.bucketSectors * SECTOR_BYTES,
    block_size: layout.blockSectors * SECTOR_BYTES,
    btree_nodes: bcache.set.state.nodes.byBucket.size,
    tree_depth: bcache.set.state.journal.anchors.rootLevel,
    io_errors: bcache.set.context.io.errorCount,
  };
}

function fsReport({ stack: { files } }: Simulation): Figures['fs'] {
  if (!files) return null;
  const { store, tables } = files.fs.parts;
  return {
    ...files.state.counts,
    inodes: tables.state.inodes.size,
    storedBytes: store.usedBlocks * BLOCK_BYTES,
    capacityBytes: store.capacityBlocks * BLOCK_BYTES,
  };
}

/** All of the report but the hash, which has to read every image. */
export function figuresOf(simulation: Simulation): Figures {
  const { state } = simulation;
  const now = totalsOf(state);
  const then = state.baseline ?? now;
  const host = since(now.host, then.host);
  const { hostSectors, dataSectors, metadataSectors, ...cleanings } = since(now.disk, then.disk);
  const { latencies } = state.host;
  const ms = (us: number): number => (state.baseline && latencies.count > 0 ? us / MS : 0);
  return {
    requests: host.reads + host.writes,
    ...host,
    mismatches: state.host.mismatches,
    firstError: state.host.firstError,
    deviceWrites: state.world.power.deviceWrites,
    simulatedSeconds: (now.timeUs - then.timeUs) / SECOND,
    volumeBytes: state.workloadVolumes[0] * SECTOR_BYTES,
    latencyMs: {
      mean: ms(latencies.sumUs / latencies.count),
      p50: ms(percentileUs(latencies, 50)),
      p99: ms(percentileUs(latencies, 99)),
      max: ms(latencies.maxUs),
    },
    disk: {
      writeAmplification: hostSectors > 0 ? dataSectors / hostSectors : 1,
      hostBytesWritten: hostSectors * SECTOR_BYTES,
      mediaBytesWritten: dataSectors * SECTOR_BYTES,
      metadataBytesWritten: metadataSectors * SECTOR_BYTES,
      ...cleanings,
    },
    fs: fsReport(simulation),
    pool:
      simulation.stack.pool &&
      now.pool &&
      then.pool &&
      poolReport(
        simulation.stack.pool.pool,
        since(now.pool.counts, then.pool.counts),
        since(now.pool.sectors, then.pool.sectors),
        host.bytesWritten,
      ),
    cache: cacheReport(simulation, now.cache && then.cache && since(now.cache, then.cache)),
  };
}

export function reportOf(simulation: Simulation): Report {
  return { ...figuresOf(simulation), stateHash: stateHash(simulation) };
}
