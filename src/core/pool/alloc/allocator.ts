// Write points and open buckets. A write point has at most one bucket open on each member, and only appends to it.

import { assert } from '../../base/errors.ts';
import { Content, sectorsOf, type Payload } from '../../media/payload.ts';
import { checksumOf } from '../format/checksum.ts';
import { offsetOf, positionOf, startOf, type Pointer } from '../format/keys.ts';
import { Point, type Member } from '../member.ts';
import type { Pool } from '../pool.ts';
import type { Flow } from '../record.ts';
import { addSectors, allocOf } from './buckets.ts';
import { btreeBuckets, roomOf } from './capacity.ts';
import { noteOpened } from './placement.ts';

export function freeBuckets({ state }: Member): number {
  return state.counts.free - state.claimed.length;
}

/** The free buckets beyond those that are kept for the btrees. The last of them is copygc's. */
export function availableBuckets(pool: Pool, member: Member): number {
  const { superblock, counts } = member.state;
  return freeBuckets(member) - Math.max(0, btreeBuckets(superblock, pool.settings) - counts.btree);
}

function findFree(pool: Pool, member: Member, from: number): number {
  let found = -1;
  pool.trees.freespace.visit(positionOf(member.index, from), positionOf(member.index + 1, 0), (key) => {
    for (
      let bucket = Math.max(from, offsetOf(startOf(key)));
      found < 0 && bucket < offsetOf(key.end);
      bucket++
    )
      if (!member.state.claimed.includes(bucket)) found = bucket;
    return found >= 0;
  });
  return found < 0 && from > 0 ? findFree(pool, member, 0) : found;
}

export function openBucket(pool: Pool, member: Member, point: number): void {
  const { state } = member;
  const bucket = findFree(pool, member, state.cursor);
  assert(bucket >= 0, 'the freespace btree has the buckets that are counted as free');
  // Before a power cut it may have been written to, with no journal entry to say so.
  const first: Payload = [];
  member.device?.peek(bucket * member.bucketSectors, 1, first);
  if (first[0].content !== Content.Zeros) pool.discard(member, bucket);
  member.reach(bucket);
  state.open.set(point, { bucket, used: 0 });
  state.claimed.push(bucket);
  state.stream[bucket] = point;
  state.cursor = bucket + 1;
  noteOpened(pool, member, bucket, point);
  pool.world.emit?.({ type: 'pool-bucket-opened', disk: member.index, band: bucket, point });
}

/** The caller settles. */
export function closeBucket(pool: Pool, member: Member, point: number): void {
  const open = member.state.open.get(point);
  if (!open) return;
  member.state.open.delete(point);
  if (point !== Point.Btree) member.addFull(open.bucket);
  addSectors(
    pool,
    { member: member.index, sector: open.bucket * member.bucketSectors, isCached: false },
    0,
    point === Point.Btree,
  );
}

/** Sectors left in a write point's bucket; 0 if it has none. */
export function leftIn({ state, bucketSectors }: Member, point: number): number {
  return bucketSectors - (state.open.get(point)?.used ?? bucketSectors);
}

/** Writes one copy, which must fit the open bucket. It is accounted for when a key points to it. */
export function append(
  pool: Pool,
  member: Member,
  point: number,
  data: Payload,
  flow: Flow,
  checksum: number = checksumOf(data),
  isCached: boolean = false,
): Pointer {
  const open = member.state.open.get(point);
  const length = sectorsOf(data) | 0;
  assert(open && open.used + length <= member.bucketSectors, 'a copy fits its bucket');
  const sector = open.bucket * member.bucketSectors + open.used;
  pool.write(member, sector, data, flow);
  if ((open.used += length) === member.bucketSectors) closeBucket(pool, member, point);
  const { gen } = allocOf(pool, member.index, open.bucket);
  return { member: member.index, sector, length, skip: 0, checksum, gen, isCached };
}

export function durabilityOf(members: Member[]): number {
  return members.reduce((sum, member) => sum + (member.hasFailed ? 0 : member.durability), 0);
}

/**
 * Members for so many replicas, or for as many as there are. The target's come first. A write point stays on a
 * member until its bucket is full, and then goes to the one with the most room, which stripes the data.
 */
export function chooseMembers(
  pool: Pool,
  candidates: Member[],
  replicas: number,
  target: string,
  point: number,
  room: (pool: Pool, member: Member) => number = roomOf,
): Member[] {
  const chosen: Member[] = [];
  for (let durability = 0; durability < replicas;) {
    let best: Member | null = null;
    let bestRank = -1;
    for (const member of candidates) {
      if (member.durability === 0 || chosen.includes(member)) continue;
      const rank = (member.isIn(target) ? 2 : 0) + (member.state.open.has(point) ? 1 : 0);
      if (best && (rank < bestRank || (rank === bestRank && room(pool, member) <= room(pool, best))))
        continue;
      best = member;
      bestRank = rank;
    }
    if (!best) break;
    chosen.push(best);
    durability += best.durability;
  }
  return chosen;
}
