// The bucket table. A bucket is written once from start to end, and emptied by adding 1 to its
// generation: every pointer into it carries the old generation, and so goes stale untouched.
//
// Only `gen` and `prio` are on disk. Marks are what GC last found, so they lag behind the truth.

import { FRESH_PRIO } from '../../policy/replacement.ts';
import { KeyKind, staleness } from '../format/bkey.ts';
import type { Layout } from '../format/layout.ts';

export const METADATA_PRIO = 65535;
/**
 * How far invalidation may take a bucket's generation ahead of its oldest pointer. Linux refuses a key
 * that is stale by more than 96, and freeing a node adds one more step to these.
 */
export const MAX_GEN_LEAD = 95;
/** With more of the buckets in use than this, every request goes past the cache. */
export const FULL_PERCENT = 95;
const MAX_SECTORS_USED = 8191;

export const Mark = { None: 0, Reclaimable: 1, Dirty: 2, Metadata: 3 } as const;
export type Mark = (typeof Mark)[keyof typeof Mark];

/** Who holds a bucket. A held bucket is pinned: it cannot be invalidated, and it does not age. */
export const Holder = { None: 0, Incoming: 1, FreeList: 2, Writer: 3 } as const;

export interface BucketsState {
  gen: Uint8Array;
  prio: Uint16Array;
  /** The oldest generation that the tree may still hold for the bucket (last_gc). */
  oldestGen: Uint8Array;
  mark: Uint8Array;
  holder: Uint8Array;
  sectorsUsed: Uint16Array;
  /** The truth at this moment, which bcache itself does not track. No built-in policy reads them. */
  liveSectors: Int32Array;
  dirtySectors: Int32Array;
  /** Reads served in this generation. */
  hits: Uint32Array;
  available: number;
  minPrio: number;
  sectorsUntilAging: number;
}

export function createBucketsState(layout: Layout): BucketsState {
  const count = layout.buckets;
  return {
    gen: new Uint8Array(count),
    prio: new Uint16Array(count),
    oldestGen: new Uint8Array(count),
    mark: new Uint8Array(count),
    holder: new Uint8Array(count),
    sectorsUsed: new Uint16Array(count),
    liveSectors: new Int32Array(count),
    dirtySectors: new Int32Array(count),
    hits: new Uint32Array(count),
    available: count - layout.firstBucket,
    minPrio: 0,
    sectorsUntilAging: 0,
  };
}

export class Buckets {
  /** Each is told of every bucket whose generation moves on. */
  readonly watchers: ((bucket: number) => void)[] = [];
  /** Counted when it is first needed, and kept up from then on. */
  private dirtyCount: number | null = null;

  constructor(
    readonly state: BucketsState,
    private readonly layout: Layout,
  ) {}

  /** The percentage behind the writeback and bypass cutoffs. It counts buckets, not bytes. */
  get inUsePercent(): number {
    return Math.floor(((this.layout.buckets - this.state.available) * 100) / this.layout.buckets);
  }

  /** How many hold dirty data at this moment. */
  get dirtyBuckets(): number {
    return (this.dirtyCount ??= this.state.dirtySectors.reduce(
      (sum, sectors) => sum + Number(sectors > 0),
      0,
    ));
  }

  addDirty(bucket: number, sectors: number): void {
    const before = this.state.dirtySectors[bucket];
    this.state.dirtySectors[bucket] = before + sectors;
    if (this.dirtyCount !== null) this.dirtyCount += Number(before + sectors > 0) - Number(before > 0);
  }

  isStale(bucket: number, pointerGen: number): boolean {
    return staleness(this.state.gen[bucket], pointerGen) > 0;
  }

  private isAvailable(bucket: number): boolean {
    return this.state.mark[bucket] <= Mark.Reclaimable && this.state.holder[bucket] === Holder.None;
  }

  canInvalidate(bucket: number): boolean {
    return (
      this.isAvailable(bucket) &&
      ((this.state.gen[bucket] - this.state.oldestGen[bucket]) & 0xff) < MAX_GEN_LEAD
    );
  }

