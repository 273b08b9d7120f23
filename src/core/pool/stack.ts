// A pool at work: its devices, which outlast a power cut, and the pool that is mounted on them.

import { InputError } from '../base/errors.ts';
import { Hasher } from '../base/hasher.ts';
import { clamp, SECTOR_BYTES } from '../base/units.ts';
import { worldOfDisk } from '../base/world.ts';
import { createDisk } from '../disk/create-disk.ts';
import { finishFormatting, type Disk, type DiskState } from '../disk/disk.ts';
import { Ssd, type SsdState } from '../disk/ssd.ts';
import type { SectorStore } from '../media/sector-store.ts';
import type { PlacedPart } from '../policy/part.ts';
import { rawFile, type Exports } from '../system/exports.ts';
import { since, sumOf, type DiskTotals, type Levels, type ReadCounts } from '../system/figures.ts';
import type { NamedImage } from '../system/images.ts';
import type { Rule } from '../system/scenario.ts';
import {
  Stack,
  type FaultyDevice,
  type NamedVolume,
  type RecoveryStatus,
  type SettingChange,
  type StackPlan,
} from '../system/stack.ts';
import { BLOCK_SECTORS } from './alloc/buckets.ts';
import { dataBuckets } from './alloc/capacity.ts';
import { copygcPartOf } from './alloc/copygc.ts';
import { wakeRebalance } from './data/homes.ts';
import { POOL_PASSES, type PoolEvent } from './events.ts';
import type { PoolScenario } from './fields.ts';
import { isPoolMember, MIN_BUCKET_BYTES } from './format/superblock.ts';
import type { Member } from './member.ts';
import { addMember, makePool, removeMember, setStatus, type NewMember } from './membership.ts';
import { Pool } from './pool.ts';
import { createPoolState, type PoolState } from './state.ts';
import { createPoolRecord, type PoolRecord } from './record.ts';
import { levelsOfPool, poolReport, readCountsOfPool, type PoolReport } from './report.ts';
import { memberName, MOST_MEMBERS, type MemberSpec } from './settings.ts';
import {
  diskSettingsOf,
  memberDiskRules,
  memberOf,
  membershipRules,
  membersOf,
  problemOfMember,
} from './sizing.ts';
import { tasksOf } from './tasks.ts';
import { PoolVolume } from './volume.ts';

interface DeviceState {
  member: NewMember;
  /** One of these, once it has been built. */
  ssd?: SsdState;
  disk?: DiskState;
  isDead: boolean;
}

export interface PoolStackState {
  devices: (DeviceState | null)[];
  /** Written to the platters of disks that have been taken out. */
  retiredSectors: number;
  record: PoolRecord;
  /** A power cut loses this. */
  pool: PoolState;
}

type PoolCounters = Pick<PoolRecord, 'counts' | 'sectors'>;

/** Its members are its own, so `disks` is empty. */
export class PoolStack extends Stack<PoolStackState, PoolCounters, PoolReport> {
  readonly system = 'pool';
  readonly state: PoolStackState;
  readonly pool: Pool;
  readonly volumes: NamedVolume[];
  readonly devices: (Ssd | Disk | null)[];

  /** Without a state, the pool is made first. */
  constructor(
    private readonly plan: StackPlan<PoolScenario, PoolEvent>,
    saved?: PoolStackState,
  ) {
    super();
    const { world, scenario, volumeSectors, volumes } = plan;
    const members = saved ? [] : membersOf(scenario, volumes * volumeSectors * SECTOR_BYTES);
    const state: PoolStackState = (this.state = saved ?? {
      devices: members.map((member) => ({ member, isDead: false })),
      retiredSectors: 0,
      record: createPoolRecord(),
      pool: createPoolState(),
    });
    this.devices = Array.from({ length: MOST_MEMBERS }, (_, i) => this.build((state.devices[i] ??= null)));
    this.pool = new Pool(state.pool, {
      world,
      settings: scenario.pool,
      cleaning: scenario.disk,
      record: state.record,
      volumes,
      volumeBlocks: Math.ceil(volumeSectors / BLOCK_SECTORS),
      leastBucketBytes: clamp(scenario.disk.band_size, MIN_BUCKET_BYTES, scenario.pool.bucket_size),
      deviceAt: (index) => (state.devices[index]?.isDead ? null : this.devices[index]),
    });
    this.volumes = Array.from({ length: volumes }, (_, i) => ({
      name: `volume${i}`,
      volume: new PoolVolume(this.pool, i, volumeSectors),
    }));
    if (!saved) this.format(members);
    this.tasks.push(...tasksOf(this.pool), ...this.drives.flatMap((disk) => disk.tasks));
  }

  private format(members: NewMember[]): void {
    makePool(this.pool, members);
    for (const device of this.state.devices) if (device?.ssd) device.ssd.busyUntilUs = 0;
    this.drives.forEach(finishFormatting);
  }

  storeOf(index: number): SectorStore {
    return this.plan.store(memberName(index));
  }

  private build(state: DeviceState | null): Ssd | Disk | null {
    if (!state) return null;
    const { world, scenario } = this.plan;
    const { kind, index, buckets, bucketSectors } = state.member;
    const [store, sizeSectors] = [this.storeOf(index), buckets * bucketSectors];
    if (kind === 'ssd')
      return new Ssd(
        (state.ssd ??= { sizeSectors, busyUntilUs: 0, unflushed: [] }),
        store,
        scenario.ssd,
        world,
      );
    const disk = createDisk({
      world: worldOfDisk(world, index),
      settings: diskSettingsOf(scenario, kind),
      store,
      sizeSectors,
      state: state.disk,
    });
    state.disk = disk.state;
    return disk;
  }

