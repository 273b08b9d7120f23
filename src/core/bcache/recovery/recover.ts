// Registration of an existing cache set, from its images alone. There is no clean-shutdown mark, so it is
// always a recovery: find the journal, load the priorities, walk the btree, replay.

import { visitExtents } from '../../base/extent-map.ts';
import type { BlockDevice } from '../../media/block-device.ts';
import { ImageError } from '../../media/image-error.ts';
import { FRESH_PRIO } from '../../policy/replacement.ts';
import { markOfData, METADATA_PRIO } from '../alloc/buckets.ts';
import { bucketOfTag, buildNode, genOfTag, kindOfTag } from '../btree/node.ts';
import { CacheSet, createCacheSetState, type CacheEnvironment } from '../cache-set.ts';
import { CachedDevice, createCachedDeviceState } from '../cached-device.ts';
import { pointsToBucket, startOf, type BKey } from '../format/bkey.ts';
import { readNodeLog } from '../format/bset.ts';
import { bucketOf } from '../format/layout.ts';
import { readPrioChain } from '../format/prio-set.ts';
import { readBackingSuperblock, readCacheSuperblock, SUPERBLOCK_SECTOR } from '../format/superblock.ts';
import { findUuidSlot } from '../format/uuid-table.ts';
import { markNode } from '../gc/marking.ts';
import type { BcacheState } from '../state.ts';
import { findJournal, type FoundEntry } from './find-journal.ts';

/** A pointer that is not stale sets its bucket's generation, because the table on disk may be behind. */
function adoptPointer(
  { context: { buckets } }: CacheSet,
  bucket: number,
  gen: number,
  isNode: boolean,
): void {
  const { state } = buckets;
  if (buckets.isStale(bucket, gen)) return;
  state.gen[bucket] = gen;
  if (isNode) state.prio[bucket] = METADATA_PRIO;
  else if (state.prio[bucket] === METADATA_PRIO) state.prio[bucket] = FRESH_PRIO;
}

function loadNode(set: CacheSet, key: BKey, level: number): void {
  const { layout, magics, io, buckets } = set.context;
  const { seq, bsets, blocks } = readNodeLog(io.device, layout, magics, key);
  const node = buildNode({ key, seq, level, writtenBlocks: blocks, liveBytes: 0 }, bsets, layout);
  set.state.nodes.byBucket.set(node.bucket, node);
  if (node.kind === 'leaf') {
    visitExtents(node.keys, 0, Infinity, (_start, _end, _shift, tag) => {
      if (pointsToBucket(kindOfTag(tag))) adoptPointer(set, bucketOfTag(tag), genOfTag(tag), false);
    });
    return;
  }
  // Freeing keys sort first, and the generations that they carry kill the keys of freed children.
  const all = node.children;
  for (const child of all) adoptPointer(set, bucketOf(layout, child.cacheSector), child.gen, true);
  const isLive = (child: BKey): boolean =>
    child.end > 0 && !buckets.isStale(bucketOf(layout, child.cacheSector), child.gen);
  node.children = all.filter(isLive);
  node.dead = all.filter((child) => !isLive(child));
  for (const child of node.children) loadNode(set, child, level - 1);
}

/** Rebuilds marks and counts, as a GC that rewrites nothing would. */
function markAll(set: CacheSet, journalKeys: BKey[]): void {
  const { layout, buckets } = set.context;
  buckets.clearMarks();
  for (const node of set.state.nodes.byBucket.values()) {
    markNode(set.context, node);
    if (node.kind === 'leaf')
      visitExtents(node.keys, 0, Infinity, (start, end, _shift, tag) =>
        set.btree.account(start, end, tag, 1),
      );
  }
  for (const key of journalKeys)
    buckets.markPointer(bucketOf(layout, key.cacheSector), key.gen, key.sectors, markOfData(key.kind));
  set.markUnindexed();
  buckets.countAvailable();
}

/** Replay cannot wait for background work, so it turns the allocator's cycle itself. */
function makeRoomNow({ btree, allocator, context }: CacheSet, key: BKey): void {
  while (!btree.makeRoom(startOf(key), key.end)) {
    if (!allocator.cycleNow()) {
      throw new ImageError(
        'Journal',
        context.layout.firstBucket * context.layout.bucketSectors,
        'there is no free bucket to replay it into',
      );
    }
  }
}

function replay(set: CacheSet, entries: FoundEntry[]): void {
  const { journal, btree } = set;
  const { state } = journal;
  const newest = entries[entries.length - 1];
  Object.assign(state, { seq: newest.seq + 1, slot: newest.slot, replaying: true });
  for (const { seq, slot } of entries) {
    state.firstSeq[slot] ||= seq;
    state.newestSeq[slot] = seq;
    journal.pin(seq);
  }
  for (const { seq, keys } of entries) {
    for (const key of keys) {
      makeRoomNow(set, key);
      btree.insert(key, seq);
    }
    journal.unpin(seq);
  }
  state.replaying = false;
  // If the replay took the spare bucket, give it back before the next cut can need it.
  if (state.blocksLeft > 0 && journal.distanceToOldest() < 2) {
    while (journal.distanceToOldest() < 2) journal.releaseOldest();
    journal.write('metadata');
  }
  journal.reclaim();
}

export function recover(environment: CacheEnvironment, disk: BlockDevice): BcacheState {
  const { world, device } = environment;
  const set = new CacheSet(createCacheSetState(readCacheSuperblock(device)), environment);
  const { layout, magics, io, buckets } = set.context;
  io.begin(world.clock.nowUs);

  const entries = findJournal(device, layout, magics);
  const { anchors } = entries[entries.length - 1];
  set.state.journal.anchors = anchors;

  const table = readPrioChain(device, layout, magics, anchors.firstPrioBucket);
  buckets.state.gen.set(table.gen);
  buckets.state.prio.set(table.prio);
  Object.assign(set.state.allocator, { prioChain: table.chain, prioSeq: table.seq });

  adoptPointer(set, bucketOf(layout, anchors.root.cacheSector), anchors.root.gen, true);
  loadNode(set, anchors.root, anchors.rootLevel);
  const keys = entries.flatMap((entry) => entry.keys);
  const dataKeys = keys.filter((key) => pointsToBucket(key.kind));
  for (const key of dataKeys) adoptPointer(set, bucketOf(layout, key.cacheSector), key.gen, false);
  markAll(set, dataKeys);
  set.allocator.fillFirstReserves();
  replay(set, entries);

  const superblock = readBackingSuperblock(disk);
  const inode = findUuidSlot(device, anchors.uuidTable, superblock.uuid);
  if (inode < 0)
    throw new ImageError('Backing superblock', SUPERBLOCK_SECTOR, 'the cache does not know this device');
  const cached = new CachedDevice(createCachedDeviceState(superblock, inode), set, disk);
  if (cached.dirtySectors > 0) cached.backing.setState('dirty', io.timeUs);
  if (superblock.state === 'dirty') cached.writeback.start(io.timeUs);
  world.emit?.({
    type: 'recovered',
    nodes: set.state.nodes.byBucket.size,
    entries: entries.length,
    keys: keys.length,
  });
  return { set: set.state, device: cached.state };
}
