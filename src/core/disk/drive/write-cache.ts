// A drive's write cache: memory that holds writes which the host already takes for done. Writes that touch or
// overlap are joined into one segment, and the segments are kept in the order of their addresses.

import { firstEndingAfter } from '../../base/sorted.ts';
import { NEVER } from '../../base/world.ts';
import { sectorsOf, slicePayload, type Patch, type Payload } from '../../media/payload.ts';

export interface Segment extends Patch {
  end: number;
  /** When its oldest data came in. */
  sinceUs: number;
  /** How many of the host's writes went into it. */
  writes: number;
}

export interface WriteCacheState {
  segments: Segment[];
  sectors: number;
}

function partOf(segment: Segment, sector: number, end: number): Segment {
  const data = slicePayload(segment.data, sector - segment.sector, end - sector);
  return { sector, end, data, sinceUs: segment.sinceUs, writes: segment.writes };
}

export class WriteCache {
  /** When the oldest data came in. NEVER if there is none. */
  oldestUs = NEVER;

  constructor(readonly state: WriteCacheState) {
    this.recount();
  }

  get isEmpty(): boolean {
    return this.state.segments.length === 0;
  }

  /** After segments have gone. */
  recount(): void {
    this.oldestUs = NEVER;
    for (const { sinceUs } of this.state.segments) if (sinceUs < this.oldestUs) this.oldestUs = sinceUs;
  }

  /** The first segment that has a sector of the range. */
  within(sector: number, end: number): Segment | undefined {
    const { segments } = this.state;
    const segment = segments.at(firstEndingAfter(segments, sector));
    return segment && segment.sector < end ? segment : undefined;
  }

  covers(sector: number, end: number): boolean {
    const segment = this.within(sector, end);
    return segment !== undefined && segment.sector <= sector && segment.end >= end;
  }

  patchesIn(sector: number, end: number): Patch[] {
    const { segments } = this.state;
    const patches: Patch[] = [];
    for (let i = firstEndingAfter(segments, sector); i < segments.length && segments[i].sector < end; i++)
      patches.push(partOf(segments[i], Math.max(sector, segments[i].sector), Math.min(end, segments[i].end)));
    return patches;
  }

  /** Returns how many sectors it held of the range. */
  erase(sector: number, end: number): number {
    const { state } = this;
    const { segments } = state;
    const before = state.sectors;
    for (let i = firstEndingAfter(segments, sector); i < segments.length && segments[i].sector < end;) {
      const old = segments[i];
      const kept: Segment[] = [];
      if (old.sector < sector) kept.push(partOf(old, old.sector, sector));
      if (old.end > end)
        kept.push({ ...partOf(old, end, old.end), writes: kept.length > 0 ? 0 : old.writes });
      state.sectors -= Math.min(end, old.end) - Math.max(sector, old.sector);
      segments.splice(i, 1, ...kept);
      i += kept.length;
    }
    this.recount();
    return before - state.sectors;
  }

  /** Returns how many sectors it replaced, which will now never have to be written. */
  put(atUs: number, sector: number, data: Payload): number {
    const { segments } = this.state;
    const end = sector + sectorsOf(data);
    const old = this.within(sector, end);
    const sinceUs = old ? Math.min(atUs, old.sinceUs) : atUs;
    const replaced = old ? this.erase(sector, end) : 0;
    this.oldestUs = Math.min(this.oldestUs, sinceUs);
    const index = firstEndingAfter(segments, sector);
    segments.splice(index, 0, { sector, end, data: data.slice(), sinceUs, writes: 1 });
    this.state.sectors += end - sector;
    this.joinToNext(index);
    if (index > 0) this.joinToNext(index - 1);
    return replaced;
  }

  private joinToNext(index: number): void {
    const { segments } = this.state;
    const [first, second] = [segments[index], segments.at(index + 1)];
    if (second?.sector !== first.end) return;
    for (const run of second.data) first.data.push(run);
    first.end = second.end;
    first.sinceUs = Math.min(first.sinceUs, second.sinceUs);
    first.writes += second.writes;
    segments.splice(index + 1, 1);
  }

  /** Its first sectors are on the platter now. */
  dropFront(segment: Segment, sectors: number): void {
    const { state } = this;
    if (segment.sector + sectors === segment.end) {
      state.segments.splice(firstEndingAfter(state.segments, segment.sector), 1);
      state.sectors -= sectors;
      if (segment.sinceUs === this.oldestUs) this.recount();
      return;
    }
    segment.writes = Math.ceil(segment.writes * (1 - sectors / (segment.end - segment.sector)));
    this.erase(segment.sector, segment.sector + sectors);
  }
}
