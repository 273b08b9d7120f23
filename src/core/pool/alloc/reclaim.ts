// Winning buckets back: first those that only wait for the journal, then cached ones by LRU, and last by copygc.
// A task keeps some ahead, with copygc at the pace of a controller.
// A write that finds none does the same work itself, and that is its blocked time.

import { positionOf } from '../format/keys.ts';
import { commit } from '../journal/commit.ts';
import { Point, type Member } from '../member.ts';
import { charge, PACE_TICK_US, rateOf, resetPace, steer } from '../pace.ts';
import { PoolFailure, type Pool } from '../pool.ts';
import { IDLE_US } from '../state.ts';
import { noteTime } from '../record.ts';
import { availableBuckets, leftIn, openBucket } from './allocator.ts';
import { bucketOfKey, invalidate, settle } from './buckets.ts';
import { dataBuckets } from './capacity.ts';
import { copygc, fragmentedSectors } from './copygc.ts';

/** A write needs one bucket beside copygc's. */
const NEEDED = 2;
const KEPT_AHEAD = 4;
/** Of copygc's reserve, the share that its controller keeps free besides. What is free cannot hold dead data, so it is small. */
const FREE_SHARE = 1 / 32;
/** Beyond so many times that target copygc stops, whatever rate the controller has learnt. */
const MOST_OVERSHOOT = 1.5;

/** Several at once, so that they share a journal entry. */
function dropCached(pool: Pool, member: Member): boolean {
  const [buckets, most] = [[] as number[], Math.ceil(member.state.superblock.buckets / 64)];
  pool.trees.lru.visit(
    positionOf(member.index, 0),
    positionOf(member.index + 1, 0),
    (key) => !member.isOpen(bucketOfKey(key)) && buckets.push(bucketOfKey(key)) >= most,
  );
  for (const bucket of buckets) invalidate(pool, member, bucket);
  return buckets.length > 0;
}

const canCopy = (pool: Pool, member: Member): boolean =>
  availableBuckets(pool, member) > 0 && fragmentedSectors(pool, member) >= member.bucketSectors;

/** Gives a write point an open bucket. For a cached copy no data is moved, and so it may fail. */
export function makeRoom(pool: Pool, member: Member, point: number): boolean {
  if (leftIn(member, point) > 0) return true;
  if (pool.isInBatch) settle(pool);
  const [startUs, isBlocked] = [pool.timeUs, availableBuckets(pool, member) < NEEDED];
  const isOptional = point === Point.Promote;
  if (isBlocked && !isOptional) pool.world.emit?.({ type: 'allocator-stall' });
  for (let tries = 0; availableBuckets(pool, member) < NEEDED;) {
    if (member.state.counts['need-discard'] > 0 || dropCached(pool, member)) commit(pool, 'allocator');
    else if (isOptional) return false;
    else if (canCopy(pool, member)) copygc(pool, member, tries++);
    else throw new PoolFailure(`${member.name} has no bucket that can be freed`);
  }
  if (isBlocked && !isOptional) noteTime(pool.record, 'blockedAllocation', pool.timeUs - startUs);
  // Under a user's placement, copygc may have opened one for this point meanwhile.
  if (leftIn(member, point) === 0) openBucket(pool, member, point);
  const { reclaim } = pool.state.timers;
  reclaim.dueUs = Math.min(reclaim.dueUs, pool.timeUs);
  return true;
}

/** Buckets that can be had without copying. */
function easyBuckets(pool: Pool, member: Member): number {
  const { counts } = member.state;
  return availableBuckets(pool, member) + counts['need-discard'] + counts.cached;
}

/** Whether copygc's controller lets it empty a bucket now. */
function hasCredit(pool: Pool, member: Member): boolean {
  const { settings, world } = pool;
  const { superblock, copygcPace } = member.state;
  const target =
    KEPT_AHEAD + Math.floor(FREE_SHARE * settings.gc_reserve * dataBuckets(superblock, settings));
  const easy = easyBuckets(pool, member);
  const isAllowed = steer(copygcPace, (target - easy) * member.bucketSectors, world.clock.nowUs);
  return isAllowed && easy < MOST_OVERSHOOT * target;
}

/** Returns whether it did anything. */
function reclaimOn(pool: Pool, member: Member): boolean {
  const [available, waiting] = [availableBuckets(pool, member), member.state.counts['need-discard']];
  const isLow = available + waiting < KEPT_AHEAD;
  const isPaced = pool.format.isPaced && !pool.isIdle;
  if (!isPaced) resetPace(member.state.copygcPace);
  const isDue = isPaced ? hasCredit(pool, member) || available + waiting <= NEEDED : isLow;
  if (available <= NEEDED && waiting > 0) return (commit(pool, 'allocator'), true);
  if (isLow && dropCached(pool, member)) return true;
  // While the pool is idle, copygc goes on until the dead space is under half of what is free or only cached.
  const easy = easyBuckets(pool, member) * member.bucketSectors;
  if (!canCopy(pool, member) || !(isDue || (pool.isIdle && fragmentedSectors(pool, member) > easy / 2)))
    return false;
  const before = fragmentedSectors(pool, member);
  copygc(pool, member, 0);
  const won = before - fragmentedSectors(pool, member);
  if (isPaced) charge(member.state.copygcPace, Math.max(0, won));
  return won > 0;
}

export function reclaimStep(pool: Pool): void {
  const { timers, lastRequestUs } = pool.state;
  if (pool.inParallel(pool.working, (member) => reclaimOn(pool, member)).includes(true))
    timers.reclaim.dueUs = pool.timeUs;
  else if (pool.working.some(({ state }) => rateOf(state.copygcPace) > 0))
    timers.reclaim.dueUs = pool.timeUs + PACE_TICK_US;
  else if (!pool.isIdle) timers.reclaim.dueUs = lastRequestUs + IDLE_US;
}
