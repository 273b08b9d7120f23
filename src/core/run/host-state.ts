// What the host remembers: where its workload stands, what is in flight, and its totals.

import type { Timer } from '../base/world.ts';
import type { ZoneCounts } from '../base/zone-commands.ts';
import type { Request } from '../media/volume.ts';
import { startCursor, type WorkloadCursor } from '../workload/cursor.ts';
import type { Io, Workload } from '../workload/workload.ts';
import { createDelays, type Delays } from './delays.ts';
import { createLatencies, type Latencies } from './latency.ts';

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
  /** Its number among the workload's, or 0. */
  played: number;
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
  /** Missing until the workload sends a zone command. */
  zoneCounts?: ZoneCounts;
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
