// The sizes that follow from a cache's bucket size, block size and number of buckets, as Linux derives them.

import { clamp, KIB, MIB, SECTOR_BYTES } from '../../base/units.ts';

/** Linux refuses a cache with fewer buckets. The simulator takes fewer, because they are easier to see. */
export const LINUX_MIN_BUCKETS = 513;
export const MIN_BUCKETS = 64;
/** In a run. An image that is only read costs 3 bytes of memory for each bucket, and so may have more. */
export const MAX_BUCKETS = 1 << 22;
export const MAX_READABLE_BUCKETS = 1 << 27;
/** In a run. Linux also formats buckets of fewer blocks. */
export const MIN_BLOCKS_PER_BUCKET = 4;
export const MAX_JOURNAL_BUCKETS = 256;

/** A backing device starts with bcache's 8 KiB header, and its keys count those sectors too. */
export const DATA_OFFSET_SECTORS = 16;

export const PRIO_HEADER_BYTES = 40;
export const PRIO_RECORD_BYTES = 3;

export interface CacheGeometry {
  buckets: number;
  bucketSectors: number;
  blockSectors: number;
}

export interface Layout extends CacheGeometry {
  /** The first bucket that does not hold a part of the superblock. */
  firstBucket: number;
  /** The journal's ring starts at `firstBucket`. */
  journalBuckets: number;
  /** The size of a prio_set and of the uuid table. */
  metaSectors: number;
  nodeSectors: number;
  nodeBlocks: number;
  recordsPerPrioSet: number;
  prioBuckets: number;
}

export function layoutOf({ buckets, bucketSectors, blockSectors }: CacheGeometry): Layout {
  const metaBytes = Math.min(bucketSectors * SECTOR_BYTES, 4 * MIB);
  const nodeSectors = Math.min(metaBytes, Math.max(metaBytes / 4, 256 * KIB)) / SECTOR_BYTES;
  const recordsPerPrioSet = Math.floor((metaBytes - PRIO_HEADER_BYTES) / PRIO_RECORD_BYTES);
  return {
    buckets,
    bucketSectors,
    blockSectors,
    firstBucket: Math.floor(23 / bucketSectors) + 1,
    // Every cache that Linux takes has at least 4; the ring cannot turn with fewer than 3.
    journalBuckets: clamp(Math.floor(buckets / 128), 4, MAX_JOURNAL_BUCKETS),
    metaSectors: metaBytes / SECTOR_BYTES,
    nodeSectors,
    nodeBlocks: nodeSectors / blockSectors,
    recordsPerPrioSet,
    prioBuckets: Math.ceil(buckets / recordsPerPrioSet),
  };
}

export function blocksFor(layout: Layout, bytes: number): number {
  return Math.ceil(bytes / (layout.blockSectors * SECTOR_BYTES));
}

export function bucketOf(layout: Layout, cacheSector: number): number {
  return Math.floor(cacheSector / layout.bucketSectors);
}
