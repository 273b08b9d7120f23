// What the cache holds of each band of one disk. It is found by walking the index when a policy asks, so it
// costs nothing otherwise, and cannot be out of date.

import type { CachedBlock } from '../../base/policy-api.d.ts';
import type { CacheSet } from '../cache-set.ts';
import { BLOCK_SECTORS, type DiskMap } from '../policy/disk-map.ts';
import { visitCached } from '../policy/facts.ts';
import { Use, useOf } from '../policy/usage.ts';

export type Amounts = Record<'dirtyBlocks' | 'cachedBlocks', Float64Array> & { dirtyBands: number[] };
export type Uses = Record<'dirtySince' | 'lastAccess' | 'oldestAccess' | 'hits', Float64Array>;

const columnFor = (set: CacheSet): Float64Array => new Float64Array(set.policyPart.counts.band);

export function amountsOf(set: CacheSet, map: DiskMap): Amounts {
  const [dirtyBlocks, cachedBlocks, dirtyBands] = [columnFor(set), columnFor(set), [] as number[]];
  let [band, bandEnd] = [0, 0];
  visitCached(set, map.backing.start, map.backing.end, ({ start, end, isDirty }) => {
    for (let from = start; from < end; from = bandEnd) {
      if (from >= bandEnd) bandEnd = map.startOfBand((band = map.bandOf(from)) + 1);
      const blocks = (Math.min(end, bandEnd) - from) / BLOCK_SECTORS;
      cachedBlocks[band] += blocks;
      if (isDirty && dirtyBlocks[band] === 0) dirtyBands.push(band);
      if (isDirty) dirtyBlocks[band] += blocks;
    }
  });
  return { dirtyBlocks, cachedBlocks, dirtyBands };
}

/** A block that lies in several pieces is listed once, and is dirty if any of them is. */
export function blocksIn(set: CacheSet, map: DiskMap, from: number, to: number): CachedBlock[] {
  const { usage } = set.state;
  const found: CachedBlock[] = [];
  visitCached(set, from, to, ({ start, end, bucket, isDirty }) => {
    for (let number = Math.floor(map.blockOf(start)); number < map.blockOf(end); number++) {
      const last = found.at(-1);
      if (last?.number === number) last.isDirty ||= isDirty;
      else
        found.push({
          number,
          band: map.bandOf(map.positionOf(number)),
          bucket,
          isDirty,
          lastAccess: useOf(usage, number, Use.LastAccess),
          hits: useOf(usage, number, Use.Hits),
        });
    }
  });
  return found;
}

export function usesOf(set: CacheSet, map: DiskMap, { cachedBlocks }: Amounts): Uses {
  const [dirtySince, lastAccess, oldestAccess, hits] = Array.from({ length: 4 }, () => columnFor(set));
  for (let band = map.drive.firstBand; band < map.drive.endBand; band++) {
    if (cachedBlocks[band] === 0) continue;
    let [oldest, dirtied] = [Infinity, Infinity];
    for (const block of blocksIn(set, map, map.startOfBand(band), map.startOfBand(band + 1))) {
      hits[band] += block.hits;
      lastAccess[band] = Math.max(lastAccess[band], block.lastAccess);
      oldest = Math.min(oldest, block.lastAccess);
      if (block.isDirty) dirtied = Math.min(dirtied, useOf(set.state.usage, block.number, Use.DirtySince));
    }
    oldestAccess[band] = oldest;
    if (dirtied < Infinity) dirtySince[band] = dirtied;
  }
  return { dirtySince, lastAccess, oldestAccess, hits };
}

export function stagedBlocksOf(set: CacheSet, { drive }: DiskMap): Float64Array {
  const staged = columnFor(set);
  for (let band = 0; band < drive.endBand - drive.firstBand; band++)
    if (drive.disk.roleOf(band) === 'data')
      staged[drive.firstBand + band] = drive.disk.usageOf(band).cached / BLOCK_SECTORS;
  return staged;
}
