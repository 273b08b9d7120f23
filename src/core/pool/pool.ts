// The wiring round a pool's state that all its parts work through: the members, the btrees and the time.

import { assert } from '../base/errors.ts';
import type { PolicyPart } from '../base/policy-interface.ts';
import { KIB, MIB, MS, SECTOR_BYTES } from '../base/units.ts';
import { wake } from '../base/world.ts';
import type { BlockDevice } from '../media/block-device.ts';
import { latestOf, timeOf, type Completion } from '../media/completion.ts';
import { sectorsOf, type Payload } from '../media/payload.ts';
import type { CleanerName } from '../policy/cleaning.ts';
import { Part } from '../policy/part.ts';
import { Btree, type NodeLimits } from './btree/btree.ts';
import type { PoolWorld } from './events.ts';
import { keyBytes } from './format/key-format.ts';
import { deletionOf, isDeletion, TREES, type Key, type KeyTypes, type TreeName } from './format/keys.ts';
import { FORMATS, type Format } from './format/versions.ts';
import { Member } from './member.ts';
import type { Flow, PoolRecord } from './record.ts';
import type { PoolSettings } from './settings.ts';
import { byTree, IDLE_US, type PoolState } from './state.ts';

const POLICY_PART = { name: 'pool', hooks: ['place'] } as const;

/** What a command in a disk's queue is guessed to take, for choosing the least busy copy. */
const QUEUED_COMMAND_US = 8 * MS;

/** The most that a batch sends in one command. */
export const MOST_BATCH_SECTORS = MIB / SECTOR_BYTES;

export interface PoolEnvironment {
  world: PoolWorld;
  settings: PoolSettings;
  cleaning: { cleaner: CleanerName };
  record: PoolRecord;
  volumes: number;
  /** The size of each. */
  volumeBlocks: number;
  /** The smallest bucket that a member can have. */
  leastBucketBytes: number;
  /** Null where there is none, or it is dead. */
  deviceAt(index: number): BlockDevice | null;
}

/** The pool cannot go on. All that it has flushed is still on its members. */
export class PoolFailure extends Error {
  override name = 'PoolFailure';
}

/** A bset must fit its bucket, so nodes are small beside buckets, or much of those would stay empty. */
function nodeLimitsOf({ hasLogs }: Format, { leastBucketBytes }: PoolEnvironment): NodeLimits {
  return hasLogs
    ? { keys: Infinity, bytes: Math.min(32 * KIB, leastBucketBytes / 8) }
    : { keys: 128, bytes: Infinity };
}

