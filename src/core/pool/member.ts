// One device of a pool, and what is kept in memory about its buckets. The alloc btree is the truth; this is its index.

import type { PolicyStore } from '../base/policy-interface.ts';
import type { BlockDevice } from '../media/block-device.ts';
import type { MemberStatus } from './format/entry.ts';
import { DATA_TYPES, type DataType, type Pointer } from './format/keys.ts';
import type { Superblock } from './format/superblock.ts';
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
  /** The closed buckets of user data, oldest first, and for each bucket what a cleaning policy sees. */
  full: number[];
  liveBlocks: Int32Array;
  filledAt: Uint32Array;
  /** Its write point, or −1 unless it is open or full. */
  stream: Int8Array;
  /** The newest entry in each journal bucket, the bucket that is being filled, and its sectors left. */
  journal: { newestSeq: number[]; slot: number; left: number };
  busyUntilUs: number;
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
    full: [],
    liveBlocks: new Int32Array(buckets),
    filledAt: new Uint32Array(buckets),
    stream: new Int8Array(buckets).fill(-1),
    policyMemory: {},
    journal: { newestSeq: new Array<number>(journalBuckets).fill(0), slot: journalBuckets - 1, left: 0 },
    busyUntilUs: 0,
  };
}

export class Member {
  readonly index: number;
  readonly name: string;
  readonly isFlash: boolean;
  readonly bucketSectors: number;
  readonly durability: number;

  /** The device is null if it has failed. */
  constructor(
    readonly state: MemberState,
    readonly device: BlockDevice | null,
  ) {
    ({
      index: this.index,
      bucketSectors: this.bucketSectors,
      durability: this.durability,
    } = state.superblock);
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

  isOpen(bucket: number): boolean {
    return this.state.open.get(this.state.stream[bucket])?.bucket === bucket;
  }
}
