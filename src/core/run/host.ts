// The host: it plays the workload. It stamps each write, and checks every read against the latest write.
//
// A request takes effect when it is issued and completes later; up to `queue_depth` are in flight at once.
// While one waits for the volume to find room, no other is issued. A request is counted when it is issued, and
// timed as soon as its end is known. For one that waits in a drive's queue, that is later.

import { SECTOR_BYTES } from '../base/units.ts';
import { NEVER, type Task, type Timer, type World } from '../base/world.ts';
import { timeOf } from '../media/completion.ts';
import { stampRun } from '../media/payload.ts';
import { checkRange, Refusal } from '../media/refusal.ts';
import { createRequest, type Request, type Volume } from '../media/volume.ts';
import { startCursor, type WorkloadCursor } from '../workload/cursor.ts';
import { IoFlag, type Io, type Workload } from '../workload/workload.ts';
import { createDelays, noteFlush, noteLag, noteResponse, type Delays } from './delays.ts';
import type { Expected } from './expected.ts';
import { addLatency, createLatencies, type Latencies } from './latency.ts';

export interface HostCounters {
  reads: number;
  writes: number;
  discards: number;
  flushes: number;
  bytesRead: number;
  bytesWritten: number;
  /** Commands that ended in an error. They count as reads or writes too, but move no bytes and have no latency. */
  errors: number;
}

/** A request that has been issued. */
export interface Issued {
  request: Request;
  volume: number;
  startUs: number;
  /** It is not one of the workload's. */
  isManual: boolean;
  error: string | null;
}

/** One that has been issued and counted, and whose end is not known yet. */
export interface Untimed {
  request: Request;
  volume: number;
  startUs: number;
  isManual: boolean;
  /** Its number among the reads and writes, and that of the newest write when it was issued. */
  number: number;
  write: number;
  lagUs: number;
}

export interface HostState {
  timer: Timer;
  cursor: WorkloadCursor;
  next: Io | null;
  /** One that the volume could not finish yet. */
  waiting: Issued | null;
  untimed: Untimed[];
  /** When each place in the queue is free again, earliest first. Those of the untimed requests are missing. */
  freeUs: number[];
  finished: boolean;
  /** The workload's reads and writes that have ended. */
  played: number;
  counters: HostCounters;
  mismatches: number;
  firstError: string | null;
  /** Of the reads and writes that succeeded. */
  served: number;
  latencySumUs: number;
  /** The longest that a volume has held a request back. */
  longestWaitUs: number;
  /** After the warm-up. */
  latencies: Latencies;
  delays: Delays;
}

export function createHostState(workload: Workload, seed: number, queueDepth: number): HostState {
  const cursor = startCursor(seed);
  return {
    timer: { dueUs: 0 },
    next: workload.next(cursor, 0),
    cursor,
    waiting: null,
    untimed: [],
    freeUs: new Array<number>(workload.isSelfPaced ? 1 : queueDepth).fill(0),
    finished: false,
    played: 0,
    counters: { reads: 0, writes: 0, discards: 0, flushes: 0, bytesRead: 0, bytesWritten: 0, errors: 0 },
    mismatches: 0,
    firstError: null,
    served: 0,
    latencySumUs: 0,
    longestWaitUs: 0,
    latencies: createLatencies(),
    delays: createDelays(),
  };
}

/** When the last request in flight ends, as far as that is known. */
export function idleFromUs({ freeUs, untimed }: HostState): number {
  return Math.max(freeUs.at(-1) ?? 0, untimed.at(-1)?.startUs ?? 0);
}

export interface HostParts {
  world: World;
  workload: Workload;
  volumeAt(index: number): Volume;
  expectedOf(index: number): Expected;
  /** Whether a write is synchronous, unless its own flags say. */
  sync: boolean;
  /** The workload's `notBeforeUs` is the time at which a request arrived. */
  followsTimestamps: boolean;
  /** The reads and writes up to this one are left out of the latencies. */
  warmup: number;
  hasWarmedUp(): boolean;
  requestTimed(latencyUs: number): void;
  requestCounted(): void;
}