export class Pool {
  readonly world: PoolWorld;
  readonly settings: PoolSettings;
  readonly record: PoolRecord;
  readonly policyPart: PolicyPart;
  trees!: { [Name in TreeName]: Btree<KeyTypes[Name]> };
  allTrees: Btree<Key>[] = [];
  format!: Format;
  members: Member[] = [];
  working: Member[] = [];
  private byIndex: (Member | null)[] = [];
  /** The writes that the batch in hand holds back, by member. Null outside a batch. */
  private held: Map<Member, { sector: number; sectors: number; data: Payload }> | null = null;
  /** How far the work in hand has come. Each device command starts here, and moves it on. */
  progress: Completion = 0;
  /** What the transaction in hand changes in each bucket, by its position. Empty between transactions. */
  deltas = new Map<number, { dirty: number; cached: number; isBtree: boolean }>();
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
    this.format = FORMATS[state.format - 1];
    this.byIndex = state.members.map((each, i) => each && new Member(each, this.environment.deviceAt(i)));
    this.members = this.byIndex.filter((member) => member !== null);
    this.working = this.members.filter((member) => member.isWorking);
    this.capacity = null;
    this.trees = byTree(
      (tree) =>
        new Btree<Key>(
          state.trees[tree],
          TREES.indexOf(tree),
          nodeLimitsOf(this.format, this.environment),
          (level) => {
            state.journal.splitsUs.push(this.world.clock.nowUs);
            this.world.emit?.({ type: 'pool-split', tree, level });
          },
        ),
    ) as Pool['trees'];
    this.allTrees = Object.values(this.trees);
  }

  member(index: number): Member {
    const member = this.byIndex[index];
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

  get isInBatch(): boolean {
    return this.held !== null;
  }

  get isIdle(): boolean {
    return this.world.clock.nowUs >= this.state.lastRequestUs + IDLE_US;
  }

  /** Changes a btree, and notes it in the open journal entry. */
  put<Name extends TreeName>(tree: Name, key: KeyTypes[Name]): void {
    const { journal, timers } = this.state;
    this.trees[tree].set(key.end, isDeletion(key) ? null : key);
    const updates = journal.updates[tree];
    const old = updates.get(key.end);
    updates.set(key.end, key);
    journal.bytes += keyBytes(key) - (old ? keyBytes(old) : 0);
    wake(timers.journal, this.world.clock.nowUs + this.settings.journal_delay);
  }

  delete(tree: TreeName, { end }: Key): void {
    this.put(tree, deletionOf(end));
  }

  /** An SSD does not stand still while a command for it waits for a disk, so that command takes its place now. */
  command(member: Member, issue: (device: BlockDevice, atUs: number) => Completion): void {
    assert(member.device, 'a failed member is sent no command');
    if (this.held) this.sendHeld(member);
    const { timeUs } = this;
    const { state } = member;
    const atUs = member.isFlash ? this.world.clock.nowUs : timeUs;
    const done = issue(member.device, atUs);
    const isKnown = typeof done === 'number';
    state.busyUntilUs = isKnown ? done : Math.max(state.busyUntilUs, atUs) + QUEUED_COMMAND_US;
    this.progress = isKnown ? Math.max(done, atUs) + (timeUs - atUs) : done;
  }

  /** Each starts at the same time, and the work goes on when the last has ended. */
  inParallel<T, R>(items: readonly T[], work: (item: T, i: number) => R): R[] {
    const startUs = this.timeUs;
    if (items.length === 1) return this.alone(items[0], startUs, work);
    const queued: Completion[] = [];
    let endUs = startUs;
    const results = items.map((item, i) => {
      this.progress = startUs;
      const result = work(item, i);
      const progress = this.progress as Completion;
      if (typeof progress === 'number') endUs = Math.max(endUs, progress);
      else queued.push(progress);
      return result;
    });
    this.progress = queued.length > 0 ? latestOf([endUs, ...queued]) : endUs;
    return results;
  }

  /** The same as `inParallel` with one item, which is the usual case. */
  private alone<T, R>(item: T, startUs: number, work: (item: T, i: number) => R): R[] {
    const result = work(item, 0);
    const { progress } = this;
    this.progress =
      typeof progress === 'number' ? Math.max(startUs, progress) : latestOf([startUs, progress]);
    return [result];
  }

  /**
   * Holds the work's writes back, so that those which follow one another go to their member in one command.
   * Any other command for a member, such as a flush, sends them first, so the order on each member is kept.
   * Its changes to extents are not settled one by one, so the caller settles.
   */
  inBatch<R>(work: () => R): R {
    if (!this.format.batchesCommands) return work();
    const outer = this.held;
    const held = (this.held ??= new Map());
    try {
      const result = work();
      if (held.size > 0) this.inParallel([...this.held.keys()], (member) => this.sendHeld(member));
      return result;
    } finally {
      this.held = outer;
    }
  }

  private sendHeld(member: Member): void {
    const write = this.held?.get(member);
    if (!write) return;
    this.held?.delete(member);
    this.command(member, (device, atUs) => device.write(atUs, write.sector, write.data));
  }

  write(member: Member, sector: number, data: Payload, flow: Flow): void {
    const { sectors, members } = this.record;
    const count = sectorsOf(data);
    const last = this.held?.get(member);
    if (
      last &&
      last.sector + last.sectors === sector &&
      last.sectors + count <= MOST_BATCH_SECTORS &&
      sector % member.bucketSectors !== 0
    ) {
      for (const run of data) last.data.push(run);
      last.sectors += count;
    } else if (this.held) {
      this.sendHeld(member);
      this.held.set(member, { sector, sectors: count, data: data.slice() });
    } else this.command(member, (device, atUs) => device.write(atUs, sector, data));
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
