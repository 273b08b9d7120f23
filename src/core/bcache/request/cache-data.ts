// Data into and out of the cache. New data is appended to the open bucket, clean and dirty alike.

import { roundUp } from '../../base/units.ts';
import { slicePayload, type Payload } from '../../media/payload.ts';
import { Holder, Mark } from '../alloc/buckets.ts';
import { NO_BUCKET } from '../alloc/free-lists.ts';
import type { SetContext } from '../context.ts';
import { KeyKind, type BKey } from '../format/bkey.ts';
import type { Gc } from '../gc/gc.ts';
import { noteTransfer, type Congestion } from './congestion.ts';

export interface CacheDataState {
  openBucket: number;
  freeSectors: number;
  congestion: Congestion;
  /** When the last foreground request ends. */
  busyUntilUs: number;
}

export function createCacheDataState(): CacheDataState {
  return { openBucket: NO_BUCKET, freeSectors: 0, congestion: { level: 0, lastSlowUs: 0 }, busyUntilUs: 0 };
}

export class CacheData {
  /** When the transfer started by the last call of `append` completes. */
  appendedUs = 0;

  constructor(
    readonly state: CacheDataState,
    private readonly set: SetContext,
    private readonly gc: Gc,
  ) {}

  read(cacheSector: number, sectors: number, into: Payload): number {
    const { io, settings } = this.set;
    const doneUs = io.read(cacheSector, sectors, into);
    noteTransfer(this.state.congestion, settings.congested_read_threshold_us, io.timeUs, doneUs);
    return doneUs;
  }

  /**
   * Writes as much of `data`, from sector `skip` of it on, as the open bucket takes. Returns the key for
   * that, which covers [start, …) and not more than [start, end); or null if there is no free bucket.
   */
  append(data: Payload, skip: number, start: number, end: number, kind: KeyKind): BKey | null {
    const { state } = this;
    const { buckets, layout, io, settings } = this.set;
    if (state.openBucket === NO_BUCKET && !this.openBucket()) return null;
    const bucket = state.openBucket;
    const sectors = Math.min(end - start, state.freeSectors);
    const cacheSector = (bucket + 1) * layout.bucketSectors - state.freeSectors;
    if (kind === KeyKind.Dirty) buckets.state.mark[bucket] = Mark.Dirty;
    this.appendedUs = io.writeData(cacheSector, sectors, slicePayload(data, skip, sectors));
    noteTransfer(state.congestion, settings.congested_write_threshold_us, io.timeUs, this.appendedUs);
    this.gc.noteWritten(sectors);

    if ((state.freeSectors -= roundUp(sectors, layout.blockSectors)) === 0) {
      buckets.state.holder[bucket] = Holder.None;
      state.openBucket = NO_BUCKET;
    }
    return { end: start + sectors, sectors, kind, cacheSector, gen: buckets.state.gen[bucket] };
  }

  private openBucket(): boolean {
    const { freeLists, buckets, layout, world } = this.set;
    const bucket = freeLists.take('general');
    if (bucket === NO_BUCKET) return false;
    this.state.openBucket = bucket;
    this.state.freeSectors = layout.bucketSectors;
    world.emit?.({ type: 'bucket-opened', bucket, gen: buckets.state.gen[bucket] });
    return true;
  }
}
