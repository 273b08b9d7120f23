// A drive's read cache, and its read-ahead. Both decide only how long a read takes. The data always comes from
// where its latest copy is, so they cannot be out of date.
//
// The cache remembers the latest ranges that were read. Read-ahead means that a head with nothing else to do goes
// on reading where the last read ended, in case the host wants that next.

import { SECTOR_BYTES } from '../../base/units.ts';
import type { Payload } from '../../media/payload.ts';
import type { DiskSettings } from '../settings.ts';
import type { Medium } from './medium.ts';

const MOST_RANGES = 64;

export interface ReadCacheState {
  /** Least recently used first. */
  ranges: { sector: number; end: number }[];
  sectors: number;
  /** Where the last read ended, and until when it kept the head. */
  ahead: { sector: number; sinceUs: number };
}

export function createReadCacheState(): ReadCacheState {
  return { ranges: [], sectors: 0, ahead: { sector: -1, sinceUs: -1 } };
}

export class ReadCache {
  constructor(
    private readonly state: ReadCacheState,
    private readonly medium: Medium,
    private readonly settings: DiskSettings,
  ) {}

  /** A hit makes its range the most recently used. */
  lookUp(sector: number, end: number): boolean {
    const { ranges } = this.state;
    const index = ranges.findLastIndex((range) => range.sector <= sector && range.end >= end);
    if (index >= 0) ranges.push(...ranges.splice(index, 1));
    return index >= 0;
  }

  private keep(sector: number, end: number): void {
    const { state } = this;
    const { ranges } = state;
    const last = ranges.at(-1);
    if (last?.end === sector) last.end = end;
    else ranges.push({ sector, end });
    state.sectors += end - sector;
    const capacity = this.settings.read_cache_size / SECTOR_BYTES;
    while (state.sectors > capacity || ranges.length > MOST_RANGES) {
      const [oldest] = ranges;
      const held = oldest.end - oldest.sector;
      const dropped = ranges.length > MOST_RANGES ? held : Math.min(held, state.sectors - capacity);
      oldest.sector += dropped;
      state.sectors -= dropped;
      if (dropped === held) ranges.shift();
    }
  }

  /** Whether the head has been reading towards this sector since the last read. */
  isAhead(atUs: number, sector: number): boolean {
    const { ahead } = this.state;
    const { busyUntilUs } = this.medium.platter.head.state;
    const gap = sector - ahead.sector;
    return (
      ahead.sinceUs === busyUntilUs &&
      atUs > busyUntilUs &&
      gap >= 0 &&
      gap * SECTOR_BYTES < this.settings.read_ahead
    );
  }

  /** Reads from the platter, and returns when the data is there. */
  read(atUs: number, sector: number, end: number, into: Payload): number {
    const { medium, settings } = this;
    const doneUs = this.isAhead(atUs, sector)
      ? this.readAhead(atUs, sector, end, into)
      : medium.serveRead(atUs, sector, end - sector, into);
    if (settings.read_cache_size > 0) this.keep(sector, end);
    if (settings.read_ahead > 0)
      this.state.ahead = { sector: end, sinceUs: medium.platter.head.state.busyUntilUs };
    return doneUs;
  }

  /** The head began when it finished the last read. It is never more than `read_ahead` in front of the host. */
  private readAhead(atUs: number, sector: number, end: number, into: Payload): number {
    const { medium } = this;
    const { sector: from, sinceUs } = this.state.ahead;
    const gapUs = sector > from ? medium.serveRead(sinceUs, from, sector - from, []) : sinceUs;
    const readUs = medium.serveRead(gapUs, sector, end - sector, into);
    const leadUs = ((readUs - sinceUs) * this.settings.read_ahead) / SECTOR_BYTES / (end - from);
    const headUs = Math.max(readUs, atUs + (readUs - sinceUs) - leadUs);
    medium.platter.head.restUntil(headUs);
    return Math.max(atUs, headUs);
  }
}
