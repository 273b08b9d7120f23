// What bcache's hooks are told. Each fact is worked out only if it is asked for.

import type * as Api from '../../base/policy-api.d.ts';
import { NO_BUCKET } from '../alloc/free-lists.ts';
import { bucketOfTag, kindOfTag } from '../btree/node.ts';
import type { CacheSet } from '../cache-set.ts';
import { KeyKind } from '../format/bkey.ts';
import { BLOCK_SECTORS, type DiskMap } from './disk-map.ts';

/** A range of positions that one bucket holds. */
export interface Piece {
  start: number;
  end: number;
  bucket: number;
  isDirty: boolean;
}

export function visitCached(
  { btree }: CacheSet,
  from: number,
  to: number,
  visit: (piece: Piece) => void,
): void {
  btree.visit(from, to, (start, end, _shift, tag) => {
    if (btree.nodes.isLive(tag))
      visit({ start, end, bucket: bucketOfTag(tag), isDirty: kindOfTag(tag) === KeyKind.Dirty });
  });
}

/** What a garbage collection would find in use, if it ran now. */
export function heldPercentOf({ state, context: { layout, buckets } }: CacheSet): number {
  const uuidTable = 1;
  let held = layout.firstBucket + layout.journalBuckets + layout.prioBuckets + uuidTable;
  held += state.nodes.byBucket.size + buckets.dirtyBuckets;
  for (const list of Object.values(state.freeLists.lists)) held += list.length;
  for (const { bucket } of state.cacheData.open)
    if (bucket !== NO_BUCKET && buckets.state.dirtySectors[bucket] === 0) held++;
  return (100 * held) / layout.buckets;
}

export class CacheFacts implements Api.CacheFacts {
  constructor(
    protected readonly set: CacheSet,
    protected readonly map: DiskMap,
  ) {}

  get volume(): number {
    return this.map.drive.volume;
  }

  get now(): number {
    return this.set.state.usage?.now ?? 0;
  }

  get cacheBlocks(): number {
    const { buckets, bucketSectors } = this.set.context.layout;
    return (buckets * bucketSectors) / BLOCK_SECTORS;
  }

  get blocksPerBand(): number {
    return this.map.blocksPerBand;
  }

  get heldPercent(): number {
    return heldPercentOf(this.set);
  }

  get inUsePercent(): number {
    return this.set.context.buckets.inUsePercent;
  }

  get cutoffPercent(): number {
    return this.set.context.settings.cutoff_writeback;
  }

  get driveCacheBlocks(): number {
    return (this.map.drive.disk.cacheRoom()?.sectors ?? 0) / BLOCK_SECTORS;
  }

  get driveFreeBlocks(): number {
    return Math.floor((this.map.drive.disk.cacheRoom()?.freeSectors ?? 0) / BLOCK_SECTORS);
  }

  get driveFreeWrites(): number {
    return this.map.drive.disk.cacheRoom()?.freeEntries ?? 0;
  }
}

/** The same, about a range of positions. */
export class RangeFacts extends CacheFacts implements Api.Address {
  constructor(
    set: CacheSet,
    map: DiskMap,
    readonly start: number,
    readonly end: number,
  ) {
    super(set, map);
  }

  get block(): number {
    return Math.floor(this.map.blockOf(this.start));
  }

  get blocks(): number {
    return this.map.blocksIn(this.start, this.end);
  }

  get band(): number {
    return this.map.bandOf(this.start);
  }
}
