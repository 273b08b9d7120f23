// The host: it plays the workload. It stamps each write, and checks every read against the latest write.
//
// A request takes effect when it is issued and completes later; up to `queue_depth` are in flight at once.
// While one waits for the volume to find room, no other is issued. A request is counted when it is issued, and
// timed as soon as its end is known. For one that waits in a drive's queue, that is later.

import { NEVER, type Task, type Timer } from '../base/world.ts';
import type { ZoneTable } from '../disk/zones/zone-table.ts';
import type { ZonedDisk } from '../disk/zones/zoned-disk.ts';
import { timeOf } from '../media/completion.ts';
import { stampRun } from '../media/payload.ts';
import { checkRange, Refusal } from '../media/refusal.ts';
import { createRequest, type Volume } from '../media/volume.ts';
import { IoFlag, type Io, type Workload } from '../workload/workload.ts';
import { noteLag } from './delays.ts';
import { HostRecords, type RecordParts } from './host-records.ts';
import { idleFromUs, type HostState, type Issued, type Untimed } from './host-state.ts';
import { appendToZone } from './zone-append.ts';
import { manageZones, withRangeOnDisk } from './zone-management.ts';

export interface HostParts extends RecordParts {
  workload: Workload;
  volumeAt(index: number): Volume;
  zonesAt: (index: number) => ZoneTable;
  zonedDiskAt(index: number): ZonedDisk | null;
  /** Whether a write is synchronous, unless its own flags say. */
  sync: boolean;
  requestCounted(): void;
}

export class Host implements Task {
  readonly timer: Timer;
  /** The number of the earlier request whose end is being reported, or 0. */
  reporting = 0;
  private readonly records: HostRecords;

  constructor(
    readonly state: HostState,
    private readonly parts: HostParts,
  ) {
    this.timer = state.timer;
    this.records = new HostRecords(state, parts);
  }

  get followsTimestamps(): boolean {
    return this.parts.followsTimestamps;
  }

  /** Reads and writes that have ended. */
  get requests(): number {
    return this.state.counters.reads + this.state.counters.writes;
  }

  step(): void {
    const { next, delays } = this.state;
    if (!next) return void (this.state.finished = true);
    if (this.parts.followsTimestamps) noteLag(delays, this.parts.world.clock.nowUs - next.notBeforeUs);
    this.issue(next, false);
  }

  issue(io: Io, isManual: boolean): Issued {
    const disk = io.zoneCommand && this.parts.zonedDiskAt(io.volume);
    if (disk && io.zoneCommand !== 'append') return this.send(withRangeOnDisk(io, disk), isManual, null);
    const zone = disk ? Math.floor(io.sector / disk.bandSectors) : io.zone;
    if (zone === undefined) return this.send(io, isManual, null);
    const { world, zonesAt } = this.parts;
    return appendToZone(world, zonesAt(io.volume), io, zone, (write, error) =>
      this.send(write, isManual, error),
    );
  }

  /** With an `error`, the drive has refused it already. */
  private send(io: Io, isManual: boolean, error: string | null): Issued {
    const { operation, volume, task, sector, sectors, flags = 0 } = io;
    const { state } = this;
    const data =
      operation === 'write' && sectors > 0 ? [stampRun(sector, sectors, state.counters.writes + 1)] : [];
    const request = createRequest({
      operation,
      sector,
      sectors,
      task,
      sync: flags & (IoFlag.Sync | IoFlag.Async) ? (flags & IoFlag.Sync) !== 0 : this.parts.sync,
      fua: (flags & IoFlag.Fua) !== 0,
      metadata: (flags & IoFlag.Metadata) !== 0,
      readAhead: (flags & IoFlag.ReadAhead) !== 0,
      data,
    });
    if (io.zoneCommand) request.zoneCommand = io.zoneCommand;
    const issued = { request, volume, startUs: this.parts.world.clock.nowUs, isManual, error };
    if (error) this.end(issued, false);
    else this.offer(issued);
    return issued;
  }

  retry(): void {
    if (this.state.waiting) this.offer(this.state.waiting);
  }

  private offer(issued: Issued): void {
    const { request } = issued;
    const volume = this.parts.volumeAt(issued.volume);
    this.state.waiting = issued;
    this.timer.dueUs = NEVER;
    try {
      const { nowUs } = this.parts.world.clock;
      checkRange(volume.sizeSectors, request.sector, request.sectors);
      const disk = request.zoneCommand && this.parts.zonedDiskAt(issued.volume);
      const isDone = disk && manageZones(request, disk, this.parts.expectedOf(issued.volume), nowUs);
      const isEmpty = request.sectors === 0 && request.operation !== 'flush';
      if (!isDone && !isEmpty && !volume.serve(request, nowUs)) return;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      issued.error = error.message;
    }
    // Serving it may have made a drive settle earlier requests, which come first.
    if (this.state.untimed.length > 0) this.collect();
    this.end(issued, false);
  }

