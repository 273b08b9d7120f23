// The allocation information. A transaction adds up what it changes in each bucket, and `settle` then writes the
// alloc keys. The freespace, LRU and need-discard btrees follow from those, in the same journal entry.
//
//   free ──▶ user ──▶ cached ──▶ need-discard ──▶ free        entering need-discard moves the generation on

import {
  inodeOf,
  lengthOf,
  offsetOf,
  pointKey,
  positionOf,
  startOf,
  type AllocKey,
  type DataType,
  type Key,
  type Pointer,
} from '../format/keys.ts';
import { MAX_BUCKETS } from '../format/superblock.ts';
import { Point, type Member } from '../member.ts';
import type { Pool } from '../pool.ts';

export const BLOCK_SECTORS = 8;
const TICK_SECTORS = 128;
const LAST_TICK = 0xfff_ffff;

/** A bucket that has never been used has no key. */
export function allocOf(pool: Pool, member: number, bucket: number): AllocKey {
  return (
    pool.trees.alloc.at(positionOf(member, bucket)) ?? {
      end: positionOf(member, bucket) + 1,
      size: 1,
      type: 'free',
      gen: 0,
      dirty: 0,
      cached: 0,
      usedAt: 0,
      filledAt: 0,
    }
  );
}

export function bucketOfKey(key: Key): number {
  return offsetOf(startOf(key)) & (MAX_BUCKETS - 1);
}

export function lruKeyOf(key: AllocKey): Key {
  return pointKey(inodeOf(key.end), key.usedAt * MAX_BUCKETS + bucketOfKey(key));
}

export function keysOfMember<K extends Key>(
  tree: { list(start: number, end: number): K[] },
  member: number,
): K[] {
  return tree.list(positionOf(member, 0), positionOf(member + 1, 0));
}

export function isStale(pool: Pool, pointer: Pointer): boolean {
  return (
    pointer.isCached &&
    allocOf(pool, pointer.member, pool.member(pointer.member).bucketOf(pointer)).gen !== pointer.gen
  );
}

/** The LRU's time: the two I/O clocks together. */
function tickOf({ state: { journal } }: Pool): number {
  return Math.min(LAST_TICK, Math.floor((journal.clocks.read + journal.clocks.write) / TICK_SECTORS));
}

/** The time of the cleaning policies: blocks that the host has written. */
export function blockClockOf({ state: { journal } }: Pool): number {
  return Math.min(0xffff_ffff, Math.floor(journal.clocks.write / BLOCK_SECTORS));
}

function setFree(pool: Pool, position: number, isFree: boolean): void {
  const [first, last] = isFree ? [position - 1, position + 2] : [position, position + 1];
  const near = pool.trees.freespace.list(first, last);
  const [start, end] = [
    Math.min(position, ...near.map(startOf)),
    Math.max(position + 1, ...near.map((key) => key.end)),
  ];
  for (const key of near) pool.delete('freespace', key);
  for (const [from, to] of isFree
    ? [[start, end]]
    : [
        [start, position],
        [position + 1, end],
      ])
    if (to > from) pool.put('freespace', { end: to, size: lengthOf(from, to) });
}

function count({ state: { counts, sectors } }: Member, key: AllocKey, sign: 1 | -1): void {
  counts.free -= sign;
  counts[key.type] += sign;
  if (key.type === 'btree') sectors.btree += sign * key.dirty;
  else sectors.user += sign * key.dirty;
  sectors.cached += sign * key.cached;
}

/** Keeps a member's index up as a key comes. */
export function indexKey(member: Member, key: AllocKey): void {
  const bucket = bucketOfKey(key);
  count(member, key, 1);
  member.reach(bucket);
  member.setLiveBlocks(bucket, Math.ceil(key.dirty / BLOCK_SECTORS));
  member.state.filledAt[bucket] = key.filledAt;
}

export function changeAlloc(pool: Pool, old: AllocKey, changes: Partial<AllocKey>): void {
  const { end, size, type, gen, dirty, cached, usedAt, filledAt } = { ...old, ...changes };
  replaceAlloc(pool, old, { end, size, type, gen, dirty, cached, usedAt, filledAt });
}

