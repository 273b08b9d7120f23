// A cache set: one cache device and the parts that run it, wired round one plain state.

import type { PolicyPart, PolicyStore } from '../base/policy-interface.ts';
import type { Task } from '../base/world.ts';
import { later, timeOf, type Completion } from '../media/completion.ts';
import type { Payload } from '../media/payload.ts';
import type { Request } from '../media/volume.ts';
import { Part } from '../policy/part.ts';
import { Allocator, createAllocatorState, type AllocatorState } from './alloc/allocator.ts';
import { Buckets, createBucketsState, type BucketsState } from './alloc/buckets.ts';
import { createFreeListsState, FreeLists, NO_BUCKET, type FreeListsState } from './alloc/free-lists.ts';
import { Btree, createBtreeState, type BtreeState } from './btree/btree.ts';
import { createNodeStoreState, NodeStore, type NodeStoreState } from './btree/node-store.ts';
import { Reshaper } from './btree/reshape.ts';
import { CacheIo, type CacheEnvironment, type ErrorCount } from './cache-io.ts';
import type { SetContext } from './context.ts';
import { KeyKind } from './format/bkey.ts';
import { bucketOf } from './format/layout.ts';
import { magicsOf } from './format/magic.ts';
import {
  encodeCacheSuperblock,
  SUPERBLOCK_SECTOR,
  SUPERBLOCK_SECTORS,
  type CacheSuperblock,
} from './format/superblock.ts';
import { encodeUuidTable, kindOfSlot, retiredSlot, slotCount, type Slot } from './format/uuid-table.ts';
import { createMovingGcState, MovingGc, type MovingGcState } from './gc/moving-gc.ts';
import { createGcState, Gc, type GcState } from './gc/gc.ts';
import { markUnindexed } from './gc/marking.ts';
import { createJournalState, Journal, type JournalState } from './journal/journal.ts';
import type { UsageState } from './policy/usage.ts';
import { CacheData, createCacheDataState, type CacheDataState, type Steering } from './request/cache-data.ts';
import { createFillsState, Fills, type FillsState } from './request/fills.ts';
import { createRacesState, Races, type RacesState } from './request/races.ts';
import type { TaskRuns } from './request/sequential.ts';
import type { IdleState } from './writeback/rate.ts';

const POLICY_PART = {
  name: 'cache',
  hooks: ['replace', 'writeback', 'admit', 'steer', 'onAccess', 'onOverwrite', 'onEvict'],
} as const;

export interface CacheSetState extends PolicyStore {
  status: 'recovering' | 'running' | 'failed';
  failure: string | null;
  errors: ErrorCount;
  slots: Slot[];
  tasks: TaskRuns[];
  idle: IdleState;
  movingGc: MovingGcState;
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
  races: RacesState;
  /** Only under a user's policy. */
  usage?: UsageState;
}

export function createCacheSetState(superblock: CacheSuperblock): CacheSetState {
  const { layout } = superblock;
  return {
    status: 'recovering',
    failure: null,
    errors: { accumulator: 0, iosSinceDecay: 0 },
    slots: [],
    tasks: [],
    idle: { ticks: 0, isGcArmed: false },
    movingGc: createMovingGcState(),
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
    races: createRacesState(),
  };
}

/** What the set asks of the devices behind it. */
export interface Backings {
  noteFillCollision: (inode: number) => void;
  /** Takes positions in the index. */
  readAgain: (start: number, end: number) => Completion;
  steer: (data: Steering) => number | 'continue';
  willReuse: (victims: Set<number>) => void;
  /** Of all the disks together. */
  counts: { block: number; band: number };
}

export class CacheSet {
  readonly context: SetContext;
  readonly policyPart: PolicyPart;
  readonly journal: Journal;
  readonly btree: Btree;
  readonly gc: Gc;
  readonly allocator: Allocator;
  readonly cacheData: CacheData;
  readonly fills: Fills;
  readonly races: Races;
  readonly tasks: Task[];

