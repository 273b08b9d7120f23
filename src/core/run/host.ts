// The host: it plays the workload. It stamps each write, and checks every read against the latest write.
//
// A request takes effect when it is issued and completes later; up to `queue_depth` are in flight at once.
// While one waits for the volume to find room, no other is issued.

import { SECTOR_BYTES } from '../base/units.ts';
import { NEVER, type Task, type Timer, type World } from '../base/world.ts';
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

export interface HostState {
  timer: Timer;
  cursor: WorkloadCursor;
  next: Io | null;
  /** One that the volume could not finish yet. */
  waiting: Issued | null;
  /** When each place in the queue is free again, earliest first. */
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

/** When the last request in flight ends. */
export function idleFromUs({ freeUs }: HostState): number {
  return freeUs[freeUs.length - 1];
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
  requestDone(latencyUs: number): void;
}

export class Host implements Task {
  readonly timer: Timer;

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
    this.end(issued, false);
  }

  /** Ends the request that is being served, if any. Without an error the power has gone: it counts as taken, and unflushed. */
  abandonRequest(error: string | null): void {
    const { waiting } = this.state;
    if (waiting) this.end(Object.assign(waiting, { error }), true);
  }

  private end(issued: Issued, isCutShort: boolean): void {
    const { state } = this;
    const { freeUs } = state;
    const endUs = Math.max(issued.request.endUs, this.parts.world.clock.nowUs);
    let place = 0;
    for (; place + 1 < freeUs.length && freeUs[place + 1] < endUs; place++) freeUs[place] = freeUs[place + 1];
    freeUs[place] = Math.max(freeUs[place], endUs);
    state.waiting = null;
    state.longestWaitUs = Math.max(state.longestWaitUs, this.parts.world.clock.nowUs - issued.startUs);
    this.record(issued, endUs - issued.startUs, isCutShort);
    if (!issued.isManual) state.next = this.parts.workload.next(state.cursor, endUs);
    this.schedule();
  }

  schedule(): void {
    const { next, freeUs, finished } = this.state;
    if (!next) this.timer.dueUs = finished ? NEVER : idleFromUs(this.state);
    else if (this.parts.workload.isSelfPaced) this.timer.dueUs = next.notBeforeUs;
    else this.timer.dueUs = Math.max(freeUs[0] + next.pauseUs, next.notBeforeUs);
  }

  private record({ request, volume, isManual, error }: Issued, latencyUs: number, isCutShort: boolean): void {
    const { state } = this;
    const { counters } = state;
    const { world } = this.parts;
    const { operation, sector, sectors } = request;
    if (error) {
      counters.errors++;
      if (!isManual) state.firstError ??= error;
      world.emit?.({ type: 'refused', operation, volume, sector, sectors, message: error });
    } else if (!isCutShort) {
      world.emit?.({
        type: 'request-done',
        operation,
        volume,
        sector,
        sectors,
        route: request.route ?? 'direct',
        latencyUs,
      });
    }
    counters[COUNTER_OF[operation]]++;
    const expected = this.parts.expectedOf(volume);
    const isChange = operation === 'write' || operation === 'discard';
    if (error && isChange && request.mayHaveChanged && sectors > 0)
      expected.doubt(sector, sectors, counters.writes);
    if (!error && (isChange || !isCutShort)) this.apply(request, volume, expected);

    const isServed = !error && !isCutShort;
    if (isServed && request.fua && sectors > 0) expected.noteFua(sector, sectors, counters.writes);
    if (isServed && operation === 'flush') noteFlush(state.delays, latencyUs);
    if (operation !== 'read' && operation !== 'write') return;
    if (!isManual) state.played++;
    if (isServed) {
      state.served++;
      state.latencySumUs += latencyUs;
      addLatency(state.latencies, latencyUs);
      if (this.parts.followsTimestamps)
        noteResponse(state.delays, latencyUs + (isManual ? 0 : state.delays.lagUs));
    }
    this.parts.requestDone(isServed ? latencyUs : 0);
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
