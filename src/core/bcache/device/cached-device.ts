// A backing device with the cache in front of it: the volume that Linux would call /dev/bcache0.
//
//   cached      requests go through the cache
//   detaching   new requests bypass, while the dirty data is written back at full speed
//   uncached    requests go straight to the disk
//   waiting     it has data in a cache that is not there, so it does not start
//   stopped     it has been taken away; its dirty data stays in the cache

import { SECTOR_BYTES } from '../../base/units.ts';
import type { Task } from '../../base/world.ts';
import type { BlockDevice } from '../../media/block-device.ts';
import { later, type Completion } from '../../media/completion.ts';
import { slicePayload, type Payload } from '../../media/payload.ts';
import { Refusal, Sense } from '../../media/refusal.ts';
import { forward, type Request, type Volume } from '../../media/volume.ts';
import { admitAsLinux } from '../../policy/admission.ts';
import type { CacheSet } from '../cache-set.ts';
import type { DeviceStatus, StatusCause } from '../events.ts';
import { DeviceHooks } from '../policy/device-hooks.ts';
import { DiskMap, type NumberedDrive } from '../policy/disk-map.ts';
import { MAX_FILL_SECTORS } from '../request/fills.ts';
import { serveRead } from '../request/read.ts';
import { indexWrite } from '../request/write.ts';
import { RateController, type RateProbes } from '../writeback/rate.ts';
import { Stripes } from '../writeback/stripes.ts';
import { Survey } from '../writeback/survey.ts';
import { Writeback } from '../writeback/writeback.ts';
import { Backing } from './backing.ts';
import type { CachedDeviceState } from './device-state.ts';
import { bypassReason, writeRoute } from './routing.ts';
import { publish, type StatName } from './stats.ts';

/** What a device needs to know of the others on its cache set. */
export interface Siblings extends Pick<RateProbes, 'attachedDevices' | 'attachedSectors' | 'flashSectors'> {
  noteRequest(): void;
  /** Writeback has found nothing dirty. */
  becameClean(device: CachedDevice): void;
}

export class CachedDevice implements Volume {
  readonly sizeSectors: number;
  readonly backing: Backing;
  readonly hooks: DeviceHooks;
  readonly stripes: Stripes;
  readonly rate: RateController;
  readonly writeback: Writeback;
  readonly tasks: Task[];

  constructor(
    readonly state: CachedDeviceState,
    private readonly set: CacheSet,
    disk: BlockDevice,
    drive: NumberedDrive,
    private readonly siblings: Siblings,
  ) {
    const { btree, context } = set;
    this.sizeSectors = disk.sizeSectors - state.superblock.dataOffset;
    this.backing = new Backing(disk, state, context.world, () => this.become('stopped'));
    const map = new DiskMap(drive, this.backing);
    const survey = new Survey(set, map);
    this.hooks = new DeviceHooks(set, map, survey);
    this.stripes = new Stripes(btree, this.backing, state.settings);
    this.rate = new RateController(state.rate, context, state.settings, {
      ...siblings,
      deviceSectors: disk.sizeSectors,
      shared: set.state.idle,
      dirtySectors: () => this.dirtySectors,
      isGcRunning: () => set.gc.running,
    });
    const parts = {
      cache: set,
      map,
      survey,
      hooks: this.hooks,
      btree,
      backing: this.backing,
      stripes: this.stripes,
      rate: this.rate,
      device: state,
      becameClean: () => siblings.becameClean(this),
    };
    this.writeback = new Writeback(state.writeback, context, parts);
    this.tasks = [this.rate, this.writeback];
  }

  get isAttached(): boolean {
    return this.state.status === 'cached' || this.state.status === 'detaching';
  }

  get dirtySectors(): number {
    return this.isAttached ? this.set.btree.dirtySectors(this.state.inode) : 0;
  }

  become(status: DeviceStatus, cause?: StatusCause): void {
    const { world } = this.set.context;
    this.state.status = status;
    if (!this.isAttached) this.writeback.forget();
    else if (this.state.superblock.state === 'dirty' || status === 'detaching')
      this.writeback.restart(world.clock.nowUs);
    world.emit?.({ type: 'device-changed', volume: this.state.index, status, ...(cause && { cause }) });
  }

  count(name: StatName, amount: number): void {
    const { counters, world } = this.set.context;
    publish(this.state.stats, world.clock.nowUs);
    this.state.stats.pending[name] += amount;
    counters[name] += amount;
  }

  serve(request: Request, nowUs: number): boolean {
    const { status, index, firstError } = this.state;
    if (status === 'waiting') throw new Refusal(Sense.NotReady, `backing${index} waits for its cache`);
    if (status === 'stopped')
      throw new Refusal(
        Sense.NotReady,
        `backing${index} is stopped${firstError ? `; its first error was ${firstError}` : ''}`,
      );
    if (status === 'uncached') {
      request.route = 'direct';
      request.endUs = this.toDisk(request, nowUs);
      return true;
    }
    return this.set.serve(request, nowUs, (isNew) => {
      if (isNew) this.admit(request);
      return (
        request.operation === 'read' || request.operation === 'flush' || this.continueWrite(request, isNew)
      );
    });
  }