  diskAt(index: number): Disk | undefined {
    const device = this.devices.at(index);
    return device && !(device instanceof Ssd) ? device : undefined;
  }

  override get drives(): Disk[] {
    return this.state.devices.flatMap((device, i) => (device?.isDead ? [] : (this.diskAt(i) ?? [])));
  }

  get images(): NamedImage[] {
    return this.devices.flatMap((image, i) =>
      image && !this.state.devices[i]?.isDead && isPoolMember(image) ? { name: memberName(i), image } : [],
    );
  }

  private takeOut(index: number): void {
    this.state.retiredSectors += this.state.devices[index]?.disk?.platter.dataSectors ?? 0;
    this.storeOf(index).erase(0, Number.MAX_SAFE_INTEGER);
    this.state.devices[index] = this.devices[index] = null;
  }

  /** Returns its name. */
  add(spec: MemberSpec): string {
    const index = this.state.pool.members.indexOf(null);
    if (index < 0) throw new InputError(`a pool has at most ${MOST_MEMBERS} members`);
    const largest = Math.max(
      ...this.pool.members.map(({ state: { superblock } }) => superblock.buckets * superblock.bucketSectors),
    );
    const member = memberOf(
      this.plan.scenario,
      { ...spec, bytes: spec.bytes || largest * SECTOR_BYTES },
      index,
    );
    const problem =
      problemOfMember(this.plan.scenario, member) ??
      memberDiskRules(this.plan.scenario, member).find(([isBroken]) => isBroken)?.[2];
    if (problem) throw new InputError(problem);
    this.takeOut(index);
    this.devices[index] = this.build((this.state.devices[index] = { member, isDead: false }));
    addMember(this.pool, member);
    return memberName(index);
  }

  fail(member: Member): void {
    Object.assign(this.state.devices[member.index] ?? {}, { isDead: true });
    setStatus(this.pool, member, 'failed');
  }

  remove(member: Member, force: boolean): void {
    removeMember(this.pool, member, force);
    this.takeOut(member.index);
  }

  losePower(): number {
    const lostByDisks = sumOf(this.drives, (disk) => disk.recover().writes);
    // The members are not known again until recovery has found them.
    this.forgetPolicyMemory();
    this.state.pool = createPoolState();
    this.state.pool.timers.recovery.dueUs = this.plan.world.clock.nowUs;
    return lostByDisks + sumOf(this.devices, (device) => (device instanceof Ssd ? device.losePower() : 0));
  }

  override get recovery(): RecoveryStatus {
    const { status, recovery, failure } = this.state.pool;
    return {
      subject: 'pool',
      isUnderWay: status === 'recovering',
      phases: POOL_PASSES,
      found: recovery.found,
      failure,
    };
  }

  override isServing(): boolean {
    return this.state.pool.status === 'running';
  }

  override faultyDevices(): FaultyDevice[] {
    throw new InputError('in a pool, use member fail or corrupt');
  }

  override rulesUnderWay(changed: PoolScenario): Rule[] {
    return membershipRules(
      changed,
      this.state.devices.flatMap((device) => device?.member ?? []),
    );
  }

  override applySetting({ section }: SettingChange): void {
    if (section === 'pool') wakeRebalance(this.pool, 'change');
  }

  override policyParts(): PlacedPart[] {
    const { pool } = this;
    return [
      { part: pool.policyPart, disk: null },
      ...pool.members.flatMap((member) => {
        const parts = [copygcPartOf(pool, member), ...(this.diskAt(member.index)?.policyParts() ?? [])];
        return parts.map((part) => ({ part, disk: member.index }));
      }),
    ];
  }

  counters(): PoolCounters {
    return { counts: { ...this.state.record.counts }, sectors: { ...this.state.record.sectors } };
  }

  report(now: PoolCounters, then: PoolCounters, hostBytes: number): PoolReport {
    return poolReport(this.pool, since(now.counts, then.counts), since(now.sectors, then.sectors), hostBytes);
  }

  /** Copygc counts as the disks' own cleaning, and the btrees and the journal as their records. */
  override diskTotals(): DiskTotals {
    const { devices, record, retiredSectors } = this.state;
    const { diskNew, diskMetadata } = record.sectors;
    return {
      hostSectors: diskNew,
      idleCleanings: 0,
      forcedCleanings: record.counts.copygcRuns,
      dataSectors:
        retiredSectors + sumOf(devices, (device) => device?.disk?.platter.dataSectors ?? 0) - diskMetadata,
      metadataSectors: diskMetadata,
    };
  }

  override readCounts({ counts }: PoolCounters): ReadCounts {
    return readCountsOfPool(counts);
  }

  override levels(): Levels {
    return levelsOfPool(this.pool);
  }

  /** Each member keeps its last bucket for copygc. */
  override roomBytes(): number | null {
    const { working, settings } = this.pool;
    const sectors = sumOf(
      working,
      ({ state, bucketSectors }) => (dataBuckets(state.superblock, settings) - 1) * bucketSectors,
    );
    return working.length > 0 ? sectors * SECTOR_BYTES : null;
  }

  exports(): Exports {
    const files = this.images.map(({ name, image }) => rawFile(`${name}.img`, 'A member of the pool', image));
    return {
      files,
      warnings: ['The format is SMR Lab’s own. Linux’s bcachefs does not read it.'],
      commands: [`smrlab fsck ${files.map(({ name }) => name).join(' ')}`],
    };
  }

  override digest(hasher: Hasher): void {
    hasher.numbers([this.state.pool.storedSectors, this.state.pool.journal.bytes]);
  }
}

/** For code that works only with a pool, and is given any run. */
export function poolStackOf({ stack }: { stack: Stack }): PoolStack {
  if (stack instanceof PoolStack) return stack;
  throw new InputError('this scenario has no pool; try pool');
}
