// A pool's state, and the wiring that all its parts work through: the members, the btrees and the time.

import { assert } from '../base/errors.ts';
import type { PagedArray } from '../base/paged-array.ts';
import type { PolicyPart, PolicyStore } from '../base/policy-interface.ts';
import { MS, SECOND } from '../base/units.ts';
import { idleTimer, NEVER, wake, type Timer } from '../base/world.ts';
import type { BlockDevice } from '../media/block-device.ts';
import { latestOf, timeOf, type Completion } from '../media/completion.ts';
import { sectorsOf, type Payload } from '../media/payload.ts';
import type { CleanerName } from '../policy/cleaning.ts';
import { Part } from '../policy/part.ts';
import type { Lifetimes } from '../policy/placement.ts';
import { Btree, createTreeState, type TreeState } from './btree/btree.ts';
import type { PoolWorld } from './events.ts';
import type { Entry } from './format/entry.ts';
import {
  isDeletion,
  keyBytes,
  TREES,
  type Key,
  type KeyTypes,
  type TreeName,
  type Update,
} from './format/keys.ts';
import { Member, type MemberState } from './member.ts';
import type { Flow, PoolRecord } from './record.ts';
import { MOST_MEMBERS, type PoolSettings } from './settings.ts';

const POLICY_PART = { name: 'pool', hooks: ['place'] } as const;

/** With no request for so long, the pool counts as idle. */
export const IDLE_US = SECOND;

/** What a command in a disk's queue is guessed to take, for choosing the least busy copy. */
const QUEUED_COMMAND_US = 8 * MS;

export interface JournalState extends Pick<Entry, 'seq' | 'lastSeq' | 'clocks' | 'roots'> {
  /** The open entry: for each btree, the latest key at each end. */
  updates: Record<TreeName, Map<number, Update['key']>>;
  bytes: number;
  /** When the nodes were split that no checkpoint has written yet. */
  splitsUs: number[];
}

/** A pass over one member's backpointers, or over the extents. */
export interface Sweep {
  dueUs: number;
  /** Null between passes. */
  cursor: number | null;
  /** Extents that this pass has moved, could not move, and left for later. */
  moved: number;
  stuck: number;
  skipped: number;
  delayUs: number;
}

/** What is kept only for a user's placement. Times are counted in blocks that the host has written. */
export interface PlacingState {
  writtenAt: PagedArray;
  /** For the buckets of stream 0, by position. */
  openedAt: Map<number, number>;
  lifetimes: Lifetimes;
}

/** All that the pool keeps in memory. A power cut loses it. */
export interface PoolState extends PolicyStore {
  placing?: PlacingState;
  status: 'recovering' | 'running' | 'failed';
  failure: string | null;
  members: (MemberState | null)[];
  trees: { [Name in TreeName]: TreeState<KeyTypes[Name]> };
  journal: JournalState;
  /** Sectors of the volumes that hold data. */
  storedSectors: number;
  lastRequestUs: number;
  timers: Record<'journal' | 'reclaim' | 'rebalance' | 'scrub' | 'recovery', Timer>;
  /** One for each member, and then the one over the extents. */
  sweeps: Sweep[];
  scrub: { cursor: number; sectors: number; badCopies: number } | null;
  recovery: { found: string[]; entries: Entry[] };
}

export function byTree<T>(make: (name: TreeName) => T): Record<TreeName, T> {
  return Object.fromEntries(TREES.map((name) => [name, make(name)])) as Record<TreeName, T>;
}

export function createPoolState(): PoolState {
  const sweep = (): Sweep => ({
    dueUs: NEVER,
    cursor: null,
    moved: 0,
    stuck: 0,
    skipped: 0,
    delayUs: IDLE_US,
  });
  return {
    status: 'recovering',
    failure: null,
    members: new Array<null>(MOST_MEMBERS).fill(null),
    trees: byTree(createTreeState) as PoolState['trees'],
    journal: {
      seq: 1,
      lastSeq: 1,
      clocks: { read: 0, write: 0 },
      roots: [],
      updates: byTree(() => new Map<number, Key>()),
      bytes: 0,
      splitsUs: [],
    },
    storedSectors: 0,
    lastRequestUs: 0,
    timers: {
      journal: idleTimer(),
      reclaim: idleTimer(),
      rebalance: idleTimer(),
      scrub: idleTimer(),
      recovery: idleTimer(),
    },
    sweeps: Array.from({ length: MOST_MEMBERS + 1 }, sweep),
    scrub: null,
    recovery: { found: [], entries: [] },
  };
}

export interface PoolEnvironment {
  world: PoolWorld;
  settings: PoolSettings;
  cleaning: { cleaner: CleanerName };
  record: PoolRecord;
  volumes: number;
  /** The size of each. */
  volumeBlocks: number;
  /** Null where there is none, or it is dead. */
  deviceAt(index: number): BlockDevice | null;
}

/** The pool cannot go on. All that it has flushed is still on its members. */
export class PoolFailure extends Error {
  override name = 'PoolFailure';
}

