// A new cache: what make-bcache writes, and what the first registration adds.

import type { BlockDevice } from '../../media/block-device.ts';
import { byteRun } from '../../media/payload.ts';
import type { CacheSet } from '../cache-set.ts';
import { writeBackingSuperblock } from '../device/backing.ts';
import type { BcacheWorld } from '../events.ts';
import { MAX_POSITION } from '../format/bkey.ts';
import type { CacheGeometry } from '../format/layout.ts';
import {
  encodeCacheSuperblock,
  newBackingSuperblock,
  newCacheSuperblock,
  SUPERBLOCK_SECTOR,
  SUPERBLOCK_SECTORS,
} from '../format/superblock.ts';
import { randomUuid } from '../format/uuid-table.ts';
import type { BcacheSettings } from '../settings.ts';

export function makeBcache(
  world: BcacheWorld,
  settings: BcacheSettings,
  geometry: CacheGeometry,
  cache: BlockDevice,
  disks: BlockDevice[],
): void {
  const { random, clock } = world;
  const setUuid = randomUuid(random);
  const superblock = {
    ...newCacheSuperblock(randomUuid(random), setUuid, geometry),
    policy: settings.cache_replacement_policy,
    discard: settings.discard,
  };
  cache.write(clock.nowUs, SUPERBLOCK_SECTOR, [
    byteRun(encodeCacheSuperblock(superblock), SUPERBLOCK_SECTORS),
  ]);
  for (const disk of disks) {
    writeBackingSuperblock(
      disk,
      newBackingSuperblock(randomUuid(random), setUuid, geometry.blockSectors, settings.cache_mode),
      clock.nowUs,
    );
  }
}

/** Writes a priority table, an empty uuid table, an empty root and the first journal entry. */
export function startAfresh(set: CacheSet): void {
  const { io, buckets } = set.context;
  set.markUnindexed();
  set.allocator.fillFirstReserves();
  set.allocator.writePrioChain();
  set.state.journal.anchors.root = set.btree.nodes.create(0, [], MAX_POSITION).key;
  set.writeUuidTable([]);
  set.allocator.fillFirstReserves();
  buckets.countAvailable();
  set.state.superblock.isFormatted = true;
  io.waitUntil(set.writeSuperblock());
}
