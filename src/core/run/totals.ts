// The running totals of all layers, taken at one moment. Those of the disks are added up.

import { SECTOR_BYTES } from '../base/units.ts';
import type { CacheCounters } from '../bcache/counters.ts';
import { IDLE_RATE } from '../bcache/writeback/rate.ts';
import type { DiskCounters } from '../disk/disk.ts';
import { isHome } from '../pool/data/homes.ts';
import type { PoolRecord } from '../pool/record.ts';
import type { PoolStackState } from '../pool/stack.ts';
import type { History, Sample } from './history.ts';
import { idleFromUs, type HostCounters, type HostState } from './host.ts';
import type { Stack, StackState } from './stack.ts';

export interface Totals {
  timeUs: number;
  host: HostCounters;
  cache: CacheCounters | null;
  pool: Pick<PoolRecord, 'counts' | 'sectors'> | null;
  disk: DiskCounters & { dataSectors: number; metadataSectors: number };
}

function sum<T>(items: T[], of: (item: T) => number): number {
  return items.reduce((total, item) => total + of(item), 0);
}

/** Copygc counts as the disks' own cleaning, and the btrees and the journal as their records. */
function diskTotalsOfPool({ devices, record, retiredSectors }: PoolStackState): Totals['disk'] {
  const { diskNew, diskMetadata } = record.sectors;
  return {
    hostSectors: diskNew,
    idleCleanings: 0,
    forcedCleanings: record.counts.copygcRuns,
    dataSectors:
      retiredSectors + sum(devices, (device) => device?.disk?.platter.dataSectors ?? 0) - diskMetadata,
    metadataSectors: diskMetadata,
  };
}

export function totalsOf({
  host,
  stack: { cache, disks, pool },
}: {
  host: HostState;
  stack: StackState;
}): Totals {
  return {
    timeUs: idleFromUs(host),
    host: { ...host.counters },
    cache: cache && { ...cache.counters },
    pool: pool && { counts: { ...pool.record.counts }, sectors: { ...pool.record.sectors } },
    disk: pool
      ? diskTotalsOfPool(pool)
      : {
          hostSectors: sum(disks, ({ disk }) => disk.counters.hostSectors),
          idleCleanings: sum(disks, ({ disk }) => disk.counters.idleCleanings),
          forcedCleanings: sum(disks, ({ disk }) => disk.counters.forcedCleanings),
          dataSectors: sum(disks, ({ disk }) => disk.platter.dataSectors),
          metadataSectors: sum(disks, ({ disk }) => disk.platter.metadataSectors),
        },
  };
}

/** Of the backing devices; in a pool, the replicas that are not yet where they belong. */
export function dirtyBytesOf({ bcache, pool: pooled }: Stack): number {
  const pool = pooled?.pool;
  if (pool)
    return (
      sum(pool.members, (member) => (isHome(pool, member) ? 0 : member.state.sectors.user)) * SECTOR_BYTES
    );
  return sum(bcache?.devices ?? [], (device) => device.dirtySectors) * SECTOR_BYTES;
}

type Counted =
  | 'bytes'
  | 'bytesWritten'
  | 'reads'
  | 'hits'
  | 'otherReads'
  | 'otherHits'
  | 'diskHostSectors'
  | 'diskMediaSectors'
  | 'platterSectors';

/** The part of a sample that the totals hold. */
export function countsOf({ host, cache, disk, pool }: Totals): Pick<Sample, Counted> {
  return {
    bytes: host.bytesRead + host.bytesWritten,
    bytesWritten: host.bytesWritten,
    reads: cache
      ? cache.cache_hits + cache.cache_misses
      : pool
        ? pool.counts.readHits + pool.counts.readMisses
        : 0,
    hits: cache?.cache_hits ?? pool?.counts.readHits ?? 0,
    otherReads: cache ? cache.cache_bypass_hits + cache.cache_bypass_misses : (pool?.counts.holeReads ?? 0),
    otherHits: cache?.cache_bypass_hits ?? 0,
    diskHostSectors: disk.hostSectors,
    diskMediaSectors: disk.dataSectors,
    platterSectors: disk.dataSectors + disk.metadataSectors,
  };
}

export function sampleOf({
  state,
  stack,
}: {
  state: { host: HostState; history: History };
  stack: Stack;
}): Sample {
  const { delays } = state.host;
  const steered = (stack.bcache?.devices ?? []).filter((device) => device.isAttached);
  const bytes = (of: (device: (typeof steered)[number]) => number): number => sum(steered, of) * SECTOR_BYTES;
  return {
    requests: state.host.served,
    latencySumUs: state.host.latencySumUs,
    latencyMaxUs: state.history.latencyMaxUs,
    flushes: delays.flushCount,
    flushSumUs: delays.flushSumUs,
    responseSumUs: delays.responseSumUs,
    ...countsOf(totalsOf({ host: state.host, stack: stack.state })),
    lagUs: delays.lagUs,
    dirtyBytes: stack.isRecovering ? NaN : dirtyBytesOf(stack),
    stagedBytes: sum(stack.disks, (each) => each.stagedSectors()) * SECTOR_BYTES,
    dirtyTargetBytes: bytes(({ rate }) => rate.target),
    writebackRate: bytes(({ state: { rate } }) => (rate.rate === IDLE_RATE ? NaN : rate.rate)),
    proportionalTerm: bytes(({ state: { rate } }) => rate.proportional),
    integralTerm: bytes(({ rate }) => rate.integralTerm),
    fragmentationTerm: bytes(({ state: { rate } }) => rate.fragmentation),
  };
}
