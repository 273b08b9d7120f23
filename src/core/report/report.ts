// The result of a run, as `smrlab run --json` prints it. Programs read these names.

import { MS, SECOND, SECTOR_BYTES } from '../base/units.ts';
import type { CacheCounters } from '../bcache/counters.ts';
import { poolReport, type PoolReport } from '../pool/report.ts';
import { createDelays } from '../run/delays.ts';
import { readHitPercent } from '../run/history.ts';
import type { HostCounters } from '../run/host.ts';
import { createLatencies, percentileUs, type Latencies } from '../run/latency.ts';
import { roomBytesOf } from '../run/room.ts';
import type { Simulation } from '../run/simulation.ts';
import { stateHash } from '../run/state-hash.ts';
import { countsOf, dirtyBytesOf, totalsOf } from '../run/totals.ts';
import { BLOCK_BYTES } from '../shingledfs/format/layout.ts';
import type { FsCounts } from '../shingledfs/shingledfs.ts';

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

export interface TimeFigures {
  mean: number;
  p50: number;
  p99: number;
  max: number;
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
  /** The power has been cut, so the figures of the present state, such as the dirty data, are not known. */
  awaitsRecovery: boolean;
  /** Of all reads, the bypassed ones too. Null without an SSD, or without reads. */
  readHitPercent: number | null;
  /** The data, live and dead, that a log, ShingledFS or a pool can hold before it must clean; null without those. */
  roomBytes: number | null;
  /** Of reads and writes, from their issue. */
  latencyMs: TimeFigures;
  flushLatencyMs: TimeFigures & { total: number };
  /** Of reads and writes, from their timestamps. This and the lag are null unless the run follows a trace's timestamps. */
  responseMs: TimeFigures | null;
  /** How long after its timestamp a command was issued. */
  lagSeconds: { latest: number; max: number } | null;
  disk: {
    /** Data written to the platter for each byte that the disk was sent; 1 if it was sent none. */
    writeAmplification: number;
    hostBytesWritten: number;
    mediaBytesWritten: number;
    metadataBytesWritten: number;
    idleCleanings: number;
    forcedCleanings: number;
    /** All that was written to the platters, records included, for each byte that the workload wrote; null if it wrote none. */
    platterBytesPerByteWritten: number | null;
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

/** Nothing counts until the warm-up has ended. */
const WARMING_UP = { latencies: createLatencies(), delays: createDelays() };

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

function timeFigures(latencies: Latencies): TimeFigures {
  const ms = (us: number): number => (latencies.count > 0 ? us / MS : 0);
  return {
    mean: ms(latencies.sumUs / latencies.count),
    p50: ms(percentileUs(latencies, 50)),
    p99: ms(percentileUs(latencies, 99)),
    max: ms(latencies.maxUs),
  };
}

/** All of the report but the hash, which has to read every image. */
export function figuresOf(simulation: Simulation): Figures {
  const { state } = simulation;
  const now = totalsOf(state);
  const then = state.baseline ?? now;
  const host = since(now.host, then.host);
  const { hostSectors, dataSectors, metadataSectors, ...cleanings } = since(now.disk, then.disk);
  const { latencies, delays } = state.baseline ? state.host : WARMING_UP;
  const hitPercent = readHitPercent(countsOf(now), countsOf(then));
  const { followsTimestamps } = simulation.host;
  return {
    requests: host.reads + host.writes,
    ...host,
    mismatches: state.host.mismatches,
    firstError: state.host.firstError,
    deviceWrites: state.world.power.deviceWrites,
    simulatedSeconds: (now.timeUs - then.timeUs) / SECOND,
    volumeBytes: state.workloadVolumes[0] * SECTOR_BYTES,
    awaitsRecovery: simulation.isRecovering,
    readHitPercent: Number.isNaN(hitPercent) ? null : hitPercent,
    roomBytes: roomBytesOf(simulation.stack),
    latencyMs: timeFigures(latencies),
    flushLatencyMs: { ...timeFigures(delays.flushes), total: delays.flushes.sumUs / MS },
    responseMs: followsTimestamps ? timeFigures(delays.responses) : null,
    lagSeconds: followsTimestamps
      ? { latest: state.host.delays.lagUs / SECOND, max: delays.longestLagUs / SECOND }
      : null,
    disk: {
      writeAmplification: hostSectors > 0 ? dataSectors / hostSectors : 1,
      hostBytesWritten: hostSectors * SECTOR_BYTES,
      mediaBytesWritten: dataSectors * SECTOR_BYTES,
      metadataBytesWritten: metadataSectors * SECTOR_BYTES,
      ...cleanings,
      platterBytesPerByteWritten:
        host.bytesWritten > 0 ? ((dataSectors + metadataSectors) * SECTOR_BYTES) / host.bytesWritten : null,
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
