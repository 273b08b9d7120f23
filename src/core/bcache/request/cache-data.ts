// Data into and out of the cache. New data is appended to an open bucket, clean and dirty alike. Several
// are open, so that data which belongs together, and will die together, shares a bucket.

import { roundUp } from '../../base/units.ts';
import type { Completion } from '../../media/completion.ts';
import { slicePayload, type Payload } from '../../media/payload.ts';
import { steerAsLinux } from '../../policy/admission.ts';
import { Holder, Mark } from '../alloc/buckets.ts';
import { NO_BUCKET } from '../alloc/free-lists.ts';
import { IO_FAILED } from '../cache-io.ts';
import type { SetContext } from '../context.ts';
import { KeyKind, type BKey } from '../format/bkey.ts';
import type { Gc } from '../gc/gc.ts';
import { noteTransfer, type Congestion } from './congestion.ts';

/** Linux has 128. A cache for slides gets fewer, or they could hold all of it. */
const MOST_OPEN_BUCKETS = 128;
const LONGEST_KEY_SECTORS = 32768;
export const MOVING_GC_WRITE_POINT = -1;

interface OpenBucket {
  bucket: number;
  freeSectors: number;
  /** Of its last write. */
  end: number;
  /** The writer of that, or the stream that a user's policy gave it. */
  writePoint: number;
  isFlashOnly: boolean;
}

export interface CacheDataState {
  /** Least recently used first. */
  open: OpenBucket[];
  congestion: Congestion;
  /** When the last foreground request ends. */
  busyUntilUs: Completion;
}

export function createCacheDataState(): CacheDataState {
  return { open: [], congestion: { level: 0, lastSlowUs: 0 }, busyUntilUs: 0 };
}

/** Data that belongs at a position in the index, and who writes it. */
export interface Incoming {
  data: Payload;
  position: number;
  kind: KeyKind;
  /** The submitting task, or MOVING_GC_WRITE_POINT. */
  writePoint: number;
  isFlashOnly: boolean;
}

/** A range of positions that needs an open bucket. */
export interface Steering {
  start: number;
  end: number;
  isDirty: boolean;
  task: number;
  isContinuation: boolean;
  mostOpen: number;
}

export class CacheData {
  /** When the transfer started by the last call of `append` completes, or IO_FAILED. */
  appendedUs = 0;
  /** The stream that the last call of `pick` found a bucket for. */
  private pickedFor = 0;

  constructor(
    readonly state: CacheDataState,
    private readonly set: SetContext,
    private readonly gc: Gc,
    private readonly steer: (data: Steering) => number | 'continue',
  ) {}

  read(cacheSector: number, sectors: number, into: Payload): number {
    const { io, settings } = this.set;
    const doneUs = io.read(cacheSector, sectors, into);
    noteTransfer(this.state.congestion, settings.congested_read_threshold_us, io.timeUs, doneUs);
    return doneUs;
  }

  /** One that ended just where this write starts, or one of the write's stream, as the policy says; else the least recently used. */
  private pick(start: number, end: number, { writePoint: task, isFlashOnly, kind }: Incoming): OpenBucket {
    const { open } = this.state;
    const { world, layout } = this.set;
    const mostOpen = Math.ceil(Math.min(MOST_OPEN_BUCKETS, layout.buckets / 4));
    let index = open.length - 1;
    while (index >= 0 && (open[index].end !== start || open[index].isFlashOnly !== isFlashOnly)) index--;
    const isContinuation = index >= 0;
    const isAsked =
      (world.policy.steer ?? world.detailListener) && !isFlashOnly && task !== MOVING_GC_WRITE_POINT;
    const stream = isAsked
      ? this.steer({ start, end, isDirty: kind === KeyKind.Dirty, task, isContinuation, mostOpen })
      : steerAsLinux({ isContinuation, task });
    const writePoint = stream === 'continue' ? task : stream;
    if (stream !== 'continue')
      index = open.findIndex((slot) => slot.writePoint === stream && slot.isFlashOnly === isFlashOnly);
    if (index < 0 && open.length >= mostOpen) index = 0;
    if (index < 0) open.push({ bucket: NO_BUCKET, freeSectors: 0, end: -1, writePoint, isFlashOnly });
    else if (index < open.length - 1) open.push(...open.splice(index, 1));
    this.pickedFor = writePoint;
    return open[open.length - 1];
  }

  /**
   * Writes as much of [start, end) as one open bucket takes, and returns the key for that; or null if there
   * is no free bucket. The key must not be used if `appendedUs` is IO_FAILED.
   */
  append(incoming: Incoming, start: number, end: number): BKey | null {
    const { buckets, layout, io, settings } = this.set;
    const { kind, writePoint, isFlashOnly } = incoming;
    const slot = this.pick(start, end, incoming);
    if (slot.bucket === NO_BUCKET && !this.refill(slot, writePoint)) return null;
    const { bucket } = slot;
    const sectors = Math.min(end - start, slot.freeSectors, LONGEST_KEY_SECTORS);
    const cacheSector = (bucket + 1) * layout.bucketSectors - slot.freeSectors;
    if (kind === KeyKind.Dirty) buckets.state.mark[bucket] = Mark.Dirty;
    this.appendedUs = io.writeData(
      cacheSector,
      sectors,
      slicePayload(incoming.data, start - incoming.position, sectors),
    );
    if (this.appendedUs !== IO_FAILED)
      noteTransfer(this.state.congestion, settings.congested_write_threshold_us, io.timeUs, this.appendedUs);
    this.gc.noteWritten(sectors);

    slot.end = start + sectors;
    slot.writePoint = this.pickedFor;
    slot.isFlashOnly = isFlashOnly;
    if ((slot.freeSectors -= roundUp(sectors, layout.blockSectors)) === 0) {
      buckets.state.holder[bucket] = Holder.None;
      slot.bucket = NO_BUCKET;
    }
    return { end: start + sectors, sectors, kind, cacheSector, gen: buckets.state.gen[bucket] };
  }

  private refill(slot: OpenBucket, writePoint: number): boolean {
    const { freeLists, buckets, layout, world } = this.set;
    const bucket = freeLists.take(writePoint === MOVING_GC_WRITE_POINT ? 'moving' : 'general');
    if (bucket === NO_BUCKET) return false;
    slot.bucket = bucket;
    slot.freeSectors = layout.bucketSectors;
    world.emit?.({ type: 'bucket-opened', bucket, gen: buckets.state.gen[bucket] });
    return true;
  }
}
