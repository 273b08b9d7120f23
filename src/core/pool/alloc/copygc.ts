// Copygc, which is band cleaning: a policy picks a bucket, its backpointers say what is live, and that is appended
// to another bucket of the same member.

import type { PolicyPart } from '../../base/policy-interface.ts';
import { worldOfDisk } from '../../base/world.ts';
import { slicePayload } from '../../media/payload.ts';
import { chooseBand } from '../../policy/choose-band.ts';
import { Part } from '../../policy/part.ts';
import { readExtent } from '../data/read.ts';
import { changeCopies } from '../extents.ts';
import { positionOf, startOf, type Backpointer, type ExtentKey } from '../format/keys.ts';
import { commitIfFull } from '../journal/commit.ts';
import { Point, type Member } from '../member.ts';
import type { Pool } from '../pool.ts';
import { noteTime } from '../record.ts';
import { append, availableBuckets, leftIn, openBucket } from './allocator.ts';
import { allocOf, BLOCK_SECTORS, blockClockOf, invalidate } from './buckets.ts';
import { noteCleaned, pointForCopy } from './placement.ts';

const POLICY_PART = { name: 'copygc', hooks: ['clean'] } as const;

export function backpointersIn(pool: Pool, { index, bucketSectors }: Member, bucket: number): Backpointer[] {
  const start = positionOf(index, bucket * bucketSectors);
  return pool.trees.backpointers.list(start, start + bucketSectors);
}

export function extentsOf(pool: Pool, backpointers: Backpointer[]): ExtentKey[] {
  return backpointers.flatMap(({ owner }) => pool.trees.extents.at(owner - 1) ?? []);
}

/** Sectors in closed buckets of user data that hold no replica. */
export function fragmentedSectors(pool: Pool, { state, index, bucketSectors }: Member): number {
  let inOpen = 0;
  for (const [point, { bucket }] of state.open)
    if (point !== Point.Btree) inOpen += allocOf(pool, index, bucket).dirty;
  return state.full.length * bucketSectors - (state.sectors.user - inOpen);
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

/** Empties one bucket, and needs only one that is free. `tries` is how many have been emptied in a row without making room. */
export function copygc(pool: Pool, member: Member, tries: number): void {
  const { state, index } = member;
  const blocksPerBand = member.bucketSectors / BLOCK_SECTORS;
  const bucket = chooseBand(worldOfDisk(pool.world, index), {
    ...state,
    cleaner: pool.environment.cleaning.cleaner,
    isUrgent: !pool.world.policy.clean && tries > state.superblock.buckets,
    tries,
    candidates: state.full,
    blocksPerBand,
    now: blockClockOf(pool),
    part: copygcPartOf(pool, member),
    obstacle: (other) =>
      other <= state.superblock.journalBuckets
        ? 'metadata'
        : member.isOpen(other)
          ? 'open'
          : allocOf(pool, index, other).type,
  });
  const [startUs, liveBlocks] = [pool.timeUs, state.liveBlocks[bucket]];
  noteCleaned(pool, member, bucket);
  const live = extentsOf(pool, backpointersIn(pool, member, bucket));
  const readings = pool.inParallel(live, (key) => ({
    key,
    reading: readExtent(pool, key, { prefer: index }),
    // Now, since the bucket leaves its stream with its last extent.
    wanted: pointForCopy(pool, member, bucket, key),
  }));
  pool.inParallel(readings, ({ key, reading, wanted }) => {
    for (let done = 0, size; reading && done < key.size; done += size) {
      const point = readyPoint(pool, member, wanted);
      size = Math.min(key.size - done, leftIn(member, point));
      const pointers = [append(pool, member, point, slicePayload(reading.data, done, size), 'copygc')];
      changeCopies(pool, { end: startOf(key) + done + size, size, pointers });
      commitIfFull(pool);
    }
  });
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
