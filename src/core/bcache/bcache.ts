// bcache as a whole: one cache set, its backing devices and its flash-only volumes, and what can be done
// to them while they run.

import { sameBytes } from '../base/bytes.ts';
import { InputError } from '../base/errors.ts';
import { NEVER, type Task } from '../base/world.ts';
import type { BlockDevice } from '../media/block-device.ts';
import { ImageError } from '../media/image-error.ts';
import { Refusal, Sense } from '../media/refusal.ts';
import type { Volume } from '../media/volume.ts';
import { steerAsLinux } from '../policy/admission.ts';
import { SetFailure, type CacheEnvironment } from './cache-io.ts';
import { CacheSet, createCacheSetState, type CacheSetState } from './cache-set.ts';
import { CachedDevice, type Siblings } from './device/cached-device.ts';
import { createCachedDeviceState, type CachedDeviceState } from './device/device-state.ts';
import { inodeOf } from './format/bkey.ts';
import { readBackingSuperblock, readCacheSuperblock } from './format/superblock.ts';
import { findSlot, flashVolumesOf, newSlot, randomUuid } from './format/uuid-table.ts';
import { numberDrives, type Drive } from './policy/disk-map.ts';
import { keepOnly, type UsageState } from './policy/usage.ts';
import { createRecoveryState, Recovery, type RecoveryState } from './recovery/recovery.ts';
import { deviceSettingsOf, type BcacheSettings } from './settings.ts';

/** All that bcache keeps in memory. A power cut loses it. */
export interface BcacheState {
  set: CacheSetState;
  recovery: RecoveryState;
  devices: CachedDeviceState[];
}

export interface BcacheEnvironment extends CacheEnvironment {
  settings: BcacheSettings;
  disks: BlockDevice[];
  /** The same disks, as a policy may see them. bcache itself knows nothing of bands. */
  drives: Drive[];
}

/** Just after the power has come on: nothing is known but the superblocks, and recovery is due. */
export function bootState({ world, device, disks, settings }: BcacheEnvironment): BcacheState {
  return {
    set: createCacheSetState(readCacheSuperblock(device)),
    recovery: createRecoveryState(world.clock.nowUs),
    devices: disks.map((disk, index) =>
      createCachedDeviceState(index, readBackingSuperblock(disk), deviceSettingsOf(settings)),
    ),
  };
}

export class Bcache {
  readonly set: CacheSet;
  readonly devices: CachedDevice[];
  readonly tasks: Task[];
  readonly recovery: Task;

  constructor(
    readonly state: BcacheState,
    readonly environment: BcacheEnvironment,
  ) {
    const deviceOf = (inode: number): CachedDevice | undefined =>
      this.devices.find((device) => device.isAttached && device.state.inode === inode);
    const attached = (): CachedDevice[] => this.devices.filter((device) => device.isAttached);
    const drives = numberDrives(environment.drives, (i) => state.devices[i].superblock.dataOffset);
    const set = new CacheSet(state.set, environment, {
      counts: { block: drives.at(-1)?.endBlock ?? 0, band: drives.at(-1)?.endBand ?? 0 },
      steer: (data) => deviceOf(inodeOf(data.start))?.hooks.steer(data) ?? steerAsLinux(data),
      willReuse: (victims) => attached().forEach(({ hooks }) => hooks.willReuse(victims)),
      noteFillCollision: (inode) => deviceOf(inode)?.count('cache_miss_collisions', 1),
      readAgain: (start, end) =>
        deviceOf(inodeOf(end))?.readAgain(start, end) ?? environment.world.clock.nowUs,
    });
    const siblings: Siblings = {
      attachedDevices: () => attached().length,
      attachedSectors: () => attached().reduce((sum, device) => sum + device.backing.device.sizeSectors, 0),
      flashSectors: () =>
        flashVolumesOf(state.set.slots).reduce((sum, { inode }) => sum + set.btree.dirtySectors(inode), 0),
      noteRequest: () => {
        if (state.set.usage) this.limitUsage(state.set.usage);
        if (state.set.idle.ticks === 0) return;
        state.set.idle.ticks = 0;
        for (const device of this.devices) device.rate.leaveIdleMode();
      },
      becameClean: (device) => this.becameClean(device),
    };
    this.set = set;
    this.devices = state.devices.map(
      (device, i) => new CachedDevice(device, set, environment.disks[i], drives[i], siblings),
    );
    const guarded = (task: Task): Task => {
      const step = (): void => task.step();
      return { timer: task.timer, step: () => this.survive(step) };
    };
    this.recovery = guarded(new Recovery(state.recovery, set, () => this.started()));
    this.tasks = [
      this.recovery,
      ...[...set.tasks, ...this.devices.flatMap((device) => device.tasks)].map(guarded),
    ];
  }