  /** Ends the request that is being served, if any. Without an error the power has gone: it counts as taken, and unflushed. */
  abandonRequest(error: string | null): void {
    const { waiting } = this.state;
    if (waiting) this.end(Object.assign(waiting, { error }), true);
  }

  /** The power has gone, so those in the drives' queues will never end. */
  abandonUntimed(): void {
    if (this.state.untimed.length === 0) return;
    for (const each of this.state.untimed.splice(0)) this.release(each, this.parts.world.clock.nowUs);
    this.reconsider();
  }

  /** Times the requests whose ends have become known. */
  collect(): void {
    const { state } = this;
    const { untimed } = state;
    const before = untimed.length;
    for (let i = 0; i < untimed.length; i++) {
      const each = untimed[i];
      const endUs = timeOf(each.request.endUs);
      if (endUs === NEVER) continue;
      untimed.splice(i--, 1);
      this.release(each, endUs);
      this.reporting = each.number;
      this.records.announceDone(each, endUs - each.startUs);
      this.reporting = 0;
      this.records.noteServed(each, endUs - each.startUs);
    }
    if (untimed.length < before) this.reconsider();
  }

  /** Gives an untimed request's place in the queue back. */
  private release({ request, isManual }: Untimed, endUs: number): void {
    const { freeUs, cursor } = this.state;
    const { workload } = this.parts;
    if (workload.isSelfPaced) freeUs[0] = Math.max(freeUs[0], endUs);
    else freeUs.splice(freeUs.findLastIndex((us) => us <= endUs) + 1, 0, endUs);
    if (!isManual) workload.release?.(cursor, request.task, endUs);
  }

  /** A place has come free, and so another of the workload's streams may be the first to send. */
  private reconsider(): void {
    const { state } = this;
    const { workload } = this.parts;
    if (workload.reconsider && (state.waiting?.isManual ?? true))
      state.next = workload.reconsider(state.cursor, state.next);
    if (!state.waiting) this.schedule();
  }

  private end(issued: Issued, isCutShort: boolean): void {
    const { state } = this;
    const { freeUs, counters } = state;
    const { request, volume, startUs, isManual, error } = issued;
    const { nowUs } = this.parts.world.clock;
    const isServed = !error && !isCutShort;
    const knownUs = timeOf(request.endUs);
    const endUs = knownUs === NEVER && !isServed ? nowUs : Math.max(knownUs, nowUs);
    if (endUs < NEVER) {
      let place = 0;
      for (; place + 1 < freeUs.length && freeUs[place + 1] < endUs; place++)
        freeUs[place] = freeUs[place + 1];
      freeUs[place] = Math.max(freeUs[place], endUs);
    } else if (!this.parts.workload.isSelfPaced) freeUs.shift();
    state.waiting = null;
    state.longestWaitUs = Math.max(state.longestWaitUs, nowUs - startUs);
    if (isServed && endUs < NEVER) this.records.announceDone(issued, endUs - startUs);
    else if (isServed) this.records.announceSent(issued);
    this.records.count(issued, isCutShort);
    const lagUs = isManual ? 0 : state.delays.lagUs;
    const timed = {
      request,
      volume,
      startUs,
      isManual,
      number: this.requests,
      played: isManual ? 0 : state.played + 1,
      write: counters.writes,
      lagUs,
    };
    if (endUs === NEVER) state.untimed.push(timed);
    else if (isServed) this.records.noteServed(timed, endUs - startUs);
    if (request.operation === 'read' || request.operation === 'write') {
      if (!isManual) state.played++;
      this.parts.requestCounted();
    }
    if (!isManual) state.next = this.parts.workload.next(state.cursor, endUs);
    this.schedule();
  }

  schedule(): void {
    const { next, freeUs, finished, untimed } = this.state;
    if (!next) this.timer.dueUs = finished || untimed.length > 0 ? NEVER : idleFromUs(this.state);
    else if (this.parts.workload.isSelfPaced) this.timer.dueUs = next.notBeforeUs;
    else this.timer.dueUs = Math.max((freeUs.at(0) ?? NEVER) + next.pauseUs, next.notBeforeUs);
  }
}
