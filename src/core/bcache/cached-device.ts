// A backing device with the cache in front of it: the volume that Linux would call /dev/bcache0.

import { SECTOR_BYTES } from '../base/units.ts';
import type { Task } from '../base/world.ts';
import type { BlockDevice } from '../media/block-device.ts';
import type { Payload } from '../media/payload.ts';
import { forward, type Request, type Volume } from '../media/volume.ts';
import type { CacheSet } from './cache-set.ts';
import { DATA_OFFSET_SECTORS } from './format/layout.ts';
import type { BackingSuperblock } from './format/superblock.ts';
import { Backing } from './request/backing.ts';
import { bypassReason } from './request/bypass.ts';
import { serveRead } from './request/read.ts';
import { createSequentialState, type SequentialState } from './request/sequential.ts';
import { chooseWriteRoute, indexWrite } from './request/write.ts';
import { createRateState, RateController, type RateState } from './writeback/rate.ts';
import { createWritebackState, Writeback, type WritebackState } from './writeback/writeback.ts';

export interface CachedDeviceState {
  superblock: BackingSuperblock;
  inode: number;
  sequential: SequentialState;
  rate: RateState;
  writeback: WritebackState;
}

export function createCachedDeviceState(superblock: BackingSuperblock, inode: number): CachedDeviceState {
  return {
    superblock,
    inode,
    sequential: createSequentialState(),
    rate: createRateState(),
    writeback: createWritebackState(),
  };
}

export class CachedDevice implements Volume {
  readonly sizeSectors: number;
  readonly backing: Backing;
  readonly rate: RateController;
  readonly writeback: Writeback;
  readonly tasks: Task[];

  constructor(
    readonly state: CachedDeviceState,
    private readonly set: CacheSet,
    device: BlockDevice,
  ) {
    this.sizeSectors = device.sizeSectors - DATA_OFFSET_SECTORS;
    this.backing = new Backing(device, state.superblock, state.inode);
    this.rate = new RateController(state.rate, set.context, {
      dirtySectors: () => this.dirtySectors,
      isGcRunning: () => set.gc.running,
    });
    this.writeback = new Writeback(state.writeback, set.context, {
      btree: set.btree,
      backing: this.backing,
      rate: this.rate,
    });
    this.tasks = [this.rate, this.writeback];
  }

  get dirtySectors(): number {
    return this.set.btree.dirtySectors(this.state.inode);
  }

  serve(request: Request, nowUs: number): boolean {
    const { io } = this.set.context;
    const isNew = request.route === null;
    io.begin(nowUs);
    if (isNew) this.admit(request);
    const isWrite = request.operation === 'write' || request.operation === 'discard';
    const isDone = !isWrite || this.continueWrite(request, isNew);
    request.endUs = Math.max(request.endUs, io.timeUs);
    this.set.cacheData.state.busyUntilUs = isDone ? request.endUs : Infinity;
    return isDone;
  }

  /** Decides a request's route, and does all of it that never has to wait. */
  private admit(request: Request): void {
    const { set, backing } = this;
    const { io, buckets, counters, world } = set.context;
    const { sector, sectors } = request;
    this.rate.noteRequest();
    if (request.operation === 'flush') {
      request.route = 'writethrough';
      request.endUs = Math.max(set.journal.write('flush'), backing.device.flush(io.timeUs));
      return;
    }

    const reason = bypassReason(request, set.context, this.state.sequential, set.cacheData.state.congestion);
    if (reason) {
      counters.bypassed += sectors * SECTOR_BYTES;
      world.emit?.({ type: 'bypass', sector, sectors, reason });
    } else {
      buckets.age(sectors);
    }
    if (request.operation === 'read') return serveRead(request, reason !== null, set, backing);

    // Writeback in flight could land on top of this write, so this one must stay in the cache.
    const start = backing.positionOf(sector);
    const mustCache = request.operation === 'write' && this.writeback.isWriting(start, start + sectors);
    request.route = mustCache ? 'writeback' : chooseWriteRoute(request, reason !== null, set.context);
    if (request.route !== 'writeback')
      request.endUs = forward(request, backing.device, io.timeUs, DATA_OFFSET_SECTORS);
  }

  private continueWrite(request: Request, isNew: boolean): boolean {
    const { io, counters, world } = this.set.context;
    const start = this.backing.positionOf(request.sector);
    const end = start + request.sectors;
    const doneBefore = request.doneSectors;
    const isDone = indexWrite(request, start, this.set);
    if (request.route === 'writeback' && request.doneSectors > doneBefore) {
      this.backing.setState('dirty', io.timeUs);
      this.writeback.start(io.timeUs);
    }
    if (isNew && !isDone) {
      counters.allocator_stalls++;
      world.emit?.({ type: 'allocator-stall' });
    }
    if (request.route !== 'writeback' && isNew !== isDone) this.writeback.hold(start, end, !isDone);
    return isDone;
  }

  peek(sector: number, sectors: number, into: Payload): void {
    const { backing } = this;
    const { btree, context } = this.set;
    let position = backing.positionOf(sector);
    const end = position + sectors;
    btree.visit(position, end, (from, to, shift, tag) => {
      if (!btree.nodes.isLive(tag)) return;
      if (from > position) backing.device.peek(backing.sectorOf(position), from - position, into);
      context.io.device.peek(from + shift, to - from, into);
      position = to;
    });
    if (position < end) backing.device.peek(backing.sectorOf(position), end - position, into);
  }
}