  /** Why a bucket cannot be invalidated; null if it can. */
  obstacleOf(bucket: number): string | null {
    const { mark, holder } = this.state;
    if (!Number.isInteger(bucket) || bucket < 0 || bucket >= this.layout.buckets) return 'not in the cache';
    if (bucket < this.layout.firstBucket || mark[bucket] === Mark.Metadata) return 'metadata';
    if (holder[bucket] !== Holder.None)
      return holder[bucket] === Holder.Writer ? 'pinned by a writer' : 'pinned by a free list';
    if (mark[bucket] === Mark.Dirty) return 'dirty';
    return this.canInvalidate(bucket) ? null : 'too far ahead in its generation';
  }

  /** Makes every pointer into the bucket stale. */
  nextGeneration(bucket: number): void {
    for (const watcher of this.watchers) watcher(bucket);
    this.state.gen[bucket]++;
    this.state.liveSectors[bucket] = 0;
    this.addDirty(bucket, -this.state.dirtySectors[bucket]);
    this.state.hits[bucket] = 0;
  }

  allocate(bucket: number, use: 'data' | 'metadata'): void {
    const { state } = this;
    state.sectorsUsed[bucket] = this.layout.bucketSectors & MAX_SECTORS_USED;
    state.mark[bucket] = use === 'data' ? Mark.Reclaimable : Mark.Metadata;
    state.prio[bucket] = use === 'data' ? FRESH_PRIO : METADATA_PRIO;
    state.holder[bucket] = use === 'data' ? Holder.Writer : Holder.None;
    if (state.available > 0) state.available--;
  }

  /** Gives up a metadata bucket. It returns to use through ordinary invalidation. */
  free(bucket: number): void {
    this.state.mark[bucket] = Mark.None;
    this.state.sectorsUsed[bucket] = 0;
    if (this.state.available < this.layout.buckets) this.state.available++;
  }

  /** Each time a 1024th of the cache's size has passed, every bucket grows one step older. */
  age(sectors: number): void {
    const { state, layout } = this;
    if ((state.sectorsUntilAging -= sectors) >= 0) return;
    state.sectorsUntilAging += Math.floor((layout.buckets * layout.bucketSectors) / 1024);
    const { prio, holder } = state;
    let minPrio = METADATA_PRIO;
    for (let bucket = layout.firstBucket; bucket < layout.buckets; bucket++) {
      if (prio[bucket] === 0 || prio[bucket] === METADATA_PRIO || holder[bucket] !== Holder.None) continue;
      if (--prio[bucket] < minPrio) minPrio = prio[bucket];
    }
    state.minPrio = minPrio;
  }

  /** The start of a GC: forget what the last one found. */
  clearMarks(): void {
    const { state } = this;
    state.oldestGen.set(state.gen);
    for (let bucket = 0; bucket < this.layout.buckets; bucket++) {
      if (state.holder[bucket] !== Holder.None) continue;
      state.mark[bucket] = Mark.None;
      state.sectorsUsed[bucket] = 0;
    }
  }

  /** Notes one pointer that GC has met, and returns how stale it is. */
  markPointer(bucket: number, pointerGen: number, sectors: number, mark: Mark): number {
    const { state } = this;
    const stale = staleness(state.gen[bucket], pointerGen);
    if (stale > 0) {
      if (staleness(state.oldestGen[bucket], pointerGen) > 0) state.oldestGen[bucket] = pointerGen;
      return stale;
    }
    if (mark > state.mark[bucket]) state.mark[bucket] = mark;
    state.sectorsUsed[bucket] = Math.min(state.sectorsUsed[bucket] + sectors, MAX_SECTORS_USED);
    return 0;
  }

  /** The end of a GC. */
  countAvailable(): void {
    let available = 0;
    for (let bucket = this.layout.firstBucket; bucket < this.layout.buckets; bucket++) {
      if (this.isAvailable(bucket)) available++;
    }
    this.state.available = available;
  }
}

export function markOfData(kind: KeyKind): Mark {
  return kind === KeyKind.Dirty ? Mark.Dirty : Mark.Reclaimable;
}
