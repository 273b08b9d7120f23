// One device of a pool, and what is kept in memory about its buckets. The alloc btree is the truth; this is its index.

import type { PolicyStore } from '../base/policy-interface.ts';
import { EmptiestBands } from '../disk/layers/log/emptiest-bands.ts';
import type { BlockDevice } from '../media/block-device.ts';
import type { MemberStatus } from './format/entry.ts';
import { DATA_TYPES, type DataType, type Pointer } from './format/keys.ts';
import type { Superblock } from './format/superblock.ts';
import { createPace, type Pace } from './pace.ts';
import { memberName } from './settings.ts';

/** The write points. Those of the host's streams follow these. */
const POINTS = ['btree', 'copygc', 'rebalance', 'promote'] as const;
export const Point = { Btree: 0, Copygc: 1, Rebalance: 2, Promote: 3, FirstStream: 4 };

export function pointName(point: number): string {
  return POINTS.at(point) ?? `stream ${point - POINTS.length + 1}`;
}

const PURPOSES: Record<(typeof POINTS)[number], string> = {
  btree: 'btree nodes',
  copygc: 'the data that copygc moves',
  rebalance: 'the data that the rebalancer moves',
  promote: 'cached copies of what is read',
};

/** What goes to a write point, in words. */
export function pointPurpose(point: number): string {
  return point < POINTS.length ? PURPOSES[POINTS[point]] : `the new writes of ${pointName(point)}`;
}

export interface OpenBucket {
  bucket: number;
  /** Sectors written. */
  used: number;
}

export interface MemberState extends PolicyStore {
  superblock: Superblock;
  status: MemberStatus;
  /** Buckets of each type, and sectors. */
  counts: Record<DataType, number>;
  sectors: { user: number; cached: number; btree: number };
  /** By write point. */
  open: Map<number, OpenBucket>;
  /** Given to a write point, though the btrees still have them as free. */
  claimed: number[];
  /** The search for a free bucket goes on from here. */
  cursor: number;
  /** The closed buckets of user data, oldest first. */
  full: Set<number>;
  /** For each bucket, what a cleaning policy sees. These arrays reach only as far as buckets have been used. */
  liveBlocks: Int32Array;
  filledAt: Uint32Array;
  /** Its write point, or −1 unless it is open or full. */
  stream: Int8Array;
  /** The newest entry in each journal bucket, the bucket that is being filled, and its sectors left. */
  journal: { newestSeq: number[]; slot: number; left: number };
  busyUntilUs: number;
  copygcPace: Pace;
}

export function createMemberState(superblock: Superblock, status: MemberStatus): MemberState {
  const { buckets, journalBuckets } = superblock;
  const none = Object.fromEntries(DATA_TYPES.map((type) => [type, 0])) as MemberState['counts'];
  return {
    superblock,
    status,
    counts: { ...none, superblock: 1, journal: journalBuckets, free: buckets - 1 - journalBuckets },
    sectors: { user: 0, cached: 0, btree: 0 },
    open: new Map(),
    claimed: [],
    cursor: 0,
    full: new Set(),
    liveBlocks: new Int32Array(0),
    filledAt: new Uint32Array(0),
    stream: new Int8Array(0),
    policyMemory: {},
    journal: { newestSeq: new Array<number>(journalBuckets).fill(0), slot: journalBuckets - 1, left: 0 },
    busyUntilUs: 0,
    copygcPace: createPace(),
  };
}

export class Member {
  readonly index: number;
  readonly name: string;
  readonly isFlash: boolean;
  readonly bucketSectors: number;
  readonly durability: number;
  /** Sectors of replicas that the transaction in hand adds. */
  unsettledSectors = 0;
  /** Both are worked out when they are first needed. */
  usableSectors: number | null = null;
  private emptiest: EmptiestBands | null = null;

  /** The device is null if it has failed. */
  constructor(
    readonly state: MemberState,
    readonly device: BlockDevice | null,
  ) {
    ({ index: this.index, durability: this.durability } = state.superblock);
    // As a small integer, since the sizes of keys are worked out from it.
    this.bucketSectors = state.superblock.bucketSectors | 0;
    this.name = memberName(this.index);
    this.isFlash = state.superblock.kind === 'ssd';
  }

  get isWorking(): boolean {
    return this.state.status === 'working';
  }

  get hasFailed(): boolean {
    return this.state.status === 'failed';
  }

  isIn(target: string): boolean {
    return target === this.state.superblock.label || target === this.name;
  }

  bucketOf({ sector }: Pick<Pointer, 'sector'>): number {
    return Math.floor(sector / this.bucketSectors);
  }

  /** Makes the arrays by bucket long enough for this one. */
  reach(bucket: number): void {
    const { state } = this;
    const { liveBlocks, filledAt, stream } = state;
    if (bucket < stream.length) return;
    const length = Math.min(state.superblock.buckets, 2 * (bucket + 1));
    (state.liveBlocks = new Int32Array(length)).set(liveBlocks);
    (state.filledAt = new Uint32Array(length)).set(filledAt);
    (state.stream = new Int8Array(length).fill(-1)).set(stream);
    this.emptiest = null;
  }

  setLiveBlocks(bucket: number, blocks: number): void {
    this.state.liveBlocks[bucket] = blocks;
    this.emptiest?.update(bucket);
  }

  addFull(bucket: number): void {
    this.state.full.add(bucket);
    this.emptiest?.add(bucket);
  }

  removeFull(bucket: number): void {
    if (this.state.full.delete(bucket)) this.emptiest?.remove(bucket);
  }

  /** The full bucket with the least live data, and of those the oldest. */
  get emptiestBucket(): number {
    return (this.emptiest ??= new EmptiestBands(this.state.liveBlocks, this.state.full)).first;
  }

  isOpen(bucket: number): boolean {
    return this.state.open.get(this.state.stream[bucket])?.bucket === bucket;
  }
}
