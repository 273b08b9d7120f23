// The part of a drive that talks to the host. It has a queue of commands and some memory for caches, and it
// decides what the head does next. docs/drives.md explains each part.
//
//   host ─▶ queue ─▶ write cache ─▶ translation layer ─▶ platter
//             └──────────────────────────▲   reads, and writes that may not wait in the cache
//
// A read gets its data when it is issued, and only its time is decided later. A write reaches the platter when it is
// served or destaged, and a power cut before that loses it.

import type { Wait } from '../../base/details.ts';
import { randomBelow } from '../../base/random.ts';
import { SECOND, SECTOR_BYTES } from '../../base/units.ts';
import { idleTimer, NEVER, type DiskWorld, type Task, type Timer } from '../../base/world.ts';
import { createTicket, timeOf, type Completion } from '../../media/completion.ts';
import { overlay, sectorsOf, slicePayload, type Patch, type Payload } from '../../media/payload.ts';
import type { DiskSettings } from '../settings.ts';
import { createDestagerState, Destager, type DestagerState } from './destager.ts';
import type { Medium } from './medium.ts';
import { createReadCacheState, ReadCache, type ReadCacheState } from './read-cache.ts';
import { blockerOf, rankOf, type Command } from './scheduler.ts';
import type { Segment } from './write-cache.ts';

/** SATA carries 600 MB a second. */
const CABLE_US_PER_SECTOR = (SECTOR_BYTES * SECOND) / 600e6;

/** All of it is memory, which a power cut loses. */
export interface ControllerState {
  timer: Timer;
  /** In order of arrival. The drive has the first `queue_depth`, and the rest wait in the host. */
  queue: Command[];
  writeCache: DestagerState;
  readCache: ReadCacheState;
  cableFreeUs: number;
  /** Whether the head's last turn went to the write cache. */
  hasDestaged: boolean;
}

export function createControllerState(): ControllerState {
  return {
    timer: idleTimer(),
    queue: [],
    writeCache: createDestagerState(),
    readCache: createReadCacheState(),
    cableFreeUs: 0,
    hasDestaged: false,
  };
}

/** What a power cut took. */
export interface LostWrites {
  writes: number;
  ranges: [start: number, end: number][];
}

export class Controller implements Task {
  readonly timer: Timer;
  private readonly destager: Destager;
  private readonly readCache: ReadCache;
  /** The write that the medium has been given, for as long as that call lasts. */
  private inHand: Patch | null = null;

  constructor(
    readonly state: ControllerState,
    private readonly medium: Medium,
    private readonly settings: DiskSettings,
    private readonly world: DiskWorld,
  ) {
    this.timer = state.timer;
    this.destager = new Destager(state.writeCache, medium, settings, world);
    this.readCache = new ReadCache(state.readCache, medium, settings);
  }

  private get headFreeUs(): number {
    return this.medium.platter.head.state.busyUntilUs;
  }

  /** The writes within a range that are not on the platter yet, oldest first. */
  unwrittenIn(sector: number, end: number): Patch[] {
    const patches = this.destager.cache.patchesIn(sector, end);
    for (const command of this.state.queue) {
      const [from, to] = [Math.max(sector, command.sector), Math.min(end, command.end)];
      if (command.operation === 'write' && from < to)
        patches.push({ sector: from, data: slicePayload(command.data, from - command.sector, to - from) });
    }
    return patches;
  }

  /** Where the last of them ends, or 0. */
  unwrittenEnd(sector: number, end: number): number {
    let last = 0;
    for (const write of this.unwritten)
      if (write.sector < end && write.end > sector) last = Math.max(last, write.end);
    return Math.min(last, end);
  }

  private get unwritten(): (Segment | Command)[] {
    const { writeCache, queue } = this.state;
    return [...writeCache.segments, ...queue.filter(({ operation }) => operation === 'write')];
  }

  peek(sector: number, sectors: number, into: Payload): void {
    const patches = this.unwrittenIn(sector, sector + sectors);
    if (patches.length === 0) return this.medium.peekStored(sector, sectors, into);
    const stored: Payload = [];
    this.medium.peekStored(sector, sectors, stored);
    for (const run of patches.reduce((data, patch) => overlay(data, sector, [patch]), stored)) into.push(run);
  }

