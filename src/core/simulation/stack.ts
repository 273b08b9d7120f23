// The devices of a scenario, stacked: a disk, and perhaps an SSD and bcache in front of it.

import { SECTOR_BYTES } from '../base/units.ts';
import type { Task, World } from '../base/world.ts';
import { CacheSet, type CacheEnvironment } from '../bcache/cache-set.ts';
import { CachedDevice } from '../bcache/cached-device.ts';
import { createCounters, type CacheCounters } from '../bcache/counters.ts';
import { DATA_OFFSET_SECTORS } from '../bcache/format/layout.ts';
import { formatSet } from '../bcache/recovery/format-set.ts';
import { recover } from '../bcache/recovery/recover.ts';
import type { BcacheState } from '../bcache/state.ts';
import { createDisk } from '../disk/create-disk.ts';
import type { Disk, DiskState } from '../disk/disk.ts';
import { Ssd, type SsdState } from '../disk/ssd.ts';
import type { Image } from '../media/block-device.ts';
import type { SectorStore } from '../media/sector-store.ts';
import { directVolume, type Volume } from '../media/volume.ts';
import type { Scenario } from './scenario/scenario.ts';

export interface StackState {
  disk: DiskState;
  cache: { ssd: SsdState; counters: CacheCounters; bcache: BcacheState } | null;
}

export interface StackPlan {
  world: World;
  scenario: Scenario;
  volumeSectors: number;
  store(name: string): SectorStore;
}

export class Stack {
  readonly state: StackState;
  readonly disk: Disk;
  readonly bcache: { set: CacheSet; device: CachedDevice; environment: CacheEnvironment } | null = null;
  readonly volume: Volume;
  readonly tasks: Task[];
  /** The devices as their host sees them, by the names of their exported files. */
  readonly images: Map<string, Image>;

  /** Without a state, the devices are new and the cache is formatted. */
  constructor(plan: StackPlan, state?: StackState) {
    const { world, scenario } = plan;
    const { cache: settings } = scenario;
    const sizeSectors = plan.volumeSectors + (settings.enabled ? DATA_OFFSET_SECTORS : 0);
    this.disk = createDisk({
      world,
      settings: scenario.disk,
      store: plan.store('disk0'),
      sizeSectors,
      state: state?.disk,
    });
    this.state = state ?? { disk: this.disk.state, cache: null };
    if (!settings.enabled) {
      this.volume = directVolume(this.disk);
      this.tasks = this.disk.tasks;
      this.images = new Map([['disk0', this.disk]]);
      return;
    }

    const geometry = {
      buckets: Math.floor(settings.size / settings.bucket_size),
      bucketSectors: settings.bucket_size / SECTOR_BYTES,
      blockSectors: settings.block_size / SECTOR_BYTES,
    };
    const { ssd, counters } = this.state.cache ?? { ssd: { busyUntilUs: 0 }, counters: createCounters() };
    const device = new Ssd(ssd, plan.store('cache'), scenario.ssd, geometry.buckets * geometry.bucketSectors);
    const environment = { world, settings, counters, device };
    if (!this.state.cache) {
      this.state.cache = { ssd, counters, bcache: formatSet(environment, geometry, this.disk) };
      ssd.busyUntilUs = this.disk.state.platter.head.busyUntilUs = 0; // formatting is over when the run starts
    }
    const set = new CacheSet(this.state.cache.bcache.set, environment);
    const cached = new CachedDevice(this.state.cache.bcache.device, set, this.disk);
    this.bcache = { set, device: cached, environment };
    this.volume = cached;
    this.tasks = [...set.tasks, ...cached.tasks, ...this.disk.tasks];
    this.images = new Map<string, Image>([
      ['cache', device],
      ['backing0', this.disk],
    ]);
  }

  /** A volume sector's position in bcache's index. Without bcache the two are the same. */
  positionOf(volumeSector: number): number {
    return this.bcache?.device.backing.positionOf(volumeSector) ?? volumeSector;
  }

  /** The volume sector of a position, and the band that it belongs in. */
  locate(position: number): { volumeSector: number; band: number | null } {
    const { disk } = this;
    const home = disk.homeOf(this.bcache?.device.backing.sectorOf(position) ?? position);
    return {
      volumeSector: position - this.positionOf(0),
      band: home < 0 ? null : disk.platter.geometry.bandOf(home),
    };
  }

  positionsOfBand(band: number): [start: number, end: number][] {
    const first = this.bcache?.device.backing.start ?? 0;
    return this.disk.hostRangesOf(band).map(([start, end]) => [first + start, first + end]);
  }

  /** Replaces all that is in memory by what the images say. The stack must then be built anew round its state. */
  recover(): void {
    this.disk.recover();
    if (this.state.cache && this.bcache)
      this.state.cache.bcache = recover(this.bcache.environment, this.disk);
  }
}
