// Destaging is moving data from the write cache to the platter. It starts when the cache is half full, or when
// some data has waited for `write_cache_delay`. It sweeps upwards through the addresses, so the arm moves little.

import type { DestageReason } from '../../base/events.ts';
import { firstEndingAfter } from '../../base/sorted.ts';
import { SECOND, SECTOR_BYTES } from '../../base/units.ts';
import type { DiskWorld } from '../../base/world.ts';
import { slicePayload } from '../../media/payload.ts';
import type { DiskSettings } from '../settings.ts';
import type { Medium } from './medium.ts';
import { choicesOf } from './scheduler.ts';
import { WriteCache, type Segment, type WriteCacheState } from './write-cache.ts';

/** Data that is this late gets turns of its own, even if the host keeps the drive busy. */
const OVERDUE_US = SECOND;

export interface DestagerState extends WriteCacheState {
  /** The sweep goes on from this address. */
  sweep: number;
  /** The batch that the head is writing. It keeps its room in the cache until then. */
  leaving: { sectors: number; segments: number; untilUs: number };
}

export function createDestagerState(): DestagerState {
  return { segments: [], sectors: 0, sweep: 0, leaving: { sectors: 0, segments: 0, untilUs: 0 } };
}

export class Destager {
  readonly cache: WriteCache;
  readonly capacitySectors: number;

  constructor(
    private readonly state: DestagerState,
    private readonly medium: Medium,
    private readonly settings: DiskSettings,
    private readonly world: DiskWorld,
  ) {
    this.cache = new WriteCache(state);
    this.capacitySectors = settings.write_cache_size / SECTOR_BYTES;
  }

  private get isHalfFull(): boolean {
    const { sectors, segments } = this.state;
    return 2 * sectors >= this.capacitySectors || 2 * segments.length >= this.settings.write_cache_segments;
  }

  /** When the cache wants the head. NEVER if it is empty. */
  get dueUs(): number {
    return this.cache.oldestUs + (this.isHalfFull ? 0 : this.settings.write_cache_delay);
  }

  isOverdue(atUs: number): boolean {
    return this.cache.oldestUs + this.settings.write_cache_delay + OVERDUE_US <= atUs;
  }

  /** The first moment from `atUs` on at which a write fits, or null if more has to be destaged first. */
  roomAt(atUs: number, sector: number, end: number): number | null {
    const { segments, sectors, leaving } = this.state;
    const spareSectors = this.capacitySectors - sectors - (end - sector);
    const spareSegments = this.cache.within(sector - 1, end + 1)
      ? Infinity
      : this.settings.write_cache_segments - segments.length - 1;
    if (spareSectors < 0 || spareSegments < 0) return null;
    const fitsNow = spareSectors >= leaving.sectors && spareSegments >= leaving.segments;
    return fitsNow ? atUs : Math.max(atUs, leaving.untilUs);
  }

  /** The next segment of the sweep, or of the next few the one that the head can reach first. The cache is not empty. */
  next(atUs: number): Segment {
    const { medium } = this;
    const { segments, sweep } = this.state;
    const first = firstEndingAfter(segments, sweep);
    let [best, bestUs] = [segments[first % segments.length], Infinity];
    for (let i = 0; i < Math.min(segments.length, choicesOf(this.settings)); i++) {
      const segment = segments[(first + i) % segments.length];
      const place = medium.placeOf('write', segment.sector);
      if (place < 0) break;
      const us = medium.platter.head.positioningUs(atUs, place);
      if (us < bestUs) [best, bestUs] = [segment, us];
    }
    return best;
  }

  /** Writes one batch, which begins with `first` if that is given. Returns when it ends. */
  destage(atUs: number, cause?: 'flush' | 'order', first?: Segment): number {
    const { state, medium, cache } = this;
    const reason: DestageReason = cause ?? (this.isHalfFull ? 'full' : 'old');
    const leaving = { sectors: 0, segments: 0, untilUs: atUs };
    let segment = first ?? this.next(atUs);
    for (;;) {
      const { sector, end, data } = segment;
      const sectors = medium.pieceOf(sector, end - sector);
      const piece = sectors === end - sector ? data : slicePayload(data, 0, sectors);
      leaving.untilUs = medium.serveWrite(atUs, sector, piece, leaving.segments > 0);
      cache.dropFront(segment, sectors);
      state.sweep = sector + sectors;
      leaving.sectors += sectors;
      leaving.segments++;
      const hasRoom = leaving.sectors * SECTOR_BYTES < this.settings.buffer_size;
      if (cache.isEmpty || !hasRoom || !medium.takesMore) break;
      segment = this.next(leaving.untilUs);
    }
    state.leaving = leaving;
    this.world.emit?.({
      type: 'destaged',
      sectors: leaving.sectors,
      pieces: leaving.segments,
      reason,
      durationUs: leaving.untilUs - atUs,
    });
    return leaving.untilUs;
  }

  /** Whether the sweep stands at data that continues the last batch. A stream could hold it there for ever. */
  get isStreaming(): boolean {
    return this.cache.covers(this.state.sweep, this.state.sweep + 1);
  }

  get oldest(): Segment | undefined {
    const { oldestUs } = this.cache;
    return this.state.segments.find(({ sinceUs }) => sinceUs === oldestUs);
  }
}
