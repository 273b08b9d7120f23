// Belady's optimum: the most read hits that any cache of this size could have, if it knew the future.
//
// It needs no look ahead. A hit takes a sector of cache from that data's last use until now. Taking such spans
// in the order of their ends, and giving each the room that came free last before its start, is optimal.
//
// That is exact for sectors, and for requests that are all alike. For mixed sizes the count of requests is an
// upper bound: as many of the smallest reads as those sectors would cover.

import {
  createExtentMap,
  eraseExtents,
  putExtent,
  visitExtents,
  type ExtentMap,
} from '../base/extent-map.ts';
import type { Io } from '../workload/workload.ts';

export class Belady {
  reads = 0;
  private hitSectors = 0;
  /** For each volume. The tag is the time of the last use. */
  private readonly lastUse: ExtentMap[] = [];
  /** So many sectors of cache are free from each of these times on. In order. */
  private readonly freeFrom = [0];
  private readonly freeSectors: number[];
  /** By size, the reads whose data had all been seen before. */
  private readonly possible = new Map<number, number>();
  private now = 0;

  /** A warm cache may hold anything at the start. */
  constructor(
    cacheSectors: number,
    private readonly isWarm: boolean = false,
  ) {
    this.freeSectors = [cacheSectors];
  }

  /** Returns how many of the sectors could be kept since then. */
  private keep(since: number, sectors: number): number {
    const { freeFrom, freeSectors } = this;
    let end = 0;
    for (let high = freeFrom.length; end < high;) {
      const middle = (end + high) >> 1;
      if (freeFrom[middle] <= since) end = middle + 1;
      else high = middle;
    }
    let [first, kept] = [end, 0];
    while (first > 0 && kept + freeSectors[first - 1] <= sectors) kept += freeSectors[--first];
    if (first > 0) [freeSectors[first - 1], kept] = [freeSectors[first - 1] - (sectors - kept), sectors];
    for (const list of [freeFrom, freeSectors]) list.splice(first, end - first);
    return kept;
  }

  add(
    { operation, volume, sector, sectors }: Pick<Io, 'operation' | 'volume' | 'sector' | 'sectors'>,
    isCounted: boolean = true,
  ): void {
    if (sectors === 0) return;
    const map = (this.lastUse[volume] ??= createExtentMap());
    if (operation === 'discard') return eraseExtents(map, sector, sector + sectors);
    this.now++;
    if (operation === 'read' && isCounted) {
      let [seen, kept] = [0, 0];
      visitExtents(map, sector, sector + sectors, (start, end, _shift, since) => {
        seen += end - start;
        kept += this.keep(since, end - start);
      });
      if (this.isWarm) kept += this.keep(0, sectors - seen);
      if (kept > 0) this.freeSectors[this.freeFrom.push(this.now) - 1] = kept;
      if (this.isWarm || seen === sectors) this.possible.set(sectors, (this.possible.get(sectors) ?? 0) + 1);
      this.hitSectors += kept;
      this.reads++;
    }
    putExtent(map, sector, sector + sectors, 0, this.now);
  }

  get hits(): number {
    let [hits, left] = [0, this.hitSectors];
    for (const [sectors, reads] of [...this.possible].sort(([a], [b]) => a - b)) {
      const covered = Math.min(reads, Math.floor(left / sectors));
      [hits, left] = [hits + covered, left - covered * sectors];
    }
    return hits;
  }
}
