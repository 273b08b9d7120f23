// A run's room: how much data, live and dead, its bands can hold before they must be cleaned. More room means
// less copying under any policy, so policies can be compared only where it is equal.

import { SECTOR_BYTES } from '../base/units.ts';
import { LogDisk } from '../disk/layers/log/log-disk.ts';
import { dataBuckets } from '../pool/alloc/capacity.ts';
import { BLOCK_BYTES } from '../shingledfs/format/layout.ts';
import { BandStore } from '../shingledfs/store/band-store.ts';
import type { Stack } from './stack.ts';

/** Null if nothing in the stack is written as a log. */
export function roomBytesOf({ disks, files, pool }: Stack): number | null {
  const store = files?.fs.parts.store;
  if (store instanceof BandStore) return store.roomBlocks * BLOCK_BYTES;
  // Each member of a pool keeps its last bucket for copygc.
  const sectors = pool
    ? pool.pool.working.map(
        ({ state, bucketSectors }) => (dataBuckets(state.superblock, pool.pool.settings) - 1) * bucketSectors,
      )
    : disks.flatMap((disk) => (disk instanceof LogDisk ? disk.roomSectors : []));
  return sectors.length > 0 ? sectors.reduce((a, b) => a + b) * SECTOR_BYTES : null;
}
