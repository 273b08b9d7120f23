// The allocation information. A transaction adds up what it changes in each bucket, and `settle` then writes the
// alloc keys. The freespace, LRU and need-discard btrees follow from those, in the same journal entry.
//
//   free ──▶ user ──▶ cached ──▶ need-discard ──▶ free        entering need-discard moves the generation on

import {
  inodeOf,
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
      ...pointKey(member, bucket),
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
  return offsetOf(startOf(key)) % MAX_BUCKETS;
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
    if (to > from) pool.put('freespace', { end: to, size: to - from });
}

/** Keeps a member's index up as a key comes (+1) or goes (−1). */
export function indexKey({ state }: Member, key: AllocKey, sign: 1 | -1): void {
  state.counts.free -= sign;
  state.counts[key.type] += sign;
  state.sectors[key.type === 'btree' ? 'btree' : 'user'] += sign * key.dirty;
  state.sectors.cached += sign * key.cached;
  state.liveBlocks[bucketOfKey(key)] = Math.ceil(key.dirty / BLOCK_SECTORS);
  state.filledAt[bucketOfKey(key)] = key.filledAt;
}

function remove(list: number[], item: number): void {
  if (list.includes(item)) list.splice(list.indexOf(item), 1);
}

export function changeAlloc(pool: Pool, old: AllocKey, changes: Partial<AllocKey>): void {
  const key = { ...old, ...changes };
  const [member, bucket] = [pool.member(inodeOf(key.end)), bucketOfKey(key)];
  const { claimed, full, stream } = member.state;
  pool.put('alloc', key);
  indexKey(member, old, -1);
  indexKey(member, key, 1);
  if (old.type === 'free') remove(claimed, bucket);
  if (key.type !== 'user' && stream[bucket] >= 0 && !member.isOpen(bucket)) {
    remove(full, bucket);
    stream[bucket] = -1;
  }
  // A cached copy has become a replica.
  if (key.type === 'user' && stream[bucket] < 0) {
    full.push(bucket);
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
  const position = positionOf(pointer.member, pool.member(pointer.member).bucketOf(pointer));
  const delta = pool.deltas.get(position) ?? { dirty: 0, cached: 0, isBtree };
  delta[pointer.isCached ? 'cached' : 'dirty'] += sectors;
  pool.deltas.set(position, delta);
}

/** Ends a transaction. */
export function settle(pool: Pool): void {
  for (const [position, delta] of pool.deltas) {
    const [member, bucket] = [pool.member(inodeOf(position)), offsetOf(position)];
    const old = allocOf(pool, member.index, bucket);
    const [dirty, cached] = [old.dirty + delta.dirty, old.cached + delta.cached];
    const own = delta.isBtree ? 'btree' : 'user';
    const type: DataType =
      dirty > 0 ? own : cached > 0 ? 'cached' : member.isOpen(bucket) ? own : 'need-discard';
    changeAlloc(pool, old, {
      type,
      dirty,
      cached,
      gen: type === 'need-discard' ? old.gen + 1 : old.gen,
      ...(delta.dirty + delta.cached > 0 && { usedAt: tickOf(pool), filledAt: blockClockOf(pool) }),
    });
  }
  pool.deltas.clear();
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
