// A pool as a scenario's stack: its devices, which outlast a power cut, and the pool that is mounted on them.

import { InputError } from '../base/errors.ts';
import { SECTOR_BYTES } from '../base/units.ts';
import { worldOfDisk } from '../base/world.ts';
import { createDisk } from '../disk/create-disk.ts';
import type { Disk, DiskState } from '../disk/disk.ts';
import { Ssd, type SsdState } from '../disk/ssd.ts';
import type { Image } from '../media/block-device.ts';
import type { SectorStore } from '../media/sector-store.ts';
import type { NamedVolume, StackPlan } from '../run/stack.ts';
import { memberDiskRules } from '../scenario/conflicts.ts';
import { isPoolMember } from './format/superblock.ts';
import type { Member } from './member.ts';
import { addMember, makePool, removeMember, setStatus, type NewMember } from './membership.ts';
import { createPoolState, Pool, type PoolState } from './pool.ts';
import { createPoolRecord, type PoolRecord } from './record.ts';
import { memberName, MOST_MEMBERS, type MemberSpec } from './settings.ts';
import { diskSettingsOf, memberOf, membersOf, problemOfMember } from './sizing.ts';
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

export class PoolStack {
  readonly state: PoolStackState;
  readonly pool: Pool;
  readonly volumes: NamedVolume[];
  readonly devices: (Ssd | Disk | null)[];

  /** Without a state, the pool is made first. */
  constructor(
    private readonly plan: StackPlan,
    saved: PoolStackState | null,
  ) {
    const { world, scenario, volumeSectors, disks } = plan;
    const members = saved ? [] : membersOf(scenario, disks * volumeSectors * SECTOR_BYTES);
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
      deviceAt: (index) => (state.devices[index]?.isDead ? null : this.devices[index]),
    });
    this.volumes = Array.from({ length: disks }, (_, i) => ({
      name: `volume${i}`,
      volume: new PoolVolume(this.pool, i, volumeSectors),
    }));
    if (saved) return;
    makePool(this.pool, members);
    for (const device of state.devices)
      Object.assign(device?.ssd ?? device?.disk?.platter.head ?? {}, { busyUntilUs: 0 });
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

  /** Those that still answer. */
  get disks(): Disk[] {
    return this.state.devices.flatMap((device, i) => (device?.isDead ? [] : (this.diskAt(i) ?? [])));
  }

  get images(): { name: string; image: Image }[] {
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

  /** The stack must then be built anew round its state. Returns how many writes the SSDs lost. */
  losePower(): number {
    for (const disk of this.disks) disk.recover();
    this.state.pool = createPoolState();
    this.state.pool.timers.recovery.dueUs = this.plan.world.clock.nowUs;
    return this.devices.reduce((lost, device) => lost + (device instanceof Ssd ? device.losePower() : 0), 0);
  }
}
