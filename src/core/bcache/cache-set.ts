// A cache set: one cache device and the parts that run it, wired round one plain state.

import type { Task, World } from '../base/world.ts';
import type { BlockDevice } from '../media/block-device.ts';
import { Allocator, createAllocatorState, type AllocatorState } from './alloc/allocator.ts';
import { Buckets, createBucketsState, type BucketsState } from './alloc/buckets.ts';
import { createFreeListsState, FreeLists, type FreeListsState } from './alloc/free-lists.ts';
import { Btree, createBtreeState, type BtreeState } from './btree/btree.ts';
import { createNodeStoreState, NodeStore, type NodeStoreState } from './btree/node-store.ts';
import { Reshaper } from './btree/reshape.ts';
import { CacheIo } from './cache-io.ts';
import type { SetContext } from './context.ts';
import type { CacheCounters } from './counters.ts';
import { bucketOf } from './format/layout.ts';
import { magicsOf } from './format/magic.ts';
import type { CacheSuperblock } from './format/superblock.ts';
import { createGcState, Gc, type GcState } from './gc/gc.ts';
import { markUnindexed } from './gc/marking.ts';
import { createJournalState, Journal, type JournalState } from './journal/journal.ts';
import { CacheData, createCacheDataState, type CacheDataState } from './request/cache-data.ts';
import { createFillsState, Fills, type FillsState } from './request/fills.ts';
import type { BcacheSettings } from './settings.ts';

/** All that a cache set keeps in memory. A power cut loses it. */
export interface CacheSetState {
  superblock: CacheSuperblock;
  buckets: BucketsState;
  freeLists: FreeListsState;
  allocator: AllocatorState;
  journal: JournalState;
  nodes: NodeStoreState;
  btree: BtreeState;
  gc: GcState;
  cacheData: CacheDataState;
  fills: FillsState;
}

export function createCacheSetState(superblock: CacheSuperblock): CacheSetState {
  const { layout } = superblock;
  return {
    superblock,
    buckets: createBucketsState(layout),
    freeLists: createFreeListsState(),
    allocator: createAllocatorState(),
    journal: createJournalState(layout),
    nodes: createNodeStoreState(),
    btree: createBtreeState(),
    gc: createGcState(layout),
    cacheData: createCacheDataState(),
    fills: createFillsState(),
  };
}

/** What a cache set is given from outside. All of it outlives a power cut. */
export interface CacheEnvironment {
  world: World;
  settings: BcacheSettings;
  counters: CacheCounters;
  device: BlockDevice;
}

export class CacheSet {
  readonly context: SetContext;
  readonly journal: Journal;
  readonly btree: Btree;
  readonly gc: Gc;
  readonly allocator: Allocator;
  readonly cacheData: CacheData;
  readonly fills: Fills;
  readonly tasks: Task[];

  constructor(
    readonly state: CacheSetState,
    { world, settings, counters, device }: CacheEnvironment,
  ) {
    const { layout, setUuid } = state.superblock;
    const io = new CacheIo(device, counters);
    const buckets = new Buckets(state.buckets, layout);
    const freeLists = new FreeLists(state.freeLists, {
      layout,
      buckets,
      io,
      allocatorTimer: state.allocator.timer,
    });
    const context = { world, settings, layout, magics: magicsOf(setUuid), io, counters, buckets, freeLists };
    this.context = context;

    const journal = new Journal(state.journal, context, (seq) => nodes.writeLeavesPinning(seq));
    const nodes: NodeStore = new NodeStore(state.nodes, context, journal);
    const reshaper = new Reshaper(context, nodes, journal);
    this.journal = journal;
    this.btree = new Btree(state.btree, context, nodes, reshaper, journal);
    this.gc = new Gc(state.gc, context, {
      btree: this.btree,
      reshaper,
      journal,
      markOthers: () => this.markUnindexed(),
      hasRequestsInFlight: () => state.cacheData.busyUntilUs >= world.clock.nowUs,
      finished: () => this.allocator.resumeAfterGc(),
    });
    this.allocator = new Allocator(state.allocator, context, journal, this.gc);
    this.cacheData = new CacheData(state.cacheData, context, this.gc);
    this.fills = new Fills(state.fills, context, this.btree, this.cacheData);
    this.tasks = [this.fills, this.allocator, this.gc, journal, nodes];
  }

  /** What a bucket holds, if that is metadata outside the tree. */
  unindexedRole(bucket: number): 'superblock' | 'journal' | 'priorities' | 'uuids' | null {
    const { layout } = this.context;
    if (bucket < layout.firstBucket) return 'superblock';
    if (bucket < layout.firstBucket + layout.journalBuckets) return 'journal';
    if (this.state.allocator.prioChain.includes(bucket)) return 'priorities';
    return bucket === bucketOf(layout, this.state.journal.anchors.uuidTable.cacheSector) ? 'uuids' : null;
  }

  markUnindexed(): void {
    markUnindexed(this.context, this.state.journal.anchors, this.state.allocator.prioChain);
  }
}
