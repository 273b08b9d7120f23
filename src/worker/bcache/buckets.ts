// The bucket map.

import { Holder, Mark, METADATA_PRIO } from '../../core/bcache/alloc/buckets.ts';
import { RESERVES, type FreeList } from '../../core/bcache/alloc/free-lists.ts';
import type { CacheSet } from '../../core/bcache/cache-set.ts';
import { FRESH_PRIO } from '../../core/policy/replacement.ts';
import { cellsOf, type Cells, type Window } from '../views/cells.ts';

const MOST_CELLS = 4096;

export const BucketUse = {
  Empty: 0,
  Clean: 1,
  Dirty: 2,
  Incoming: 3,
  Free: 4,
  Journal: 5,
  Btree: 6,
  Open: 7,
  Unknown: 8,
} as const;
export type BucketUse = (typeof BucketUse)[keyof typeof BucketUse];

export interface BucketsView {
  cells: Cells;
  /** If not, the generations, the lists and the shares mean nothing either. */
  areContentsKnown: boolean;
  use: Uint8Array;
  gen: Uint8Array;
  /** How far the priority has sunk; −1 where there is no data to age. */
  age: Int32Array;
  live: Float32Array;
  /** During a GC, the share of the bucket that it has not accounted for yet. */
  unmarked: Float32Array;
  /** From 1 down to 0, after a generation bump. */
  glow: Float32Array;
  oldestAge: number;
  lists: { name: FreeList; count: number; capacity: number }[];
  inUsePercent: number;
  isGcRunning: boolean;
  /** How many have started, in the warm-up too. */
  gcRuns: number;
  /** How near the next GC is, from 0 to 1. */
  gcDue: number;
}

/** A power cut makes bcache forget what its buckets hold. Recovery learns it again by walking the btree. */
export function areContentsKnown({ state }: CacheSet): boolean {
  return state.nodes.byBucket.size > 0;
}

/** What bcache takes a bucket to be. While GC has cleared the marks, the contents stand in for them. */
export function useOfBucket(set: CacheSet, bucket: number): BucketUse {
  const { holder, mark, liveSectors, dirtySectors } = set.state.buckets;
  if (!areContentsKnown(set)) return set.unindexedRole(bucket) ? BucketUse.Journal : BucketUse.Unknown;
  if (holder[bucket] === Holder.Writer) return BucketUse.Open;
  if (holder[bucket] !== Holder.None)
    return holder[bucket] === Holder.Incoming ? BucketUse.Incoming : BucketUse.Free;
  if (mark[bucket] === Mark.Dirty || dirtySectors[bucket] > 0) return BucketUse.Dirty;
  if (mark[bucket] === Mark.Reclaimable || liveSectors[bucket] > 0) return BucketUse.Clean;
  if (set.state.nodes.byBucket.has(bucket)) return BucketUse.Btree;
  return set.unindexedRole(bucket) ? BucketUse.Journal : BucketUse.Empty;
}

function unmarkedShare({ state: { buckets } }: CacheSet, bucket: number, use: BucketUse): number {
  if (use === BucketUse.Btree) return buckets.mark[bucket] === Mark.None ? 1 : 0;
  if (use !== BucketUse.Clean && use !== BucketUse.Dirty) return 0;
  return Math.max(
    0,
    1 - buckets.sectorsUsed[bucket] / Math.min(Math.max(1, buckets.liveSectors[bucket]), 8191),
  );
}

export function bucketsView(set: CacheSet, window: Window, glowOf: (bucket: number) => number): BucketsView {
  const { layout, freeLists, buckets } = set.context;
  const { gen, prio, liveSectors } = buckets.state;
  const cells = cellsOf(0, layout.buckets, window, MOST_CELLS);
  const { count, perCell } = cells;
  const view: BucketsView = {
    cells,
    areContentsKnown: areContentsKnown(set),
    use: new Uint8Array(count),
    gen: new Uint8Array(count),
    age: new Int32Array(count).fill(-1),
    live: new Float32Array(count),
    unmarked: new Float32Array(count),
    glow: new Float32Array(count),
    oldestAge: 0,
    lists: (['incoming', ...RESERVES] as const).map((name) => ({
      name,
      count: freeLists.count(name),
      capacity: freeLists.capacity[name],
    })),
    inUsePercent: buckets.inUsePercent,
    isGcRunning: set.gc.running,
    gcRuns: set.context.counters.gc_runs,
    gcDue: set.gc.nearness,
  };
  const votes = new Float64Array(BucketUse.Unknown + 1);
  for (let cell = 0; cell < count; cell++) {
    const first = cells.first + cell * perCell;
    const end = Math.min(first + perCell, cells.end);
    votes.fill(0);
    for (let bucket = first; bucket < end; bucket++) {
      const use = useOfBucket(set, bucket);
      // A cell shows its commonest use, except that the few open buckets and nodes are always seen.
      votes[use] += use === BucketUse.Btree || use === BucketUse.Open ? perCell * use : 1;
      if (votes[use] > votes[view.use[cell]]) view.use[cell] = use;
      view.gen[cell] = Math.max(view.gen[cell], gen[bucket]);
      view.live[cell] += liveSectors[bucket] / layout.bucketSectors / (end - first);
      view.glow[cell] = Math.max(view.glow[cell], glowOf(bucket));
      if (view.isGcRunning) view.unmarked[cell] += unmarkedShare(set, bucket, use) / (end - first);
      const holdsData =
        (use === BucketUse.Clean || use === BucketUse.Dirty) && prio[bucket] !== METADATA_PRIO;
      if (holdsData) view.age[cell] = Math.max(view.age[cell], FRESH_PRIO - prio[bucket]);
    }
    view.oldestAge = Math.max(view.oldestAge, view.age[cell]);
  }
  return view;
}
