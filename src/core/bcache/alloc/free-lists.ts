// The free lists. An invalidated bucket first waits on the incoming list until its new generation is on
// disk; otherwise a crash could bring back old keys that point at new data. Then it moves to a reserve.
// The reserves keep buckets back for the work that frees more of them.

import { roundUpToPowerOfTwo } from '../../base/units.ts';
import { wake, type Timer } from '../../base/world.ts';
import type { CacheIo } from '../cache-io.ts';
import type { Layout } from '../format/layout.ts';
import { Holder, type Buckets } from './buckets.ts';

/** In the order in which they are refilled. */
export const RESERVES = ['prio', 'btree', 'moving', 'general'] as const;
export type Reserve = (typeof RESERVES)[number];
export type FreeList = Reserve | 'incoming';

export interface FreeListsState {
  lists: Record<FreeList, number[]>;
  /** Whether the generations of the incoming buckets are on disk. */
  incomingDurable: boolean;
}

export function createFreeListsState(): FreeListsState {
  return { lists: { prio: [], btree: [], moving: [], general: [], incoming: [] }, incomingDurable: false };
}

/** All the lists grow with the cache, in steps of this many buckets. */
function unitOf(layout: Layout): number {
  return Math.max(1, roundUpToPowerOfTwo(layout.buckets) / 1024);
}

export function capacitiesOf(layout: Layout): Record<FreeList, number> {
  const unit = unitOf(layout);
  const fifo = (wanted: number): number => (wanted <= 4 ? wanted : roundUpToPowerOfTwo(wanted) - 1);
  return {
    prio: layout.prioBuckets,
    btree: fifo(layout.journalBuckets),
    moving: fifo(unit),
    general: fifo(unit),
    incoming: fifo(4 * unit),
  };
}

export const NO_BUCKET = -1;

export class FreeLists {
  readonly capacity: Record<FreeList, number>;
  readonly unit: number;

  constructor(
    readonly state: FreeListsState,
    private readonly parts: { layout: Layout; buckets: Buckets; io: CacheIo; allocatorTimer: Timer },
  ) {
    this.capacity = capacitiesOf(parts.layout);
    this.unit = unitOf(parts.layout);
  }

  count(list: FreeList): number {
    return this.state.lists[list].length;
  }

  room(list: FreeList): number {
    return this.capacity[list] - this.count(list);
  }

  add(list: FreeList, bucket: number): void {
    this.state.lists[list].push(bucket);
    this.parts.buckets.state.holder[bucket] = list === 'incoming' ? Holder.Incoming : Holder.FreeList;
  }

  /** A bucket from the general list, else from the caller's own reserve, else NO_BUCKET. */
  take(reserve: Reserve): number {
    const { lists } = this.state;
    const bucket = lists.general.shift() ?? lists[reserve].shift();
    if (bucket === undefined) return NO_BUCKET;
    this.parts.buckets.allocate(bucket, reserve === 'prio' || reserve === 'btree' ? 'metadata' : 'data');
    if (this.state.incomingDurable) this.release();
    return bucket;
  }

  /** Moves incoming buckets to the reserves that have room. When none is left, the allocator has work again. */
  release(): void {
    const { incoming } = this.state.lists;
    for (const reserve of RESERVES) {
      for (const bucket of incoming.splice(0, this.room(reserve))) this.add(reserve, bucket);
    }
    this.state.incomingDurable = incoming.length > 0;
    if (incoming.length === 0) wake(this.parts.allocatorTimer, this.parts.io.timeUs);
  }
}
