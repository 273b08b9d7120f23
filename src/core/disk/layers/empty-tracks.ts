// A zone starts empty, so a host-aware drive knows which tracks hold nothing. It need not write those again.
// It rewrites a band in runs: each starts at some new data, and ends where the tracks that it destroys are empty.

import type { SectorRange } from '../disk.ts';
import type { Platter } from '../drive/platter.ts';

/** The end of the run that reaches at least to `leastEnd`. `changed` are the ranges with new data, in order. */
export function endOfRun(platter: Platter, leastEnd: number, changed: SectorRange[]): number {
  const { geometry, store } = platter;
  const band = geometry.bandOf(leastEnd - 1);
  const reach = platter.overlapOf(band) * geometry.trackSectors(band);
  for (let end = leastEnd; ;) {
    const limit = Math.min(geometry.bandStart(band + 1), end + reach);
    let last = Math.max(end, changed.findLast(([start]) => start < limit)?.[1] ?? 0);
    store.visit(end, limit - end, (sector, run) => (last = Math.max(last, sector + run.sectors)));
    if (last === end) return end;
    end = last;
  }
}
