// What is counted of a pool from outside, so a power cut keeps it.

import { MOST_MEMBERS } from './settings.ts';

/** Why sectors are written. */
export const FLOWS = ['user', 'rebalance', 'promote', 'copygc', 'repair', 'btree', 'journal'] as const;
export type Flow = (typeof FLOWS)[number];

const COUNTS = [
  'readHits',
  'readMisses',
  'holeReads',
  'copygcRuns',
  'bucketsInvalidated',
  'badCopies',
  'lostExtents',
  'degradedWrites',
] as const;

/** Of the SSDs; of the disks apart from copygc and metadata; and the disks' metadata. */
const TIERS = ['flash', 'diskNew', 'diskMetadata'] as const;

export const TIMINGS = [
  'split',
  'copygc',
  'journalWrite',
  'checkpoint',
  'blockedAllocation',
  'splitWait',
] as const;
export type Timing = (typeof TIMINGS)[number];

export interface TimeStats {
  count: number;
  sumUs: number;
  maxUs: number;
}

export type PoolCounts = Record<(typeof COUNTS)[number], number>;
export type PoolSectors = Record<Flow | (typeof TIERS)[number], number>;

export interface PoolRecord {
  counts: PoolCounts;
  sectors: PoolSectors;
  /** For each member, the sectors written, and those that the host has read. */
  members: Record<Flow | 'read', number>[];
  times: Record<Timing, TimeStats>;
  /** What the user has spoilt, and the pool has not found yet. The pool itself never looks here. */
  damage: { member: number; sector: number; gen: number }[];
}

function recordOf<Name extends string, T>(names: readonly Name[], make: () => T): Record<Name, T> {
  return Object.fromEntries(names.map((name) => [name, make()])) as Record<Name, T>;
}

export function createMemberRecord(): PoolRecord['members'][number] {
  return recordOf([...FLOWS, 'read'], () => 0);
}

export function createPoolRecord(): PoolRecord {
  return {
    counts: recordOf(COUNTS, () => 0),
    sectors: recordOf([...FLOWS, ...TIERS], () => 0),
    members: Array.from({ length: MOST_MEMBERS }, createMemberRecord),
    times: recordOf(TIMINGS, () => ({ count: 0, sumUs: 0, maxUs: 0 })),
    damage: [],
  };
}

export function noteTime({ times }: PoolRecord, timing: Timing, us: number): void {
  const stats = times[timing];
  stats.count++;
  stats.sumUs += us;
  stats.maxUs = Math.max(stats.maxUs, us);
}
