// The devices of a scenario, stacked: disks, and perhaps an SSD and bcache in front of them, or ShingledFS, or a pool.

import { InputError } from '../base/errors.ts';
import { SECTOR_BYTES } from '../base/units.ts';
import { worldOfDisk, type Task, type World } from '../base/world.ts';
import { Bcache, bootState, type BcacheEnvironment, type BcacheState } from '../bcache/bcache.ts';
import { createCounters, type CacheCounters } from '../bcache/counters.ts';
import { FlashVolume } from '../bcache/device/flash-volume.ts';
import { DATA_OFFSET_SECTORS } from '../bcache/format/layout.ts';
import { flashVolumesOf } from '../bcache/format/uuid-table.ts';
import type { ImportedImages } from '../bcache/image/import.ts';
import { makeBcache } from '../bcache/recovery/first-registration.ts';
import { createDisk } from '../disk/create-disk.ts';
import type { Disk, DiskState } from '../disk/disk.ts';
import { Ssd, type SsdState } from '../disk/ssd.ts';
import type { Image } from '../media/block-device.ts';
import { createFaults, withFaults, type Faults } from '../media/faults.ts';
import type { SectorStore } from '../media/sector-store.ts';
import { directVolume, type Volume } from '../media/volume.ts';
import { PoolStack, type PoolStackState } from '../pool/stack.ts';
import { tasksOf } from '../pool/tasks.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { FsDisk } from '../shingledfs/fs-disk.ts';
import { createFsDisk, FileStack, type FileStackState } from '../shingledfs/stack.ts';
import type { SimEvent } from '../systems.ts';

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
  bcache: BcacheState;
}

export interface StackState {
  disks: { disk: DiskState; faults: Faults }[];
  cache: CacheState | null;
  files: FileStackState | null;
  pool: PoolStackState | null;
}

export interface StackPlan {
  world: World<SimEvent>;
  scenario: Scenario;
  disks: number;
  volumeSectors: number;
  imported: ImportedImages | null;
  store: (name: string) => SectorStore;
}

export interface NamedVolume {
  name: string;
  volume: Volume;
}

export class Stack {
  readonly state: StackState;
  readonly disks: Disk[];
  readonly ssd: Ssd | null = null;
  readonly bcache: Bcache | null = null;
  readonly files: FileStack | null = null;
  /** Its members are its own, and none of `disks`. */
  readonly pool: PoolStack | null = null;
  /** The disks' volumes, and then the flash-only ones. */
  readonly volumes: NamedVolume[];
  readonly tasks: Task[];
  /** The devices as their host sees them, by the names of their exported files. */
  readonly images = new Map<string, Image>();

  /** Without a state, the devices are new or imported, and are brought up. */
  constructor(
    private readonly plan: StackPlan,
    saved?: StackState,
  ) {
    const { scenario, imported } = plan;
    this.disks = Array.from({ length: scenario.pool.enabled ? 0 : plan.disks }, (_, i) =>
      this.mountDisk(i, saved?.disks[i].disk),
    );
    this.state = saved ?? {
      disks: this.disks.map((disk) => ({ disk: disk.state, faults: createFaults() })),
      cache: null,
      files: null,
      pool: null,
    };
    const devices = this.disks.map((disk, i) => withFaults(disk, this.state.disks[i].faults));
    this.tasks = this.disks.flatMap((disk) => disk.tasks);
    if (scenario.pool.enabled) {
      this.pool = new PoolStack(plan, this.state.pool);
      this.state.pool = this.pool.state;
      this.volumes = this.pool.volumes;
      this.tasks.push(...tasksOf(this.pool.pool), ...this.pool.disks.flatMap((disk) => disk.tasks));
      return;
    }
    const [first] = this.disks;
    if (first instanceof FsDisk) {
      this.files = new FileStack(plan, first, this.state.files);
      this.state.files = this.files.state;
      this.volumes = [{ name: 'files', volume: this.files.volume }];
      this.tasks.push(...this.files.fs.tasks);
      this.images.set('shingledfs', first);
      return;
    }
    if (!scenario.cache.enabled) {
      this.volumes = devices.map((device, i) => ({ name: `disk${i}`, volume: directVolume(device) }));
      this.disks.forEach((disk, i) => this.images.set(`disk${i}`, disk));
      return;
    }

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
    this.ssd = new Ssd(parts.ssd, store, scenario.ssd, plan.world);
    const environment: BcacheEnvironment = {
      world: plan.world,
      settings: scenario.cache,
      counters: parts.counters,
      faults: parts.faults,
      device: this.ssd,
      disks: devices,
    };
    if (!saved && !imported) makeBcache(plan.world, scenario.cache, geometry, this.ssd, devices);
    const cache = (this.state.cache ??= { ...parts, bcache: bootState(environment) });
    const bcache = (this.bcache = new Bcache(cache.bcache, environment));
    if (!saved) this.bringUp(bcache, cache);

    this.volumes = bcache.devices.map((device, i) => ({ name: `backing${i}`, volume: bcache.guard(device) }));
    for (const flash of cache.flash) this.mountFlash(bcache, flash);
    this.tasks.unshift(...bcache.tasks);
    this.images.set('cache', this.ssd);
    this.disks.forEach((disk, i) => this.images.set(`backing${i}`, disk));
  }