  /** Keeps the record of the blocks' use in proportion to the cache, and not to the disks. */
  private limitUsage(usage: UsageState): void {
    const { buckets, bucketSectors } = this.set.context.layout;
    // A block can be cached for the sake of a single sector, so the last record may have been large with good reason.
    if (usage.blocks.starts.size <= Math.max((buckets * bucketSectors) / 4, 2 * usage.keptPages)) return;
    keepOnly(usage, (keep) => {
      for (const device of this.devices) if (device.isAttached) device.hooks.forEachCachedBlock(keep);
    });
  }

  noteCompletions(): void {
    this.set.races.noteCompletions();
    if (!this.set.isRunning) return;
    this.set.fills.noteCompletions();
    for (const device of this.devices) device.writeback.noteCompletions();
  }

  /** Does something that may end the set. Returns undefined if it did. */
  survive<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      return void this.failOf(error);
    }
  }

  private failOf(error: unknown): void {
    if (!(error instanceof SetFailure || error instanceof ImageError)) throw error;
    this.fail(error.message);
  }

  /** A volume whose requests fail, and do not unwind further, when they end the set. */
  guard(volume: Volume): Volume {
    return {
      sizeSectors: volume.sizeSectors,
      peek: (sector, sectors, into) => volume.peek(sector, sectors, into),
      serve: (request, nowUs) => {
        try {
          return volume.serve(request, nowUs);
        } catch (error) {
          this.failOf(error);
          throw new Refusal(Sense.NotReady, `the cache set has failed: ${this.state.set.failure}`);
        }
      },
    };
  }

  /** Dirty data is not written back. A device that has some stops, so that no one reads old data from it. */
  private fail(reason: string): void {
    const { world } = this.environment;
    Object.assign(this.state.set, { status: 'failed', failure: reason });
    this.state.set.nodes.byBucket.clear();
    this.state.set.nodes.dirtyLeaves.clear();
    for (const task of this.tasks) task.timer.dueUs = NEVER;
    this.set.races.stop();
    world.emit?.({ type: 'set-failed', reason });
    for (const device of this.devices) {
      const { superblock, settings, status } = device.state;
      if (status === 'waiting') this.register(device);
      if (!device.isAttached) continue;
      if (superblock.state === 'dirty' || settings.stop_when_cache_set_failed === 'always')
        device.become('stopped');
      else this.release(device);
    }
  }

  private started(): void {
    this.state.set.status = 'running';
    this.applySettings();
    for (const device of this.devices) this.register(device);
  }

  /** What Linux does when it is shown a backing device. */
  register(device: CachedDevice): void {
    const { superblock } = device.state;
    const needsCache = superblock.state === 'clean' || superblock.state === 'dirty';
    const isMember = this.set.isRunning && sameBytes(superblock.setUuid, this.state.set.superblock.setUuid);
    device.state.ioErrors = 0;
    device.state.firstError = null;
    if (isMember && this.tryToAttach(device) === null) return;
    device.become(needsCache ? 'waiting' : 'uncached', superblock.state === 'no cache' ? 'whole' : undefined);
  }

  /** Returns why not, or null. */
  tryToAttach(device: CachedDevice): string | null {
    const { set } = this;
    const { superblock } = device.state;
    const { io, layout } = set.context;
    if (!set.isRunning) return 'the cache set is not running';
    if (superblock.blockSectors < layout.blockSectors) return 'its blocks are smaller than the cache’s';
    const known = findSlot(set.state.slots, superblock.uuid);
    if (known < 0 && superblock.state === 'dirty') return 'it is dirty, and this cache does not know it';
    // After it has run without the cache, what the cache holds of it may be out of date.
    const isCurrent = known >= 0 && (superblock.state === 'clean' || superblock.state === 'dirty');
    const inode = isCurrent ? known : set.changeSlots({ retire: known, add: newSlot(superblock.uuid, 0) });
    if (inode === null) return 'the cache has no free slot or bucket for its uuid table';
    device.state.inode = inode;
    superblock.setUuid = this.state.set.superblock.setUuid;
    const state = set.btree.dirtySectors(inode) > 0 || superblock.state === 'dirty' ? 'dirty' : 'clean';
    const isChanged = !isCurrent || state !== superblock.state;
    superblock.state = state;
    device.become('cached', known >= 0 && !isCurrent ? 'outdated' : undefined);
    // Last, since a failure of this write may stop the device.
    if (isChanged) device.backing.writeSuperblock(io.timeUs);
    return null;
  }

  private becameClean(device: CachedDevice): void {
    const { set } = this;
    if (device.state.status === 'detaching') {
      // Keys are made clean outside the journal. Found dirty again under a retired slot, they would hold their buckets for ever.
      for (const leaf of set.btree.nodes.dirtyLeaves()) set.btree.nodes.writeLeaf(leaf, 'detach');
      this.release(device);
      set.changeSlots({ retire: device.state.inode });
      return;
    }
    device.backing.setState('clean', set.context.io.timeUs);
    if (!set.state.idle.isGcArmed) return;
    set.state.idle.isGcArmed = false;
    set.gc.request('writeback');
  }

  private release(device: CachedDevice): void {
    Object.assign(device.state.superblock, { setUuid: new Uint8Array(16), state: 'no cache' });
    device.become(
      'uncached',
      device.state.status === 'detaching' && this.set.isRunning ? 'detached' : undefined,
    );
    device.backing.writeSuperblock(this.environment.world.clock.nowUs);
  }

  /** Returns its slot. */
  createFlashVolume(sectors: number): number {
    const inode = this.set.isRunning
      ? this.set.changeSlots({ add: newSlot(randomUuid(this.environment.world.random), sectors) })
      : null;
    if (inode === null)
      throw new InputError('the cache set is not running, or has no free slot or bucket for its uuid table');
    return inode;
  }

  /** Makes changed settings take effect. The mode, the policy and discard are kept in the superblocks. */
  applySettings(): void {
    const { set } = this;
    const { settings, world } = this.environment;
    const { superblock } = set.state;
    for (const device of this.devices) {
      const { state } = device;
      if (state.superblock.mode !== state.settings.cache_mode) {
        state.superblock.mode = state.settings.cache_mode;
        device.backing.writeSuperblock(world.clock.nowUs);
      }
      if (device.isAttached && state.superblock.state === 'dirty') device.writeback.start(world.clock.nowUs);
    }
    if (!set.isRunning) return;
    if (superblock.policy !== settings.cache_replacement_policy || superblock.discard !== settings.discard) {
      Object.assign(superblock, { policy: settings.cache_replacement_policy, discard: settings.discard });
      set.writeSuperblock();
    }
    if (!settings.journal && (set.state.journal.pins.size > 0 || set.state.journal.keys.length > 0)) {
      // Otherwise a replay would lay old journal keys over newer ones that only the leaves have.
      for (const leaf of set.btree.nodes.dirtyLeaves()) set.btree.nodes.writeLeaf(leaf, 'no-journal');
      set.journal.write('metadata');
    }
  }
}
