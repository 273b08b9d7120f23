// The pool's part of the report.

import { formatBytes, formatCount, MS, SECTOR_BYTES } from '../base/units.ts';
import {
  NO_LEVELS,
  NOT_KNOWN_YET,
  sumOf,
  type Levels,
  type ReadCounts,
  type ReportLine,
} from '../system/figures.ts';
import { capacityOf } from './alloc/capacity.ts';
import { isHome, stagedSectors } from './data/homes.ts';
import { rateOf, type Pace } from './pace.ts';
import type { Pool } from './pool.ts';
import { FLOWS, TIMINGS, type Flow, type PoolCounts, type PoolSectors, type Timing } from './record.ts';

export interface PoolReport extends PoolCounts {
  /** All data written to the members, for each byte that the host wrote. */
  dataWriteAmplification: number;
  bytesWritten: Record<Flow | 'flash', number>;
  storedBytes: number;
  capacityBytes: number;
  /** The warm-up counts too. */
  timesMs: Record<Timing, { count: number; mean: number; max: number }>;
  members: {
    name: string;
    label: string;
    kind: string;
    status: string;
    bytes: number;
    userBytes: number;
    cachedBytes: number;
    btreeBytes: number;
  }[];
}

export function poolReport(
  pool: Pool,
  counts: PoolCounts,
  sectors: PoolSectors,
  hostBytes: number,
): PoolReport {
  const bytesWritten = Object.fromEntries(
    [...FLOWS, 'flash' as const].map((flow) => [flow, sectors[flow] * SECTOR_BYTES]),
  ) as PoolReport['bytesWritten'];
  const { user, rebalance, promote, copygc, repair } = bytesWritten;
  const times = TIMINGS.map((name) => {
    const { count, sumUs, maxUs } = pool.record.times[name];
    return [name, { count, mean: sumUs / (count || 1) / MS, max: maxUs / MS }];
  });
  return {
    ...counts,
    dataWriteAmplification: hostBytes > 0 ? (user + rebalance + promote + copygc + repair) / hostBytes : 1,
    bytesWritten,
    storedBytes: pool.state.storedSectors * SECTOR_BYTES,
    capacityBytes: capacityOf(pool).sectors * SECTOR_BYTES,
    timesMs: Object.fromEntries(times) as PoolReport['timesMs'],
    members: pool.members.map(({ name, state: { superblock, status, sectors: held } }) => ({
      name,
      label: superblock.label,
      kind: superblock.kind,
      status,
      bytes: superblock.buckets * superblock.bucketSectors * SECTOR_BYTES,
      userBytes: held.user * SECTOR_BYTES,
      cachedBytes: held.cached * SECTOR_BYTES,
      btreeBytes: held.btree * SECTOR_BYTES,
    })),
  };
}

/** Its dirty data is the replicas that are not yet where they belong, and its writeback is the rebalancer. */
export function levelsOfPool(pool: Pool): Levels {
  const away = pool.members.filter((member) => !isHome(pool, member));
  const levels = { ...NO_LEVELS, dirtyBytes: sumOf(away, ({ state }) => state.sectors.user) * SECTOR_BYTES };
  if (!pool.format.isPaced) return levels;
  const bytes = (paces: Pace[], term: (pace: Pace) => number): number =>
    pool.isIdle ? NaN : sumOf(paces, term) * SECTOR_BYTES;
  const moving = [pool.state.rebalancePace];
  const cleaning = pool.working.map(({ state }) => state.copygcPace).filter((pace) => rateOf(pace) > 0);
  return {
    ...levels,
    dirtyTargetBytes: stagedSectors(pool).target * SECTOR_BYTES,
    writebackRate: bytes(moving, rateOf),
    proportionalTerm: bytes(moving, (pace) => pace.proportional),
    integralTerm: bytes(moving, (pace) => pace.integral),
    cleaningRate: bytes(cleaning, rateOf),
    cleaningProportionalTerm: bytes(cleaning, (pace) => pace.proportional),
    cleaningIntegralTerm: bytes(cleaning, (pace) => pace.integral),
  };
}

export function readCountsOfPool({ readHits, readMisses, holeReads }: PoolCounts): ReadCounts {
  return { reads: readHits + readMisses, hits: readHits, otherReads: holeReads, otherHits: 0 };
}

export function poolLines(pool: PoolReport, awaitsRecovery: boolean): ReportLine[] {
  const written = FLOWS.filter((flow) => pool.bytesWritten[flow] > 0).map(
    (flow) => `${formatBytes(pool.bytesWritten[flow])} ${flow}`,
  );
  return [
    [
      'Pool',
      `${awaitsRecovery ? NOT_KNOWN_YET : `${formatBytes(pool.storedBytes)} of ${formatBytes(pool.capacityBytes)}`}; data write amplification ${pool.dataWriteAmplification.toFixed(2)}`,
    ],
    [
      'Pool reads',
      `${formatCount(pool.readHits)} from SSDs, ${formatCount(pool.readMisses)} from disks, ${formatCount(pool.holeReads)} of holes`,
    ],
    ['Pool writes', written.join(', ') || 'none'],
  ];
}