  constructor(
    readonly state: CacheSetState,
    environment: CacheEnvironment,
    backings: Backings,
  ) {
    const { world, settings, counters } = environment;
    const { layout, setUuid } = state.superblock;
    const io = new CacheIo(state.errors, environment);
    const buckets = new Buckets(state.buckets, layout);
    const freeLists = new FreeLists(state.freeLists, {
      layout,
      buckets,
      io,
      allocatorTimer: state.allocator.timer,
    });
    // While replace was the cache's only hook, its memory was stored with the allocator.
    if (world.policy.replace) state.policyMemory ??= state.allocator.policyMemory;
    const policyPart = new Part(POLICY_PART, state, world, { ...backings.counts, bucket: layout.buckets });
    const context = {
      world,
      settings,
      layout,
      magics: magicsOf(setUuid),
      io,
      counters,
      buckets,
      freeLists,
      policyPart,
    };
    this.policyPart = policyPart;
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
      hasRequestsInFlight: () => timeOf(state.cacheData.busyUntilUs) >= world.clock.nowUs,
      finished: () => {
        this.allocator.resumeAfterGc();
        movingGc.start();
      },
    });
    this.allocator = new Allocator(state.allocator, context, journal, this.gc, backings.willReuse);
    this.cacheData = new CacheData(state.cacheData, context, this.gc, backings.steer);
    this.fills = new Fills(state.fills, context, this.btree, this.cacheData, backings.noteFillCollision);
    this.races = new Races(state.races, context, backings.readAgain);
    const movingGc: MovingGc = new MovingGc(state.movingGc, context, this.btree, this.cacheData);
    this.tasks = [this.races, this.fills, this.allocator, this.gc, movingGc, journal, nodes];
  }

  get isRunning(): boolean {
    return this.state.status === 'running';
  }

  /** False before recovery has read it, and after a failure. */
  get hasTree(): boolean {
    return this.state.nodes.byBucket.size > 0;
  }

  /** The frame round a volume's work on a request. `work` says whether the request is finished. */
  serve(request: Request, nowUs: number, work: (isNew: boolean) => boolean): boolean {
    const { io, counters, world } = this.context;
    const isNew = request.route === null;
    io.begin(nowUs);
    this.state.cacheData.busyUntilUs = nowUs;
    const isDone = work(isNew);
    request.endUs = later(request.endUs, io.timeUs);
    this.state.cacheData.busyUntilUs = isDone ? request.endUs : Infinity;
    if (isNew && !isDone) {
      counters.allocator_stalls++;
      world.emit?.({ type: 'allocator-stall' });
    }
    return isDone;
  }

  /** Appends what the cache holds of a range of positions, and has `peekHole` append the rest. */
  peek(start: number, end: number, into: Payload, peekHole: (start: number, end: number) => void): void {
    let position = start;
    this.btree.visit(start, end, (from, to, shift, tag) => {
      if (!this.btree.nodes.isLive(tag)) return;
      if (from > position) peekHole(position, from);
      this.context.io.device.peek(from + shift, to - from, into);
      position = to;
    });
    if (position < end) peekHole(position, end);
  }

  writeSuperblock(): number {
    return this.context.io.writeMetadata(
      SUPERBLOCK_SECTOR,
      SUPERBLOCK_SECTORS,
      encodeCacheSuperblock(this.state.superblock),
    );
  }

  /** Retires one slot (unless it is −1), fills the lowest free one, or both. Returns the latter, or null if it cannot. */
  changeSlots({ retire = -1, add }: { retire?: number; add?: Slot }): number | null {
    const slots = this.state.slots.map((slot, inode) => (inode === retire ? retiredSlot() : slot));
    let free = 0;
    while (kindOfSlot(slots.at(free)) !== 'free') free++;
    if (add) slots[free] = add;
    return slots.length <= slotCount(this.context.layout) && this.writeUuidTable(slots) ? free : null;
  }

  /** The whole table goes to a new bucket, and a journal entry then names it. False if there is no bucket. */
  writeUuidTable(slots: Slot[]): boolean {
    const { freeLists, buckets, layout, io } = this.context;
    const { anchors } = this.state.journal;
    if (freeLists.count('btree') === 0 && !this.gc.running) this.allocator.cycleNow();
    const bucket = freeLists.take('btree');
    if (bucket === NO_BUCKET) return false;
    const [old, cacheSector] = [anchors.uuidTable, bucket * layout.bucketSectors];
    io.waitUntil(io.writeMetadata(cacheSector, layout.metaSectors, encodeUuidTable(slots)));
    anchors.uuidTable = {
      end: 0,
      sectors: layout.metaSectors,
      kind: KeyKind.Clean,
      cacheSector,
      gen: buckets.state.gen[bucket],
    };
    io.waitUntil(this.journal.write('metadata'));
    if (old.sectors > 0) buckets.free(bucketOf(layout, old.cacheSector));
    this.state.slots = slots;
    return true;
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
