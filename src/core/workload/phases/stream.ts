// One copy of a stream: when it sends, with its queue, its flushes and its pauses. It draws its own random numbers,
// so its requests are the same on any device, unless they follow rates or zones.

import { randomWord, seedRandom, type Random } from '../../base/random.ts';
import { NEVER } from '../../base/world.ts';
import type { StreamCursor, WorkloadCursor } from '../cursor.ts';
import type { Io } from '../workload.ts';
import { playsInPasses } from './extras.ts';
import { ListedRequests } from './listed-requests.ts';
import { PassRequests } from './pass-requests.ts';
import { hasLimit, withDefaults, type FullStream, type Region, type StreamSettings } from './phases.ts';
import { SimpleRequests, type Requests } from './requests.ts';
import type { DiskZonesAt } from './zone-view.ts';

export function startStream(settings: StreamSettings, phaseStartUs: number, parent: Random): StreamCursor {
  const startUs = phaseStartUs + settings.start_delay;
  return {
    random: seedRandom(randomWord(parent), 0),
    key: randomWord(parent),
    startUs,
    freeUs: new Array<number>(settings.queue_depth).fill(startUs),
    drainedUs: startUs,
    sent: 0,
    bytes: 0,
    unflushedWrites: 0,
    positions: [0, 0],
    isFlushing: false,
    ...(settings.after && { isWaiting: true }),
  };
}

export class StreamCopy {
  readonly settings: FullStream;
  readonly hasLimit: boolean;
  readonly requests: Requests;

  constructor(
    stream: StreamSettings,
    /** Of its stream in the phase, from 1. */
    readonly number: number,
    region: Region,
    zonesAt: DiskZonesAt,
  ) {
    const settings = (this.settings = withDefaults(stream));
    this.hasLimit = hasLimit(settings);
    this.requests = settings.list
      ? new ListedRequests(settings, region)
      : playsInPasses(settings)
        ? new PassRequests(settings, region, zonesAt)
        : new SimpleRequests(settings, region);
  }

  private deadlineUs({ startUs }: StreamCursor): number {
    return startUs + (this.settings.runtime || Infinity);
  }

  private isSpent(cursor: StreamCursor): boolean {
    return (
      cursor.isTimedOut ?? (cursor.freeUs[0] >= this.deadlineUs(cursor) || this.requests.isSpent(cursor))
    );
  }

  private owesFlush(cursor: StreamCursor): boolean {
    const { flush_every, final_flush } = this.settings;
    const { unflushedWrites } = cursor;
    return (
      unflushedWrites >= (flush_every || Infinity) ||
      (final_flush && unflushedWrites > 0 && this.isSpent(cursor))
    );
  }

  /** Whether the end of something that it has sent is not known yet. */
  hasUntimed({ freeUs }: StreamCursor): boolean {
    return freeUs.length < this.settings.queue_depth;
  }

  hasEnded(cursor: StreamCursor): boolean {
    return !cursor.held && !this.owesFlush(cursor) && this.isSpent(cursor);
  }

  /** NEVER once it has ended, and while it cannot know. A flush waits for all that is in flight. */
  readyUs(cursor: StreamCursor): number {
    if (this.hasEnded(cursor) || cursor.pauseUs !== undefined || cursor.isWaiting) return NEVER;
    const isFlush = cursor.held ? cursor.isFlushing : this.owesFlush(cursor);
    if (isFlush) return this.hasUntimed(cursor) ? NEVER : cursor.drainedUs;
    const dueUs = Math.max(this.requests.dueUs?.(cursor) ?? 0, cursor.heldBackUs ?? 0);
    return Math.max(cursor.freeUs.at(0) ?? NEVER, Math.min(dueUs, this.deadlineUs(cursor)));
  }

  /** Null if it finds that it has nothing more to send. */
  send(cursor: StreamCursor, task: number, all: WorkloadCursor): Io | null {
    const { volume, flow, list } = this.settings;
    const notBeforeUs = this.readyUs(cursor);
    if (flow > 0 || list) cursor.offeredUs = notBeforeUs;
    const { held } = cursor;
    if (held) {
      cursor.held = undefined;
      return { ...held, volume, task, notBeforeUs, pauseUs: 0 };
    }
    cursor.isFlushing = this.owesFlush(cursor);
    if (cursor.isFlushing) {
      cursor.unflushedWrites = 0;
      return { operation: 'flush', volume, task, sector: 0, sectors: 0, notBeforeUs, pauseUs: 0 };
    }
    if (notBeforeUs >= this.deadlineUs(cursor)) cursor.isTimedOut = true;
    const request = cursor.isTimedOut ? null : this.requests.next(cursor, notBeforeUs, all);
    if (!request) {
      cursor.drainedUs = Math.max(cursor.drainedUs, notBeforeUs);
      return null;
    }
    const { operation, sector, sectors, zoneCommand } = request;
    const io: Io = { operation, volume: request.volume, task, sector, sectors, notBeforeUs, pauseUs: 0 };
    return zoneCommand ? { ...io, zoneCommand } : io;
  }

  /** What it offered last has not been sent, because another stream went first. */
  hold(cursor: StreamCursor, { operation, sector, sectors }: Io): void {
    if (cursor.isFlushing || !this.requests.settle) cursor.held = { operation, sector, sectors };
  }

  /** The I/O that it sent last completes then. With NEVER, `release` follows. */
  complete(cursor: StreamCursor, endUs: number, all: WorkloadCursor): void {
    const { burst_requests, burst_pause } = this.settings;
    const before = cursor.sent;
    if (!cursor.isFlushing) this.requests.settle?.(cursor, all);
    // A reset, or a read that checks a write, is no part of a burst.
    const counts = !this.requests.settle || cursor.sent > before;
    const endsBurst = counts && burst_requests > 0 && cursor.sent % burst_requests === 0;
    if (cursor.isFlushing || endsBurst) cursor.pauseUs = endsBurst ? burst_pause : 0;
    // At least a microsecond, so that a limit of time is reached even if every request is refused at once.
    const leastUs = (cursor.freeUs.shift() ?? 0) + 1;
    if (endUs < NEVER) this.release(cursor, endUs, leastUs);
  }

  /** A place in its queue is free again. */
  release(cursor: StreamCursor, endUs: number, leastUs: number = 0): void {
    const { think_time } = this.settings;
    const { freeUs } = cursor;
    cursor.drainedUs = Math.max(cursor.drainedUs, endUs);
    const againUs = Math.max(endUs + think_time, leastUs);
    let place = freeUs.length;
    for (; place > 0 && freeUs[place - 1] > againUs; place--) freeUs[place] = freeUs[place - 1];
    freeUs[place] = againUs;
    if (cursor.pauseUs === undefined || this.hasUntimed(cursor)) return;
    freeUs.fill(cursor.drainedUs + think_time + cursor.pauseUs);
    cursor.pauseUs = undefined;
  }
}