function replaceAlloc(pool: Pool, old: AllocKey, key: AllocKey): void {
  const member = pool.member(inodeOf(key.end));
  const bucket = bucketOfKey(key);
  pool.put('alloc', key);
  count(member, old, -1);
  indexKey(member, key);
  const { claimed, stream } = member.state;
  if (old.type === 'free' && claimed.includes(bucket)) claimed.splice(claimed.indexOf(bucket), 1);
  if (key.type !== 'user' && stream[bucket] >= 0 && !member.isOpen(bucket)) {
    member.removeFull(bucket);
    stream[bucket] = -1;
  }
  // A cached copy has become a replica.
  if (key.type === 'user' && stream[bucket] < 0) {
    member.addFull(bucket);
    stream[bucket] = Point.Promote;
  }
  if (old.type === key.type && (key.type !== 'cached' || old.usedAt === key.usedAt)) return;
  if (old.type === 'free' || key.type === 'free') setFree(pool, startOf(key), key.type === 'free');
  if (old.type === 'cached') pool.delete('lru', lruKeyOf(old));
  if (key.type === 'cached') pool.put('lru', lruKeyOf(key));
  if (old.type === 'need-discard') pool.delete('need-discard', old);
  if (key.type === 'need-discard') pool.put('need-discard', pointKey(member.index, bucket));
}

/** Notes that sectors come or go. With 0 it only has the bucket looked at again. */
export function addSectors(
  pool: Pool,
  pointer: Pick<Pointer, 'member' | 'sector' | 'isCached'>,
  sectors: number,
  isBtree: boolean = false,
): void {
  const member = pool.member(pointer.member);
  const position = positionOf(member.index, member.bucketOf(pointer));
  let delta = pool.deltas.get(position);
  if (!delta) pool.deltas.set(position, (delta = { dirty: 0, cached: 0, isBtree }));
  if (pointer.isCached) delta.cached += sectors | 0;
  else delta.dirty += sectors | 0;
  if (!pointer.isCached && !isBtree) member.unsettledSectors += sectors | 0;
}

/** Ends a transaction. */
export function settle(pool: Pool): void {
  if (pool.deltas.size === 0) return;
  for (const member of pool.members) member.unsettledSectors = 0;
  for (const [position, delta] of pool.deltas) {
    const member = pool.member(inodeOf(position));
    const bucket = offsetOf(position);
    const old = allocOf(pool, member.index, bucket);
    const dirty = old.dirty + delta.dirty;
    const cached = old.cached + delta.cached;
    const hasGrown = delta.dirty + delta.cached > 0;
    const own = delta.isBtree ? 'btree' : 'user';
    const type: DataType =
      dirty > 0 ? own : cached > 0 ? 'cached' : member.isOpen(bucket) ? own : 'need-discard';
    replaceAlloc(pool, old, {
      end: old.end,
      size: old.size,
      type,
      gen: type === 'need-discard' ? old.gen + 1 : old.gen,
      dirty,
      cached,
      usedAt: hasGrown ? tickOf(pool) : old.usedAt,
      filledAt: hasGrown ? blockClockOf(pool) : old.filledAt,
    });
  }
  // Clearing a map that has lived long would make garbage that is dear to collect.
  pool.deltas = new Map();
}

/** A read of a cached copy moves its bucket to the young end of the LRU. */
export function touch(pool: Pool, pointer: Pointer): void {
  const old = allocOf(pool, pointer.member, pool.member(pointer.member).bucketOf(pointer));
  if (old.usedAt !== tickOf(pool)) changeAlloc(pool, old, { usedAt: tickOf(pool) });
}

/** Drops a bucket's cached copies. No extent is touched: their pointers just go stale. */
export function invalidate(pool: Pool, member: Member, bucket: number): void {
  const old = allocOf(pool, member.index, bucket);
  if (old.type !== 'cached') return;
  changeAlloc(pool, old, { type: 'need-discard', cached: 0, gen: old.gen + 1 });
  pool.record.counts.bucketsInvalidated++;
  pool.world.emit?.({
    type: 'cache-dropped',
    disk: member.index,
    band: bucket,
    gen: old.gen + 1,
    sectors: old.cached,
  });
}
