// bcache at work: an SSD, and a cache set on it, in front of a disk for each volume.

import { InputError } from '../base/errors.ts';
import { visitExtents } from '../base/extent-map.ts';
import { Hasher } from '../base/hasher.ts';
import { SECTOR_BYTES } from '../base/units.ts';
import { finishFormatting } from '../disk/disk.ts';
import { frontOf } from '../disk/settings.ts';
import { Ssd, type SsdState } from '../disk/ssd.ts';
import { createFaults, FAULT_KINDS, type Faults } from '../media/faults.ts';
import type { PlacedPart } from '../policy/part.ts';
import type { Exports } from '../system/exports.ts';
import { since, sumOf, type Levels, type ReadCounts } from '../system/figures.ts';
import {
  Stack,
  type DeviceSetting,
  type FaultyDevice,
  type NamedVolume,
  type RecoveryStatus,
  type SettingChange,
  type StackPlan,
} from '../system/stack.ts';
import { faultyDisks, mountDisks, type VolumeDiskState } from '../system/volume-disks.ts';
import { Bcache, bootState, type BcacheEnvironment, type BcacheState } from './bcache.ts';
import { applyToBcache, backingSetting } from './change-setting.ts';
import { createCounters, type CacheCounters } from './counters.ts';
import { FlashVolume } from './device/flash-volume.ts';
import { RECOVERY_PHASES, type BcacheEvent } from './events.ts';
import { exportsOfSet } from './exports.ts';
import type { BcacheScenario } from './fields.ts';
import { DATA_OFFSET_SECTORS } from './format/layout.ts';
import { flashVolumesOf } from './format/uuid-table.ts';
import { ImportedSet } from './image/import.ts';
import { makeBcache } from './recovery/first-registration.ts';
import { cachedShareOf, cacheReport, levelsOf, readCountsOf, type CacheReport } from './report.ts';

interface Flash {
  inode: number;
  sectors: number;
  isRemoved?: boolean;
}

interface CacheState {
  ssd: SsdState;
  faults: Faults;
  counters: CacheCounters;
  /** Every flash-only volume that there has been, so that a volume keeps its number. */
  flash: Flash[];
  /** A power cut loses this. */
  bcache: BcacheState;
}

export interface BcacheStackState {
  disks: VolumeDiskState[];
  cache: CacheState;
}

export class BcacheStack extends Stack<BcacheStackState, CacheCounters, CacheReport> {
  readonly system = 'bcache';
  readonly state: BcacheStackState;
  readonly ssd: Ssd;
  readonly bcache: Bcache;
  /** The disks' volumes, and then the flash-only ones. */
  readonly volumes: NamedVolume[];

  constructor(
    private readonly plan: StackPlan<BcacheScenario, BcacheEvent>,
    saved?: BcacheStackState,
  ) {
    super();
    const { world, scenario } = plan;
    const imported = plan.imported instanceof ImportedSet ? plan.imported : null;
    const { disks, states, devices } = mountDisks(plan, saved?.disks, {
      headerSectors: DATA_OFFSET_SECTORS,
      images: imported?.backings,
    });
    this.disks.push(...disks);

    const { size, bucket_size, block_size } = scenario.cache;
    const geometry = {
      buckets: Math.floor(size / bucket_size),
      bucketSectors: bucket_size / SECTOR_BYTES,
      blockSectors: block_size / SECTOR_BYTES,
    };
    const sizeSectors = imported?.cache.sizeSectors ?? geometry.buckets * geometry.bucketSectors;
    const parts = saved?.cache ?? {
      ssd: { sizeSectors, busyUntilUs: 0, unflushed: [] },
      faults: createFaults(),
      counters: createCounters(),
      flash: [],
    };
    const store = plan.store('cache');
    store.base = imported && { image: imported.cache, offset: 0 };
    this.ssd = new Ssd(parts.ssd, store, scenario.ssd, world);
    const environment: BcacheEnvironment = {
      world,
      settings: scenario.cache,
      counters: parts.counters,
      faults: parts.faults,
      device: this.ssd,
      disks: devices,
      drives: disks.map((disk) => ({
        disk,
        homeSector: frontOf(scenario.disk) === 'log' ? 0 : disk.homeOf(0),
      })),
    };
    if (!saved && !imported) makeBcache(world, scenario.cache, geometry, this.ssd, devices);
    this.state = saved ?? { disks: states, cache: { ...parts, bcache: bootState(environment) } };
    const bcache = (this.bcache = new Bcache(this.state.cache.bcache, environment));
    if (!saved) this.bringUp();

    this.volumes = bcache.devices.map((device, i) => ({ name: `backing${i}`, volume: bcache.guard(device) }));
    for (const flash of this.state.cache.flash) this.mountFlash(flash);
    this.tasks.push(...bcache.tasks, ...disks.flatMap((disk) => disk.tasks));
  }

