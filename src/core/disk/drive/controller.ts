// The part of a drive that talks to the host. It has a queue of commands and some memory for caches, and it
// decides what the head does next. docs/drives.md explains each part.
//
//   host ─▶ queue ─▶ write cache ─▶ translation layer ─▶ platter
//             └──────────────────────────▲   reads, and writes that may not wait in the cache
//
// A read gets its data when it is issued, and only its time is decided later. A write reaches the platter when it is
// served or destaged, and a power cut before that loses it.

import { randomBelow } from '../../base/random.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import type { DiskWorld } from '../../base/world.ts';
import { createTicket, type Completion } from '../../media/completion.ts';
import { overlay, sectorsOf, slicePayload, type Patch, type Payload } from '../../media/payload.ts';
import type { DiskSettings } from '../settings.ts';
import { createControllerState, type ControllerState } from './controller-state.ts';
import { DataPath } from './data-path.ts';
import type { Destager } from './destager.ts';
import { Dispatcher } from './dispatcher.ts';
import type { Medium } from './medium.ts';
import type { Command } from './scheduler.ts';
import type { Segment } from './write-cache.ts';

/** What a power cut took. */
export interface LostWrites {
  writes: number;
  ranges: [start: number, end: number][];
}

export class Controller {
  readonly dispatcher: Dispatcher;
  private readonly path: DataPath;
  private readonly destager: Destager;

  constructor(
    readonly state: ControllerState,
    private readonly medium: Medium,
    private readonly settings: DiskSettings,
    private readonly world: DiskWorld,
  ) {
    this.path = new DataPath(state, medium, settings, world);
    this.destager = this.path.destager;
    this.dispatcher = new Dispatcher(this.path);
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

  /** The platter sector at which a command would start, or −1 if its address does not decide that. */
  placeOf(operation: Command['operation'], sector: number): number {
    return this.medium.placeOf(operation, sector);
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
      this.dispatcher.mayPassQueue(command) &&
      (source === 'write-cache' || this.path.readCache.lookUp(sector, command.end))
    ) {
      this.peek(sector, sectors, into);
      this.world.emit?.({ type: 'drive-cache-hit', sector, sectors, source });
      return this.path.transfer(command, command.arrivalUs);
    }
    if (this.dispatcher.mayServeNow(atUs) && !cache.within(sector, command.end))
      return this.path.serve(command, command.arrivalUs, into);
    this.peek(sector, sectors, into);
    return this.dispatcher.enqueue(command);
  }

  write(atUs: number, sector: number, data: Payload, fua: boolean): Completion {
    const { destager } = this;
    const sectors = sectorsOf(data);
    const isCacheable = 2 * sectors <= destager.capacitySectors && (!fua || this.settings.ignore_flushes);
    const command = this.receive(atUs, 'write', sector, sectors, data, isCacheable);
    if (isCacheable) {
      const isFirst =
        this.dispatcher.mayPassQueue(command) && !this.state.queue.some((other) => other.isCacheable);
      if (!isFirst || !this.path.absorb(command)) return this.dispatcher.enqueue(command);
      this.dispatcher.arm();
      return command.ticket.doneUs;
    }
    return this.dispatcher.mayServeNow(atUs) && !destager.cache.within(sector - 1, command.end)
      ? this.path.serve(command, command.arrivalUs, [])
      : this.dispatcher.enqueue(command);
  }

  /** It cannot be queued, so all that is in the queue goes first. */
  discard(atUs: number, sector: number, sectors: number): number {
    const { medium } = this;
    this.dispatcher.emptyQueue();
    // On a bare band, a write that is dropped would leave a gap before the ones that continue it.
    if (medium.platter.surface.isBare && this.destager.cache.within(sector, sector + sectors))
      this.drain(atUs);
    const doneUs = medium.serveDiscard(atUs + this.settings.command_time, sector, sectors);
    this.destager.cache.erase(sector, sector + sectors);
    this.dispatcher.arm();
    return doneUs;
  }

  /** It cannot be queued, and nothing can pass it. So it is done at once, and its time is known. */
  flush(atUs: number): number {
    const arrivalUs = atUs + this.settings.command_time;
    const { sectors } = this.state.writeCache;
    const isIgnored = this.settings.ignore_flushes;
    const doneUs = isIgnored ? Math.max(arrivalUs, this.dispatcher.emptyQueue()) : this.drain(arrivalUs);
    if (sectors === 0) return doneUs;
    this.path.note(0, 0, atUs, [['flush', doneUs]]);
    this.world.emit?.({ type: 'drive-flushed', sectors, isIgnored, durationUs: doneUs - atUs });
    return doneUs;
  }

  /** Writes all that the drive has taken, whatever `ignore_flushes` says. */
  drain(atUs: number): number {
    this.dispatcher.emptyQueue();
    while (!this.destager.cache.isEmpty) this.destager.destage(Math.max(atUs, this.path.headFreeUs), 'flush');
    this.dispatcher.arm();
    return Math.max(atUs, this.path.headFreeUs);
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
    if (arrivalUs > atUs) this.path.note(sector, sectors, atUs, [['command', arrivalUs]]);
    return { operation, sector, end: sector + sectors, data, isCacheable, arrivalUs, ticket: createTicket() };
  }

  /** Empties the queue and the caches. The parts hold on to their states, so each is emptied where it is. */
  forget(): void {
    const { state } = this;
    const { timer, writeCache, readCache, ...rest } = createControllerState();
    Object.assign(state, rest);
    Object.assign(state.timer, timer);
    Object.assign(state.writeCache, writeCache);
    Object.assign(state.readCache, readCache);
    this.destager.cache.recount();
    this.path.inHand = null;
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
    const write = this.path.inHand ?? (destager.cache.isEmpty ? null : destager.next(nowUs));
    const blockSectors = settings.block_size / SECTOR_BYTES;
    const blocks = Math.floor(sectorsOf(write?.data ?? []) / blockSectors);
    if (!write || blocks < 2) return null;
    const sectors = (1 + randomBelow(this.world.random, blocks - 1)) * blockSectors;
    return { sector: write.sector, data: slicePayload(write.data, 0, sectors) };
  }
}