export class Pool {
  readonly world: PoolWorld;
  readonly settings: PoolSettings;
  readonly record: PoolRecord;
  readonly policyPart: PolicyPart;
  trees!: { [Name in TreeName]: Btree<KeyTypes[Name]> };
  members: Member[] = [];
  /** How far the work in hand has come. Each device command starts here, and moves it on. */
  progress: Completion = 0;
  /** What the transaction in hand changes in each bucket, by its position. Empty between transactions. */
  readonly deltas = new Map<number, { dirty: number; cached: number; isBtree: boolean }>();
  /** Worked out when it is first needed. */
  capacity: { sectors: number; treeSectors: number[] } | null = null;

  constructor(
    readonly state: PoolState,
    readonly environment: PoolEnvironment,
  ) {
    ({ world: this.world, settings: this.settings, record: this.record } = environment);
    this.policyPart = new Part(POLICY_PART, state, this.world, {
      block: environment.volumes * environment.volumeBlocks,
    });
    this.rewire();
  }

  /** After the members, or the trees as a whole, have changed. */
  rewire(): void {
    const { state } = this;
    this.members = state.members.flatMap((each, i) =>
      each ? new Member(each, this.environment.deviceAt(i)) : [],
    );
    this.capacity = null;
    this.trees = byTree(
      (tree) =>
        new Btree<Key>(state.trees[tree], (level) => {
          state.journal.splitsUs.push(this.world.clock.nowUs);
          this.world.emit?.({ type: 'pool-split', tree, level });
        }),
    ) as Pool['trees'];
  }

  member(index: number): Member {
    const member = this.members.find((each) => each.index === index);
    assert(member, 'a pointer leads to a member');
    return member;
  }

  /** The same as a time. The disks must then settle when they serve the commands that it still waits for. */
  get timeUs(): number {
    const { progress } = this;
    if (typeof progress === 'number') return progress;
    for (const { device } of this.members) device?.serveUntil(progress);
    return (this.progress = timeOf(progress));
  }

  get working(): Member[] {
    return this.members.filter((member) => member.isWorking);
  }

  get isIdle(): boolean {
    return this.world.clock.nowUs >= this.state.lastRequestUs + IDLE_US;
  }

  /** Changes a btree, and notes it in the open journal entry. */
  put<Name extends TreeName>(tree: Name, key: KeyTypes[Name]): void {
    const { journal, timers } = this.state;
    this.trees[tree].set(key.end, isDeletion(key) ? null : key);
    const old = journal.updates[tree].get(key.end);
    journal.updates[tree].set(key.end, key);
    journal.bytes += keyBytes(key) - (old ? keyBytes(old) : 0);
    wake(timers.journal, this.world.clock.nowUs + this.settings.journal_delay);
  }

  delete(tree: TreeName, { end }: Key): void {
    this.put(tree, { end, size: 0 });
  }

  /** An SSD does not stand still while a command for it waits for a disk, so that command takes its place now. */
  command(member: Member, issue: (device: BlockDevice, atUs: number) => Completion): void {
    assert(member.device, 'a failed member is sent no command');
    const [{ timeUs }, { state }] = [this, member];
    const atUs = member.isFlash ? this.world.clock.nowUs : timeUs;
    const done = issue(member.device, atUs);
    const isKnown = typeof done === 'number';
    state.busyUntilUs = isKnown ? done : Math.max(state.busyUntilUs, atUs) + QUEUED_COMMAND_US;
    this.progress = isKnown ? Math.max(done, atUs) + (timeUs - atUs) : done;
  }

  /** Each starts at the same time, and the work goes on when the last has ended. */
  inParallel<T, R>(items: readonly T[], work: (item: T) => R): R[] {
    const startUs = this.timeUs;
    const queued: Completion[] = [];
    let endUs = startUs;
    const results = items.map((item) => {
      this.progress = startUs;
      const result = work(item);
      const progress = this.progress as Completion;
      if (typeof progress === 'number') endUs = Math.max(endUs, progress);
      else queued.push(progress);
      return result;
    });
    this.progress = queued.length > 0 ? latestOf([endUs, ...queued]) : endUs;
    return results;
  }

  write(member: Member, sector: number, data: Payload, flow: Flow): void {
    const [{ sectors, members }, count] = [this.record, sectorsOf(data)];
    this.command(member, (device, atUs) => device.write(atUs, sector, data));
    sectors[flow] += count;
    members[member.index][flow] += count;
    if (member.isFlash) sectors.flash += count;
    else if (flow !== 'copygc')
      sectors[flow === 'btree' || flow === 'journal' ? 'diskMetadata' : 'diskNew'] += count;
  }

  /** On a zoned disk this resets the zone. */
  discard(member: Member, bucket: number): void {
    const { bucketSectors } = member;
    this.command(member, (device, atUs) => device.discard(atUs, bucket * bucketSectors, bucketSectors));
  }

  /** Runs a piece of work from now. Undefined if the pool fails in it. */
  run<T>(work: () => T): T | undefined {
    this.progress = this.world.clock.nowUs;
    try {
      return work();
    } catch (error) {
      if (!(error instanceof PoolFailure)) throw error;
      Object.assign(this.state, { status: 'failed', failure: error.message });
      this.deltas.clear();
      this.world.emit?.({ type: 'pool-failed', reason: error.message });
      return undefined;
    }
  }
}