  read(atUs: number, sector: number, sectors: number, into: Payload): Completion {
    const command = this.receive(atUs, 'read', sector, sectors, [], false);
    const { cache } = this.destager;
    const source = cache.covers(sector, command.end) ? 'write-cache' : 'read-cache';
    if (
      this.mayPassQueue(command) &&
      (source === 'write-cache' || this.readCache.lookUp(sector, command.end))
    ) {
      this.peek(sector, sectors, into);
      this.world.emit?.({ type: 'drive-cache-hit', sector, sectors, source });
      return this.transfer(command, command.arrivalUs);
    }
    if (this.mayServeNow(atUs) && !cache.within(sector, command.end))
      return this.serve(command, command.arrivalUs, into);
    this.peek(sector, sectors, into);
    return this.enqueue(command);
  }

  write(atUs: number, sector: number, data: Payload, fua: boolean): Completion {
    const { destager } = this;
    const sectors = sectorsOf(data);
    const isCacheable = 2 * sectors <= destager.capacitySectors && (!fua || this.settings.ignore_flushes);
    const command = this.receive(atUs, 'write', sector, sectors, data, isCacheable);
    if (isCacheable) {
      const isFirst = this.mayPassQueue(command) && !this.state.queue.some((other) => other.isCacheable);
      if (!isFirst || !this.absorb(command)) return this.enqueue(command);
      this.arm();
      return command.ticket.doneUs;
    }
    return this.mayServeNow(atUs) && !destager.cache.within(sector - 1, command.end)
      ? this.serve(command, command.arrivalUs, [])
      : this.enqueue(command);
  }

  /** It cannot be queued, so all that is in the queue goes first. */
  discard(atUs: number, sector: number, sectors: number): number {
    const { medium } = this;
    this.emptyQueue();
    // On a bare band, a write that is dropped would leave a gap before the ones that continue it.
    if (medium.platter.surface.isBare && this.destager.cache.within(sector, sector + sectors))
      this.drain(atUs);
    const doneUs = medium.serveDiscard(atUs + this.settings.command_time, sector, sectors);
    this.destager.cache.erase(sector, sector + sectors);
    this.arm();
    return doneUs;
  }

  /** It cannot be queued, and nothing can pass it. So it is done at once, and its time is known. */
  flush(atUs: number): number {
    const arrivalUs = atUs + this.settings.command_time;
    const { sectors } = this.state.writeCache;
    const isIgnored = this.settings.ignore_flushes;
    const doneUs = isIgnored ? Math.max(arrivalUs, this.emptyQueue()) : this.drain(arrivalUs);
    if (sectors === 0) return doneUs;
    this.note(0, 0, atUs, [['flush', doneUs]]);
    this.world.emit?.({ type: 'drive-flushed', sectors, isIgnored, durationUs: doneUs - atUs });
    return doneUs;
  }

  /** Writes all that the drive has taken, whatever `ignore_flushes` says. */
  drain(atUs: number): number {
    this.emptyQueue();
    while (!this.destager.cache.isEmpty) this.destager.destage(Math.max(atUs, this.headFreeUs), 'flush');
    this.arm();
    return Math.max(atUs, this.headFreeUs);
  }

  /** The drive goes through its queue as it stands until it has started those commands. Later ones cannot pass them. */
  serveUntil(completion: Completion): number {
    if (typeof completion === 'number') return completion;
    const queued = new Set(this.state.queue.map(({ ticket }) => ticket));
    for (const ticket of completion) while (ticket.doneUs === NEVER && queued.has(ticket)) this.takeTurn();
    this.arm();
    return timeOf(completion);
  }

  step(): void {
    if (this.dueUs <= this.world.clock.nowUs) this.takeTurn();
    this.arm();
  }

  /** Returns when the last of them completes. */
  private emptyQueue(): number {
    return this.serveUntil(this.state.queue.map(({ ticket }) => ticket));
  }

  private receive(
    atUs: number,
    operation: Command['operation'],
    sector: number,
    sectors: number,
    data: Payload,
    isCacheable: boolean,
  ): Command {
    const arrivalUs = atUs + this.settings.command_time;
    if (arrivalUs > atUs) this.note(sector, sectors, atUs, [['command', arrivalUs]]);
    return { operation, sector, end: sector + sectors, data, isCacheable, arrivalUs, ticket: createTicket() };
  }