  /** Registration is over, and every reserve is full, when the run starts. */
  private bringUp(): void {
    const [{ scenario, imported }, { cache }, { bcache }] = [this.plan, this.state, this];
    const { set, devices, recovery } = bcache;
    const isModeChosen = devices.at(0)?.state.superblock.mode !== scenario.cache.cache_mode;
    for (const device of isModeChosen ? devices : [])
      device.state.settings.cache_mode = scenario.cache.cache_mode;
    while (set.state.status === 'recovering') recovery.step();
    recovery.timer.dueUs = Infinity;
    if (set.state.failure) throw new InputError(set.state.failure);
    for (let i = 0; !imported && i < scenario.cache.flash_volumes; i++)
      bcache.createFlashVolume(scenario.cache.flash_size / SECTOR_BYTES);
    cache.flash = flashVolumesOf(set.state.slots);
    while (!imported && set.allocator.cycleNow());
    cache.ssd.busyUntilUs = 0;
    this.disks.forEach(finishFormatting);
  }

  private mountFlash({ inode, sectors }: Flash): void {
    this.volumes.push({
      name: `flash${this.volumes.length - this.disks.length}`,
      volume: this.bcache.guard(new FlashVolume(this.bcache.set, inode, sectors)),
    });
  }

  /** Returns its name. */
  addFlashVolume(sectors: number): string {
    const flash = { inode: this.bcache.createFlashVolume(sectors), sectors };
    this.state.cache.flash.push(flash);
    this.mountFlash(flash);
    return this.volumes[this.volumes.length - 1].name;
  }

  /** Undefined if the volume is a disk's. */
  flashAt(index: number): Flash | undefined {
    return this.state.cache.flash[index - this.disks.length];
  }

  removeFlashVolume(index: number): void {
    const flash = this.flashAt(index);
    if (!flash || !this.isServing(index)) throw new InputError('it is not running');
    if (this.bcache.set.changeSlots({ retire: flash.inode }) === null)
      throw new InputError('the cache has no free bucket for its uuid table');
    flash.isRemoved = true;
  }

  override get recovery(): RecoveryStatus {
    const { set, recovery } = this.bcache.state;
    const isUnderWay = set.status === 'recovering';
    return {
      subject: 'cache set',
      isUnderWay,
      phases: RECOVERY_PHASES,
      found: recovery.found,
      failure: set.failure,
    };
  }

  override isServing(index: number): boolean {
    const [{ set, devices }, flash] = [this.bcache, this.flashAt(index)];
    if (flash) return set.isRunning && !flash.isRemoved;
    return devices[index].isAttached || devices[index].state.status === 'uncached';
  }

  override isRemoved(index: number): boolean {
    return this.flashAt(index)?.isRemoved ?? false;
  }

  override statusOf(index: number): string {
    return this.bcache.devices.at(index)?.state.status ?? super.statusOf(index);
  }

  losePower(): number {
    const lost = this.ssd.losePower() + sumOf(this.disks, (disk) => disk.recover().writes);
    this.state.cache.bcache = bootState(this.bcache.environment);
    return lost;
  }

  override operate<T>(work: () => T): T | undefined {
    this.bcache.set.context.io.begin(this.plan.world.clock.nowUs);
    return this.bcache.survive(work);
  }

  override noteCompletions(): void {
    this.bcache.noteCompletions();
  }

  override faultyDevices(): FaultyDevice[] {
    const cache = { name: 'cache', faults: this.state.cache.faults, kinds: FAULT_KINDS };
    return [...faultyDisks(this.state.disks, this.volumes), cache];
  }

  override firstRefusals(): (string | null)[] {
    return this.bcache.devices.map((device) => device.state.firstError);
  }

  override deviceSetting(path: string): DeviceSetting | null {
    return backingSetting(this.bcache, this.plan.scenario, path);
  }

  override applySetting(change: SettingChange): void {
    applyToBcache(this.bcache, change);
  }

  override policyParts(): PlacedPart[] {
    return [{ part: this.bcache.set.policyPart, disk: null }, ...super.policyParts()];
  }

  override forgetPolicyMemory(): void {
    for (const device of this.bcache.devices) device.writeback.endRest();
    const { state } = this.bcache.set;
    state.allocator.policyMemory = {};
    if (state.usage) state.usage = undefined;
    super.forgetPolicyMemory();
  }

  counters(): CacheCounters {
    return { ...this.state.cache.counters };
  }

  report(now: CacheCounters, then: CacheCounters): CacheReport {
    // A warm-up that ended in an earlier release lacks the newer counters.
    return cacheReport(this.bcache, since(now, { ...createCounters(), ...then }));
  }

  override readCounts(counters: CacheCounters): ReadCounts {
    return readCountsOf(counters);
  }

  override levels(): Levels {
    return levelsOf(this.bcache);
  }

  override cachedShare(): number {
    return cachedShareOf(this.bcache);
  }

  exports(): Exports {
    return exportsOfSet(this.bcache, this.ssd, this.disks);
  }

  override hashedCounters(): number[] {
    const { cache_read_races: races, ...released } = this.state.cache.counters;
    return [...Object.values(released), ...(races > 0 ? [races] : [])];
  }

  override digest(hasher: Hasher): void {
    const { set } = this.bcache;
    const { gen, prio, mark, holder } = set.state.buckets;
    for (const column of [gen, prio, mark, holder]) hasher.numbers(column);
    for (const leaf of set.btree.nodes.dirtyLeaves())
      visitExtents(leaf.open, 0, Infinity, (...extent) => hasher.numbers(extent));
  }
}

/** For code that works only with bcache, and is given any run. */
export function bcacheOf({ stack }: { stack: Stack }): Bcache {
  if (stack instanceof BcacheStack) return stack.bcache;
  throw new InputError('this scenario has no bcache');
}
