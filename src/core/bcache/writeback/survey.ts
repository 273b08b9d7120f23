// What the cache holds of each band of one disk. It is found by walking the index when a policy first asks, so it
// costs nothing otherwise. From then on the bands that change are noted, and only those are walked again.
// It is not state: a rewind or a power cut builds a new survey.

import type { PagedArray } from '../../base/paged-array.ts';
import type { CachedBlock } from '../../base/policy-api.d.ts';
import type { CacheSet } from '../cache-set.ts';
import { BLOCK_SECTORS, type DiskMap } from '../policy/disk-map.ts';
import { visitCached } from '../policy/facts.ts';
import { Use, useOf } from '../policy/usage.ts';

export type Amounts = Record<'dirtyBlocks' | 'cachedBlocks', Float64Array> & { dirtyBands: number[] };
export type Uses = Record<'dirtySince' | 'lastAccess' | 'oldestAccess' | 'hits', Float64Array>;

const columnFor = (set: CacheSet): Float64Array => new Float64Array(set.policyPart.counts.band);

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

export function stagedBlocksOf(set: CacheSet, { drive }: DiskMap): Float64Array {
  const staged = columnFor(set);
  for (let band = 0; band < drive.endBand - drive.firstBand; band++)
    if (drive.disk.roleOf(band) === 'data')
      staged[drive.firstBand + band] = drive.disk.usageOf(band).cached / BLOCK_SECTORS;
  return staged;
}

/** Where a number is, or would go, in a sorted list. */
function placeIn(sorted: number[], number: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (sorted[middle] >= number) high = middle;
    else low = middle + 1;
  }
  return low;
}

interface Findings {
  /** They hold only while the disk has this place in the index, and the blocks' use is in this record. */
  start: number;
  record: PagedArray | undefined;
  amounts: Amounts;
  uses?: Uses;
  /** The bands whose amounts, and whose uses, are out of date. */
  staleAmounts: Set<number>;
  staleUses: Set<number>;
  /** The bands that each bucket has held data of. Reusing a bucket empties it without touching the index. */
  bandsIn: Map<number, Set<number>>;
}

/** What it returns is its own, and is good only until the cache next changes. */
export class Survey {
  private found: Findings | null = null;

  constructor(
    private readonly set: CacheSet,
    private readonly map: DiskMap,
  ) {}

  /** The keys in a range of positions, or the use of its blocks, have changed. */
  noteChange(from: number, to: number): void {
    const { found, map } = this;
    if (!found) return;
    const [start, end] = [Math.max(from, map.backing.start), Math.min(to, map.backing.end)];
    if (start < end) map.forEachBand(start, end, (band) => found.staleAmounts.add(band));
  }

  private noteReuse(bucket: number): void {
    const { found } = this;
    for (const band of found?.bandsIn.get(bucket) ?? []) found?.staleAmounts.add(band);
    found?.bandsIn.delete(bucket);
  }

  get amounts(): Amounts {
    return this.refresh().amounts;
  }

  get uses(): Uses {
    const { set } = this;
    const found = this.refresh();
    const uses = (found.uses ??= {
      dirtySince: columnFor(set),
      lastAccess: columnFor(set),
      oldestAccess: columnFor(set),
      hits: columnFor(set),
    });
    for (const band of found.staleUses) this.sumUses(uses, band);
    found.staleUses.clear();
    return uses;
  }

  private refresh(): Findings {
    const { set, map, found } = this;
    if (found?.start !== map.backing.start || found.record !== set.state.usage?.blocks) return this.begin();
    const { dirtyBlocks, cachedBlocks, dirtyBands } = found.amounts;
    for (const band of found.staleAmounts) {
      const wasDirty = dirtyBlocks[band] > 0;
      dirtyBlocks[band] = cachedBlocks[band] = 0;
      this.count(found, map.startOfBand(band), map.startOfBand(band + 1));
      found.staleUses.add(band);
      if (wasDirty && dirtyBlocks[band] === 0) dirtyBands.splice(placeIn(dirtyBands, band), 1);
      if (!wasDirty && dirtyBlocks[band] > 0) dirtyBands.splice(placeIn(dirtyBands, band), 0, band);
    }
    found.staleAmounts.clear();
    return found;
  }

  /** Walks the whole index. */
  private begin(): Findings {
    const { set, map } = this;
    if (!this.found) {
      set.btree.watchers.push((start, end) => this.noteChange(start, end));
      set.context.buckets.watchers.push((bucket) => this.noteReuse(bucket));
    }
    const amounts: Amounts = { dirtyBlocks: columnFor(set), cachedBlocks: columnFor(set), dirtyBands: [] };
    const found: Findings = {
      start: map.backing.start,
      record: set.state.usage?.blocks,
      amounts,
      staleAmounts: new Set(),
      staleUses: new Set(),
      bandsIn: new Map(),
    };
    this.count(found, map.backing.start, map.backing.end);
    for (let band = map.drive.firstBand; band < map.drive.endBand; band++) {
      if (amounts.dirtyBlocks[band] > 0) amounts.dirtyBands.push(band);
      if (amounts.cachedBlocks[band] > 0) found.staleUses.add(band);
    }
    return (this.found = found);
  }

  /** Adds what a range of positions holds to the amounts of its bands. */
  private count({ amounts, bandsIn }: Findings, first: number, last: number): void {
    const { map } = this;
    let [band, bandEnd] = [0, 0];
    visitCached(this.set, first, last, ({ start, end, bucket, isDirty }) => {
      for (let from = start; from < end; from = bandEnd) {
        if (from >= bandEnd) bandEnd = map.startOfBand((band = map.bandOf(from)) + 1);
        const blocks = (Math.min(end, bandEnd) - from) / BLOCK_SECTORS;
        amounts.cachedBlocks[band] += blocks;
        if (isDirty) amounts.dirtyBlocks[band] += blocks;
        if (!bandsIn.get(bucket)?.add(band)) bandsIn.set(bucket, new Set([band]));
      }
    });
  }

  private sumUses(uses: Uses, band: number): void {
    const { set, map } = this;
    let [hits, latest, oldest, dirtied] = [0, 0, Infinity, Infinity];
    for (const block of blocksIn(set, map, map.startOfBand(band), map.startOfBand(band + 1))) {
      hits += block.hits;
      latest = Math.max(latest, block.lastAccess);
      oldest = Math.min(oldest, block.lastAccess);
      if (block.isDirty) dirtied = Math.min(dirtied, useOf(set.state.usage, block.number, Use.DirtySince));
    }
    uses.hits[band] = hits;
    uses.lastAccess[band] = latest;
    uses.oldestAccess[band] = oldest < Infinity ? oldest : 0;
    uses.dirtySince[band] = dirtied < Infinity ? dirtied : 0;
  }
}