  private note(sector: number, sectors: number, startUs: number, waits: [Wait, number][]): void {
    this.world.detailListener?.note({ type: 'access', sector, sectors, startUs, waits });
  }

  private mayPassQueue(command: Command): boolean {
    const { queue } = this.state;
    return queue.length < this.settings.queue_depth && blockerOf(queue, queue.length, command) < 0;
  }

  /** Whether nothing that is still to come could be served before a command that is issued now. */
  private mayServeNow(atUs: number): boolean {
    const { queue_depth, scheduler, command_time } = this.settings;
    if (this.state.queue.length > 0) return false;
    if ((queue_depth === 1 || scheduler === 'arrival') && this.destager.cache.isEmpty) return true;
    return atUs <= this.world.clock.nowUs && this.headFreeUs <= atUs + command_time;
  }

  private enqueue(command: Command): Completion {
    this.state.queue.push(command);
    this.arm();
    return [command.ticket];
  }

  /** Between the host and the drive's memory. Returns when it ends. */
  private transfer({ sector, end, arrivalUs, ticket }: Command, readyUs: number): number {
    const { state } = this;
    state.cableFreeUs = Math.max(readyUs, state.cableFreeUs) + (end - sector) * CABLE_US_PER_SECTOR;
    if (this.world.detailListener)
      this.note(sector, end - sector, arrivalUs, [
        ['cache-room', readyUs],
        ['memory', state.cableFreeUs],
      ]);
    return (ticket.doneUs = state.cableFreeUs);
  }

  /** Takes a write into the cache, if there is room. */
  private absorb(command: Command, notBeforeUs: number = 0): boolean {
    const { sector, end, data, arrivalUs } = command;
    const roomUs = this.destager.roomAt(Math.max(arrivalUs, notBeforeUs), sector, end);
    if (roomUs === null) return false;
    const replacedSectors = this.destager.cache.put(this.transfer(command, roomUs), sector, data);
    this.world.emit?.({
      type: 'write-cached',
      sector,
      sectors: end - sector,
      replacedSectors,
      waitedUs: roomUs - arrivalUs,
    });
    return true;
  }

  /** Has the head do it. Returns when it ends. */
  private serve({ operation, sector, end, data }: Command, atUs: number, into: Payload): number {
    this.state.hasDestaged = false;
    if (operation === 'write') {
      this.inHand = { sector, data };
      const doneUs = this.medium.serveWrite(atUs, sector, data, false);
      this.inHand = null;
      return doneUs;
    }
    const isAhead = this.readCache.isAhead(atUs, sector);
    const doneUs = this.readCache.read(atUs, sector, end, into);
    if (!isAhead) return doneUs;
    this.note(sector, end - sector, atUs, [['read-ahead', doneUs]]);
    this.world.emit?.({ type: 'drive-cache-hit', sector, sectors: end - sector, source: 'read-ahead' });
    return doneUs;
  }

  /** When the head is next wanted and free. */
  private get dueUs(): number {
    const { queue } = this.state;
    let wantedUs = this.destager.dueUs;
    for (let i = Math.min(queue.length, this.settings.queue_depth) - 1; i >= 0; i--)
      wantedUs = Math.min(wantedUs, queue[i].arrivalUs);
    return Math.max(wantedUs, this.headFreeUs, this.world.clock.nowUs);
  }

  private arm(): void {
    this.timer.dueUs = this.dueUs;
  }

  /** The place in the queue of the command that the head should serve next, or −1. */
  private choose(atUs: number): number {
    const { queue } = this.state;
    let [best, bestRank] = [-1, Infinity];
    for (let i = 0; i < Math.min(queue.length, this.settings.queue_depth); i++) {
      if (queue[i].isCacheable || queue[i].arrivalUs > atUs) continue;
      const rank = rankOf(queue[i], atUs, this.medium, this.settings);
      if (rank < bestRank && blockerOf(queue, i) < 0) [best, bestRank] = [i, rank];
    }
    return best;
  }

