// Copygc, which is band cleaning: a policy picks a bucket, its backpointers say what is live, and that is appended
// to another bucket of the same member.

import type { PolicyPart } from '../../base/policy-interface.ts';
import { worldOfDisk } from '../../base/world.ts';
import { slicePayload, type Payload } from '../../media/payload.ts';
import { chooseBand } from '../../policy/choose-band.ts';
import { Part } from '../../policy/part.ts';
import { readExtent, readTogether } from '../data/read.ts';
import { changeCopies } from '../extents.ts';
import { positionOf, startOf, type Backpointer, type ExtentKey } from '../format/keys.ts';
import { commitIfFull } from '../journal/commit.ts';
import { Point, type Member } from '../member.ts';
import type { Pool } from '../pool.ts';
import { noteTime } from '../record.ts';
import { append, availableBuckets, leftIn, openBucket } from './allocator.ts';
import { allocOf, BLOCK_SECTORS, blockClockOf, invalidate, settle } from './buckets.ts';
import { noteCleaned, pointForCopy } from './placement.ts';

const POLICY_PART = { name: 'copygc', hooks: ['clean'] } as const;

export function backpointersIn(pool: Pool, { index, bucketSectors }: Member, bucket: number): Backpointer[] {
  const start = positionOf(index, bucket * bucketSectors);
  return pool.trees.backpointers.list(start, start + bucketSectors);
}

export function extentsOf(pool: Pool, backpointers: Backpointer[]): ExtentKey[] {
  return backpointers.map(({ owner }) => pool.trees.extents.at(owner - 1)).filter((key) => key !== undefined);
}

/** Sectors in closed buckets of user data that hold no replica. */
export function fragmentedSectors(pool: Pool, { state, index, bucketSectors }: Member): number {
  let inOpen = 0;
  for (const [point, { bucket }] of state.open)
    if (point !== Point.Btree) inOpen += allocOf(pool, index, bucket).dirty;
  return state.full.size * bucketSectors - (state.sectors.user - inOpen);
}

export function copygcPartOf({ world }: Pool, { state, index }: Member): PolicyPart {
  const { buckets } = state.superblock;
  return new Part(POLICY_PART, state, worldOfDisk(world, index), { bucket: buckets, band: buckets });
}

/** A write point with room. The member's last bucket is copygc's own, so that it can always finish. */
function readyPoint(pool: Pool, member: Member, wanted: number): number {
  const point = leftIn(member, wanted) > 0 || availableBuckets(pool, member) > 1 ? wanted : Point.Copygc;
  if (leftIn(member, point) === 0) openBucket(pool, member, point);
  return point;
}

function chooseBucket(pool: Pool, member: Member, tries: number): number {
  const { state, index } = member;
  const { policy, detailListener } = pool.world;
  const { cleaner } = pool.environment.cleaning;
  const isUrgent = !policy.clean && tries > state.superblock.buckets;
  // These two need no look at every bucket, unless the debugger wants all their scores.
  if (!policy.clean && !detailListener?.wantsReasons) {
    if (isUrgent || cleaner === 'greedy') return member.emptiestBucket;
    if (cleaner === 'fifo') for (const oldest of state.full) return oldest;
  }
  member.reach(state.superblock.buckets - 1);
  return chooseBand(worldOfDisk(pool.world, index), {
    ...state,
    cleaner,
    isUrgent,
    tries,
    candidates: [...state.full],
    blocksPerBand: member.bucketSectors / BLOCK_SECTORS,
    now: blockClockOf(pool),
    part: copygcPartOf(pool, member),
    obstacle: (other) =>
      other <= state.superblock.journalBuckets
        ? 'metadata'
        : member.isOpen(other)
          ? 'open'
          : allocOf(pool, index, other).type,
  });
}

/** Appends an extent's data, in as many pieces as the open buckets need. */
function copy(pool: Pool, member: Member, key: ExtentKey, data: Payload, wanted: number): void {
  for (let done = 0, size; done < key.size; done += size) {
    const point = readyPoint(pool, member, wanted);
    size = Math.min(key.size - done, leftIn(member, point));
    const piece = slicePayload(data, done, size);
    const pointers = [append(pool, member, point, piece, 'copygc')];
    changeCopies(pool, { end: startOf(key) + done + size, size, pointers }, null, piece);
    commitIfFull(pool);
  }
}

/** Empties one bucket, and needs only one that is free. `tries` is how many have been emptied in a row without making room. */
export function copygc(pool: Pool, member: Member, tries: number): void {
  const { state, index } = member;
  const blocksPerBand = member.bucketSectors / BLOCK_SECTORS;
  const bucket = chooseBucket(pool, member, tries);
  const [startUs, liveBlocks] = [pool.timeUs, state.liveBlocks[bucket]];
  noteCleaned(pool, member, bucket);
  const live = extentsOf(pool, backpointersIn(pool, member, bucket));
  const sound = pool.format.batchesCommands ? readTogether(pool, member, live) : null;
  const readings = pool.inParallel(live, (key, i) => ({
    key,
    data: sound?.[i] ?? readExtent(pool, key, { prefer: index })?.data,
    // Now, since the bucket leaves its stream with its last extent.
    wanted: pointForCopy(pool, member, bucket, key),
  }));
  pool.inBatch(() =>
    pool.inParallel(readings, ({ key, data, wanted }) => data && copy(pool, member, key, data, wanted)),
  );
  settle(pool);
  invalidate(pool, member, bucket);
  const durationUs = pool.timeUs - startUs;
  pool.record.counts.copygcRuns++;
  noteTime(pool.record, 'copygc', durationUs);
  pool.world.emit?.({
    type: 'band-reclaimed',
    disk: index,
    band: bucket,
    liveBlocks,
    blocks: blocksPerBand,
    durationUs,
    isCopygc: true,
  });
}