export class Host implements Task {
  readonly timer: Timer;
  /** The number of the earlier request whose end is being reported, or 0. */
  reporting = 0;

  constructor(
    readonly state: HostState,
    private readonly parts: HostParts,
  ) {
    this.timer = state.timer;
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

  issue({ operation, volume, task, sector, sectors, flags = 0 }: Io, isManual: boolean): Issued {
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
    const issued = { request, volume, startUs: this.parts.world.clock.nowUs, isManual, error: null };
    this.offer(issued);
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
      checkRange(volume.sizeSectors, request.sector, request.sectors);
      const isEmpty = request.sectors === 0 && request.operation !== 'flush';
      if (!isEmpty && !volume.serve(request, this.parts.world.clock.nowUs)) return;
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
      this.announce(each, endUs - each.startUs);
      this.reporting = 0;
      this.noteServed(each, endUs - each.startUs);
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
    if (isServed && endUs < NEVER) this.announce(issued, endUs - startUs);
    this.count(issued, isCutShort);
    const lagUs = isManual ? 0 : state.delays.lagUs;
    const timed = {
      request,
      volume,
      startUs,
      isManual,
      number: this.requests,
      write: counters.writes,
      lagUs,
    };
    if (endUs === NEVER) state.untimed.push(timed);
    else if (isServed) this.noteServed(timed, endUs - startUs);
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

  private announce({ request, volume }: Pick<Issued, 'request' | 'volume'>, latencyUs: number): void {
    const { operation, sector, sectors, route } = request;
    this.parts.world.emit?.({
      type: 'request-done',
      operation,
      volume,
      sector,
      sectors,
      route: route ?? 'direct',
      latencyUs,
    });
  }

  /** What follows from a request's having been issued. */
  private count({ request, volume, isManual, error }: Issued, isCutShort: boolean): void {
    const { state } = this;
    const { counters } = state;
    const { operation, sector, sectors } = request;
    if (error) {
      counters.errors++;
      if (!isManual) state.firstError ??= error;
      this.parts.world.emit?.({ type: 'refused', operation, volume, sector, sectors, message: error });
    }
    counters[COUNTER_OF[operation]]++;
    const expected = this.parts.expectedOf(volume);
    const isChange = operation === 'write' || operation === 'discard';
    if (error && isChange && request.mayHaveChanged && sectors > 0)
      expected.doubt(sector, sectors, counters.writes);
    if (!error && (isChange || !isCutShort)) this.apply(request, volume, expected);
  }

  /** What follows from its having succeeded. */
  private noteServed({ request, volume, number, write, lagUs }: Untimed, latencyUs: number): void {
    const { state, parts } = this;
    const { operation, sector, sectors } = request;
    if (request.fua && sectors > 0) parts.expectedOf(volume).noteFua(sector, sectors, write);
    if (operation === 'flush') noteFlush(state.delays, latencyUs);
    if (operation !== 'read' && operation !== 'write') return;
    state.served++;
    state.latencySumUs += latencyUs;
    parts.requestTimed(latencyUs);
    // One of the warm-up may be timed after that has ended.
    const isLeftOut = number <= parts.warmup && this.parts.hasWarmedUp();
    if (!isLeftOut) addLatency(state.latencies, latencyUs);
    if (parts.followsTimestamps) noteResponse(state.delays, latencyUs + lagUs, isLeftOut);
  }

  private apply({ operation, sector, sectors, data }: Request, volume: number, expected: Expected): void {
    const { state } = this;
    switch (operation) {
      case 'flush':
        return expected.noteFlush(state.counters.writes);
      case 'discard':
        return sectors > 0 ? expected.discard(sector, sectors) : undefined;
      case 'write':
        state.counters.bytesWritten += sectors * SECTOR_BYTES;
        return expected.store.write(sector, data);
      case 'read':
        state.counters.bytesRead += sectors * SECTOR_BYTES;
        if (expected.matches(sector, sectors, data)) return;
        state.mismatches++;
        this.parts.world.emit?.({ type: 'mismatch', volume, sector, sectors });
    }
  }
}

const COUNTER_OF = { read: 'reads', write: 'writes', discard: 'discards', flush: 'flushes' } as const;