  private mountDisk(index: number, state: DiskState | undefined): Disk {
    const { world, scenario, volumeSectors, imported } = this.plan;
    if (scenario.fs.enabled) return createFsDisk(this.plan, state);
    const image = imported?.backings[index];
    const sizeSectors =
      image?.sizeSectors ?? volumeSectors + (scenario.cache.enabled ? DATA_OFFSET_SECTORS : 0);
    const store = this.plan.store(`disk${index}`);
    const disk = createDisk({
      world: worldOfDisk(world, index),
      settings: scenario.disk,
      store,
      sizeSectors,
      state,
    });
    if (!image) return disk;
    store.base = { image, offset: disk.homeOf(0) };
    // Any sector of an imported disk may hold data, so no band can be appended to.
    const { geometry, state: platter } = disk.platter;
    for (let band = geometry.bandOf(disk.homeOf(0)); !state && band < geometry.bands; band++)
      platter.writePointer[band] = geometry.bandSectors(band);
    return disk;
  }

  /** Registration is over, and every reserve is full, when the run starts. */
  private bringUp(bcache: Bcache, cache: CacheState): void {
    const { scenario, imported } = this.plan;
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
    for (const disk of this.disks) disk.state.platter.head.busyUntilUs = 0;
  }

  private mountFlash(bcache: Bcache, { inode, sectors }: Flash): void {
    this.volumes.push({
      name: `flash${this.volumes.length - this.disks.length}`,
      volume: bcache.guard(new FlashVolume(bcache.set, inode, sectors)),
    });
  }

  /** Returns its name. */
  addFlashVolume(sectors: number): string {
    const { bcache, state } = this;
    if (!bcache || !state.cache) throw new InputError('there is no cache');
    const flash = { inode: bcache.createFlashVolume(sectors), sectors };
    state.cache.flash.push(flash);
    this.mountFlash(bcache, flash);
    return this.volumes[this.volumes.length - 1].name;
  }

  /** Undefined if the volume is a disk's. */
  flashAt(index: number): Flash | undefined {
    return this.state.cache?.flash[index - this.disks.length];
  }

  removeFlashVolume(index: number): void {
    const flash = this.flashAt(index);
    if (!flash || !this.isServing(index)) throw new InputError('it is not running');
    if (this.bcache?.set.changeSlots({ retire: flash.inode }) === null)
      throw new InputError('the cache has no free bucket for its uuid table');
    flash.isRemoved = true;
  }

  get isRecovering(): boolean {
    return (this.bcache?.state.set ?? this.pool?.state.pool)?.status === 'recovering';
  }

  /** Whether a volume takes requests. */
  isServing(index: number): boolean {
    const { bcache } = this;
    const flash = this.flashAt(index);
    if (!bcache) return (this.pool?.state.pool.status ?? 'running') === 'running';
    if (flash) return bcache.set.isRunning && !flash.isRemoved;
    return bcache.devices[index].isAttached || bcache.devices[index].state.status === 'uncached';
  }

  /**
   * Throws away all that is in memory. The disks recover by themselves, and bcache's recovery is left due.
   * The stack must then be built anew round its state. Returns how many writes the SSD lost.
   */
  losePower(): number {
    const lost = (this.ssd ?? this.pool)?.losePower() ?? 0;
    for (const disk of this.disks) disk.recover();
    this.files?.remount();
    if (this.state.cache && this.bcache) this.state.cache.bcache = bootState(this.bcache.environment);
    return lost;
  }
}
