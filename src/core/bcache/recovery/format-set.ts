// A new cache set with one backing device: what make-bcache and the first registration leave behind.

import { assert } from '../../base/errors.ts';
import { randomBytes, type Random } from '../../base/random.ts';
import type { BlockDevice } from '../../media/block-device.ts';
import { byteRun } from '../../media/payload.ts';
import { NO_BUCKET } from '../alloc/free-lists.ts';
import { CacheSet, createCacheSetState, type CacheEnvironment } from '../cache-set.ts';
import { createCachedDeviceState } from '../cached-device.ts';
import { KeyKind, MAX_POSITION } from '../format/bkey.ts';
import { layoutOf, type CacheGeometry } from '../format/layout.ts';
import {
  encodeCacheSuperblock,
  SUPERBLOCK_SECTOR,
  SUPERBLOCK_SECTORS,
  type BackingSuperblock,
} from '../format/superblock.ts';
import { encodeUuidTable } from '../format/uuid-table.ts';
import { writeBackingSuperblock } from '../request/backing.ts';
import type { BcacheState } from '../state.ts';

function randomUuid(random: Random): Uint8Array {
  const uuid = randomBytes(random, 16);
  uuid[6] = (uuid[6] & 0x0f) | 0x40; // version 4
  uuid[8] = (uuid[8] & 0x3f) | 0x80;
  return uuid;
}

function writeUuidTable({ context, journal }: CacheSet, uuids: Uint8Array[]): void {
  const { freeLists, buckets, layout, io } = context;
  const bucket = freeLists.take('btree');
  assert(bucket !== NO_BUCKET, 'a new cache has free buckets');
  const cacheSector = bucket * layout.bucketSectors;
  io.waitUntil(io.writeMetadata(cacheSector, layout.metaSectors, encodeUuidTable(uuids)));
  const gen = buckets.state.gen[bucket];
  journal.state.anchors.uuidTable = {
    end: 0,
    sectors: layout.metaSectors,
    kind: KeyKind.Clean,
    cacheSector,
    gen,
  };
}

export function formatSet(
  environment: CacheEnvironment,
  geometry: CacheGeometry,
  disk: BlockDevice,
): BcacheState {
  const { world, settings, device } = environment;
  const setUuid = randomUuid(world.random);
  const superblock = {
    uuid: randomUuid(world.random),
    setUuid,
    layout: layoutOf(geometry),
    policy: settings.cache_replacement_policy,
  };
  const backing: BackingSuperblock = {
    uuid: randomUuid(world.random),
    setUuid,
    blockSectors: geometry.blockSectors,
    mode: settings.cache_mode,
    state: 'clean',
  };

  const set = new CacheSet(createCacheSetState(superblock), environment);
  const { io, buckets } = set.context;
  io.begin(world.clock.nowUs);
  set.markUnindexed();
  set.allocator.fillFirstReserves();
  set.allocator.writePrioChain();
  writeUuidTable(set, [backing.uuid]);
  set.journal.state.anchors.root = set.btree.nodes.create(0, [], MAX_POSITION).key;
  io.waitUntil(set.journal.write('metadata'));
  // So that the first request finds every reserve full.
  set.allocator.fillFirstReserves();
  while (set.allocator.cycleNow());
  buckets.countAvailable();
  device.write(io.timeUs, SUPERBLOCK_SECTOR, [
    byteRun(encodeCacheSuperblock(superblock), SUPERBLOCK_SECTORS),
  ]);
  writeBackingSuperblock(disk, backing, io.timeUs);
  return { set: set.state, device: createCachedDeviceState(backing, 0) };
}