  /** Gives the head its next piece of work. The host's commands go first, but take turns with a cache that cannot wait. */
  private takeTurn(): void {
    const { state, destager } = this;
    const atUs = this.dueUs;
    if (this.admit(atUs)) return;
    const index = this.choose(atUs);
    const command = index < 0 ? undefined : state.queue[index];
    const earlier = command?.operation === 'write' && destager.cache.within(command.sector - 1, command.end);
    const isOverdue = destager.isOverdue(atUs);
    const isUrgent = isOverdue || state.queue.some(({ isCacheable }) => isCacheable);
    if (earlier) destager.destage(atUs, 'order', earlier);
    else if (!destager.cache.isEmpty && (!command || (isUrgent && !state.hasDestaged))) {
      destager.destage(atUs, undefined, isOverdue && destager.isStreaming ? destager.oldest : undefined);
      state.hasDestaged = true;
    } else this.start(Math.max(0, index), atUs);
    this.admit(atUs);
  }

  /** The first in the queue is never blocked, so it is the one to start when no other can, even if it has yet to arrive. */
  private start(index: number, freeUs: number): void {
    const { queue } = this.state;
    const { world } = this;
    const command = queue[index];
    const { operation, sector, end, arrivalUs, ticket } = command;
    const atUs = Math.max(freeUs, arrivalUs);
    world.detailListener?.note({ type: 'serving', ticket });
    world.emit?.({
      type: 'command-started',
      operation,
      sector,
      sectors: end - sector,
      waitedUs: atUs - arrivalUs,
      passed: index,
      waiting: queue.length - 1,
    });
    this.note(sector, end - sector, arrivalUs, [['drive-queue', atUs]]);
    ticket.doneUs = this.serve(command, atUs, []);
    world.detailListener?.note({ type: 'serving', ticket: null });
    queue.splice(index, 1);
  }

  /** Takes waiting writes into the cache, in order. Returns whether there were any. */
  private admit(atUs: number): boolean {
    const { queue } = this.state;
    const { detailListener } = this.world;
    const before = queue.length;
    for (let i = 0; i < Math.min(queue.length, this.settings.queue_depth); i++) {
      if (!queue[i].isCacheable) continue;
      if (blockerOf(queue, i) >= 0) break;
      detailListener?.note({ type: 'serving', ticket: queue[i].ticket });
      const isTaken = this.absorb(queue[i], atUs);
      detailListener?.note({ type: 'serving', ticket: null });
      if (!isTaken) break;
      queue.splice(i--, 1);
    }
    return queue.length < before;
  }

  /** Empties the queue and the caches. The parts hold on to their states, so each is emptied where it is. */
  forget(): void {
    const { state } = this;
    const { timer, writeCache, readCache, ...rest } = createControllerState();
    Object.assign(state, rest);
    Object.assign(state.timer, timer);
    Object.assign(state.writeCache, writeCache);
    Object.assign(state.readCache, readCache);
    this.inHand = null;
  }

  /** Loses all that is in memory, and has the layer rebuild its own from the platter. */
  losePower(): LostWrites {
    const { medium, world, settings, unwritten } = this;
    const { nowUs } = world.clock;
    const lost: LostWrites = {
      writes: unwritten.reduce((sum, each) => sum + ('writes' in each ? each.writes : 1), 0),
      ranges: unwritten.map(({ sector, end }) => [sector, end]),
    };
    const torn = settings.torn_writes ? this.tear(nowUs) : null;
    this.forget();
    medium.rebuild();
    const tornSectors = torn ? sectorsOf(torn.data) : 0;
    if (torn) {
      medium.serveWrite(nowUs, torn.sector, torn.data, false);
      lost.ranges.push([torn.sector, torn.sector + tornSectors]);
    }
    const sectors = unwritten.reduce((sum, { sector, end }) => sum + end - sector, 0);
    if (lost.ranges.length > 0)
      world.emit?.({ type: 'write-cache-lost', writes: lost.writes, sectors, tornSectors });
    return lost;
  }

  /** The first blocks of the write that the head was on, or would have gone to next. Null if that has only one. */
  private tear(nowUs: number): Patch | null {
    const { destager, settings } = this;
    const write = this.inHand ?? (destager.cache.isEmpty ? null : destager.next(nowUs));
    const blockSectors = settings.block_size / SECTOR_BYTES;
    const blocks = Math.floor(sectorsOf(write?.data ?? []) / blockSectors);
    if (!write || blocks < 2) return null;
    const sectors = (1 + randomBelow(this.world.random, blocks - 1)) * blockSectors;
    return { sector: write.sector, data: slicePayload(write.data, 0, sectors) };
  }
}
