// The host: it plays the workload, one request at a time. It stamps each write, remembers the latest write
// of every sector, and checks every read against that.

import { seedRandom, Stream } from '../base/random.ts';
import { SECTOR_BYTES } from '../base/units.ts';
import { NEVER, type Task, type Timer, type World } from '../base/world.ts';
import { sameStamps, stampRun } from '../media/payload.ts';
import type { SectorStore } from '../media/sector-store.ts';
import { createRequest, type Request, type Volume } from '../media/volume.ts';
import type { Io, Workload, WorkloadCursor } from '../workload/workload.ts';
import { addLatency, createLatencies, type Latencies } from './latency.ts';

export interface HostCounters {
  reads: number;
  writes: number;
  discards: number;
  flushes: number;
  bytesRead: number;
  bytesWritten: number;
}

export interface HostState {
  timer: Timer;
  cursor: WorkloadCursor;
  next: Io | null;
  /** A request that the volume could not finish yet. */
  waiting: { request: Request; startUs: number } | null;
  /** When the last request ended. */
  idleFromUs: number;
  finished: boolean;
  counters: HostCounters;
  mismatches: number;
  latencySumUs: number;
  /** After the warm-up. */
  latencies: Latencies;
}

export function createHostState(workload: Workload, seed: number): HostState {
  const cursor = { index: 0, random: seedRandom(seed, Stream.Workload) };
  return {
    timer: { dueUs: 0 },
    next: workload.next(cursor),
    cursor,
    waiting: null,
    idleFromUs: 0,
    finished: false,
    counters: { reads: 0, writes: 0, discards: 0, flushes: 0, bytesRead: 0, bytesWritten: 0 },
    mismatches: 0,
    latencySumUs: 0,
    latencies: createLatencies(),
  };
}

export interface HostParts {
  world: World;
  workload: Workload;
  volume: Volume;
  /** The latest write of every sector. */
  expected: SectorStore;
  sync: boolean;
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

  /** Reads and writes that have completed. */
  get requests(): number {
    return this.state.counters.reads + this.state.counters.writes;
  }

  step(): void {
    const { state } = this;
    if (!state.next) {
      state.finished = true;
      return;
    }
    const { operation, sector, sectors } = state.next;
    const data =
      operation === 'write' && sectors > 0 ? [stampRun(sector, sectors, state.counters.writes + 1)] : [];
    this.offer(
      createRequest({ operation, sector, sectors, sync: this.parts.sync, data }),
      this.parts.world.clock.nowUs,
    );
  }

  retry(): void {
    const { waiting } = this.state;
    if (waiting) this.offer(waiting.request, waiting.startUs);
  }

  private offer(request: Request, startUs: number): void {
    const { state } = this;
    const { volume, world, workload } = this.parts;
    const isEmpty = request.sectors === 0 && request.operation !== 'flush';
    if (!isEmpty && !volume.serve(request, world.clock.nowUs)) {
      state.waiting = { request, startUs };
      this.timer.dueUs = NEVER;
      return;
    }
    state.waiting = null;
    state.idleFromUs = Math.max(request.endUs, world.clock.nowUs);
    this.complete(request, state.idleFromUs - startUs);
    const next = (state.next = workload.next(state.cursor));
    this.timer.dueUs = next ? Math.max(state.idleFromUs + next.pauseUs, next.notBeforeUs) : state.idleFromUs;
  }

  private complete(request: Request, latencyUs: number): void {
    const { state } = this;
    const { counters } = state;
    const { expected, world } = this.parts;
    const { operation, sector, sectors, data } = request;
    world.emit?.({
      type: 'request-done',
      operation,
      sector,
      sectors,
      route: request.route ?? 'direct',
      latencyUs,
    });
    switch (operation) {
      case 'flush':
        counters.flushes++;
        return;
      case 'discard':
        counters.discards++;
        return expected.erase(sector, sectors);
      case 'write':
        counters.writes++;
        counters.bytesWritten += sectors * SECTOR_BYTES;
        expected.write(sector, data);
        break;
      case 'read':
        counters.reads++;
        counters.bytesRead += sectors * SECTOR_BYTES;
        if (sameStamps(data, expected.read(sector, sectors))) break;
        state.mismatches++;
        world.emit?.({ type: 'mismatch', sector, sectors });
    }
    state.latencySumUs += latencyUs;
    addLatency(state.latencies, latencyUs);
    this.parts.requestDone(latencyUs);
  }
}