  /** No one waits for read-ahead, so its failure is not counted against the disk. */
  private onDisk(request: Request, io: () => Completion): Completion {
    return request.readAhead ? io() : this.backing.counted(io);
  }

  private toDisk(request: Request, atUs: number): Completion {
    const doneUs = this.onDisk(request, () =>
      forward(request, this.backing.device, atUs, this.state.superblock.dataOffset),
    );
    request.mayHaveChanged = true;
    return doneUs;
  }

  /** Decides a request's route, and does all of it that never has to wait. */
  private admit(request: Request): void {
    const { set } = this;
    const { io, buckets, world } = set.context;
    const { sector, sectors } = request;
    this.siblings.noteRequest();
    if (request.operation === 'flush') {
      request.route = 'writethrough';
      request.endUs = later(set.journal.write('flush'), this.toDisk(request, io.timeUs));
      return;
    }

    const rule = bypassReason(request, this, set);
    const facts = this.hooks.factsOf(request);
    const isRead = request.operation === 'read';
    const admission = facts
      ? this.hooks.admit(facts, rule, (answer) =>
          !isRead ? writeRoute(request, answer, this, set) : answer === 'bypass' ? answer : 'cache',
        )
      : admitAsLinux({ bypassReason: rule });
    if (admission === 'bypass') {
      const reason = rule ?? 'policy';
      this.count('bypassed', sectors * SECTOR_BYTES);
      world.emit?.({ type: 'bypass', volume: this.state.index, sector, sectors, reason });
    } else {
      buckets.age(sectors);
    }
    if (isRead) this.read(request, admission === 'bypass');
    else request.route = writeRoute(request, admission, this, set);
    if (facts) this.hooks.routed(facts);
    if (!isRead && request.route !== 'writeback') request.endUs = this.writeToDisk(request, io.timeUs);
  }

  /**
   * The key of this write will hide any dirty data under it, which has no other copy. If the key outlasted a power cut
   * and the write did not, flushed data would be gone. So such a write reaches the platter first. Linux does not do this.
   */
  private writeToDisk(request: Request, atUs: number): Completion {
    const start = this.backing.positionOf(request.sector);
    const hidesDirty =
      this.dirtySectors > 0 && this.set.btree.visitDirty(start, start + request.sectors, () => true);
    if (!hidesDirty) return this.toDisk(request, atUs);
    const done = this.toDisk({ ...request, fua: true }, atUs);
    request.mayHaveChanged = true;
    return this.backing.device.serveUntil(done);
  }

  /** For a read that has lost a race. Its data has been checked already, so only the time counts. */
  readAgain(start: number, end: number): Completion | null {
    const { backing, set } = this;
    return backing.attempt(() =>
      backing.device.read(set.context.io.timeUs, backing.sectorOf(start), end - start, []),
    );
  }

  /** Bypass only means that the first hole is not filled. */
  private read(request: Request, isBypass: boolean): void {
    const { set, backing } = this;
    const start = backing.positionOf(request.sector);
    const hole = serveRead(request, start, set, (from, to) =>
      this.onDisk(request, () =>
        backing.device.read(set.context.io.timeUs, backing.sectorOf(from), to - from, request.data),
      ),
    );
    request.route = !hole ? 'hit' : isBypass ? 'bypass' : 'miss';
    this.count(
      isBypass ? (hole ? 'cache_bypass_misses' : 'cache_bypass_hits') : hole ? 'cache_misses' : 'cache_hits',
      1,
    );
    if (!hole || isBypass) return;
    const sectors = Math.min(hole.end - hole.start, MAX_FILL_SECTORS);
    const data = slicePayload(request.data, hole.start - start, sectors);
    set.fills.expect({ start: hole.start, sectors, data, done: hole.done, task: request.task });
  }

  private continueWrite(request: Request, isNew: boolean): boolean {
    const position = this.backing.positionOf(request.sector);
    const isDone = indexWrite(
      request,
      { position, isFlashOnly: false, willBeDirty: this.willBeDirty },
      this.set,
    );
    if (request.route !== 'writeback' && isNew !== isDone)
      this.writeback.hold(isDone ? null : { start: position, end: position + request.sectors });
    return isDone;
  }

  private readonly willBeDirty = (): void => {
    const { timeUs } = this.set.context.io;
    this.backing.setState('dirty', timeUs);
    this.writeback.start(timeUs);
  };

  peek(sector: number, sectors: number, into: Payload): void {
    const { backing } = this;
    const start = backing.positionOf(sector);
    const peekDisk = (from: number, to: number): void =>
      backing.device.peek(backing.sectorOf(from), to - from, into);
    if (this.isAttached) this.set.peek(start, start + sectors, into, peekDisk);
    else peekDisk(start, start + sectors);
  }
}
