// Making transactions safe. Mostly that takes a journal entry. When a journal is half full, a checkpoint copies the
// dirty btree nodes to new places, and one entry with the new roots then frees the journal and the old nodes.

import { SECTOR_BYTES } from '../../base/units.ts';
import { byteRun } from '../../media/payload.ts';
import { append, chooseMembers, closeBucket, freeBuckets, leftIn, openBucket } from '../alloc/allocator.ts';
import { addSectors, allocOf, bucketOfKey, changeAlloc, keysOfMember, settle } from '../alloc/buckets.ts';
import { btreeBuckets, MOST_TREE_GROWTH, treeReplicas } from '../alloc/capacity.ts';
import { nodesOf, type Node } from '../btree/btree.ts';
import { encodeNode, keyOfNode } from '../btree/node-format.ts';
import type { PoolJournalReason } from '../events.ts';
import { TREES, type Key, type Pointer, type TreeName } from '../format/keys.ts';
import { Point, type Member } from '../member.ts';
import { PoolFailure, type Pool } from '../pool.ts';
import { noteTime } from '../record.ts';
import { emptyOpenEntry, journalShare, MOST_UPDATE_BYTES, writeEntry } from './ring.ts';

/** The entry that emptied them has just been written, so now they can be used again. */
function discardEmptied(pool: Pool): void {
  const { timeUs } = pool;
  for (const member of pool.members.filter((each) => !each.hasFailed)) {
    for (const bucket of keysOfMember(pool.trees['need-discard'], member.index).map(bucketOfKey)) {
      pool.discard(member, bucket);
      pool.progress = timeUs;
      changeAlloc(pool, allocOf(pool, member.index, bucket), { type: 'free' });
    }
  }
}

function writeNode(pool: Pool, bytes: Uint8Array, replicas: number): Pointer[] {
  const { settings } = pool;
  const fits = (member: Member): boolean => leftIn(member, Point.Btree) >= bytes.length / SECTOR_BYTES;
  const possible = pool.working.filter((member) => fits(member) || freeBuckets(member) > 0);
  const isWithinReserve = (member: Member): boolean => {
    const { counts, claimed, stream, superblock } = member.state;
    const held = counts.btree + claimed.filter((bucket) => stream[bucket] === Point.Btree).length;
    return fits(member) || held < btreeBuckets(superblock, settings);
  };
  const choose = (candidates: Member[], count: number): Member[] =>
    chooseMembers(pool, candidates, count, settings.metadata_target, Point.Btree);
  const wanted = choose(possible.filter(isWithinReserve), replicas);
  const homes = wanted.length > 0 ? wanted : choose(possible, 1);
  if (homes.length === 0) throw new PoolFailure('no working member is left that can take a btree node');
  return pool.inParallel(homes, (member) => {
    if (!fits(member)) {
      closeBucket(pool, member, Point.Btree);
      openBucket(pool, member, Point.Btree);
    }
    return append(pool, member, Point.Btree, [byteRun(bytes)], 'btree');
  });
}

/** Whether the btree buckets would hold too many dead nodes if only the dirty ones were written. */
function isSparse(pool: Pool): boolean {
  let [held, live, dirty] = [0, 0, 0];
  for (const member of pool.members) {
    held += member.state.counts.btree * member.bucketSectors - leftIn(member, Point.Btree);
    live += member.state.sectors.btree;
  }
  for (const tree of TREES)
    for (const node of nodesOf<Key>(pool.state.trees[tree].root))
      if (node.isDirty) for (const { length } of node.copies) dirty += length;
  return held + dirty > MOST_TREE_GROWTH * live;
}

/** With `isWhole` every node is written, which leaves none on a member that has failed or is leaving. */
export function checkpoint(pool: Pool, isWhole: boolean = isSparse(pool)): void {
  const { trees, journal } = pool.state;
  const [startUs, replicas] = [pool.timeUs, Math.max(1, treeReplicas(pool))];
  const account = (copies: readonly Pointer[], sign: number): void =>
    copies.forEach((pointer) => addSectors(pool, pointer, sign * pointer.length, true));
  const dirtyOf = (tree: TreeName, node: Node<Key>): { tree: TreeName; node: Node<Key> }[] =>
    isWhole || node.isDirty
      ? [...node.children.flatMap((child) => dirtyOf(tree, child)), { tree, node }]
      : [];
  const dirty = TREES.flatMap((tree) => dirtyOf(tree, trees[tree].root));
  for (const member of isWhole ? pool.members : []) closeBucket(pool, member, Point.Btree);
  pool.inParallel(dirty, ({ tree, node }) => {
    account(node.copies, -1);
    node.copies = writeNode(pool, encodeNode(tree, node), replicas);
    node.isDirty = false;
    if (node.isNewHalf) noteTime(pool.record, 'split', pool.timeUs - startUs);
    node.isNewHalf &&= false;
    account(node.copies, 1);
  });
  for (const tree of TREES) account(trees[tree].released.splice(0), -1);
  journal.roots = TREES.map((tree) => keyOfNode(trees[tree].root));
  const splitsUs = journal.splitsUs.splice(0);
  // The nodes hold all the updates so far. What writing them did to the buckets goes in the entry, beside the roots.
  emptyOpenEntry(pool);
  settle(pool);
  writeEntry(pool, 'checkpoint');
  for (const splitUs of splitsUs) noteTime(pool.record, 'splitWait', pool.timeUs - splitUs);
  noteTime(pool.record, 'checkpoint', pool.timeUs - startUs);
  pool.world.emit?.({ type: 'checkpoint', nodes: dirty.length, isWhole });
  discardEmptied(pool);
}

/** Only between transactions. */
export function commit(pool: Pool, reason: PoolJournalReason): void {
  if (pool.working.some((member) => journalShare(pool, member) > 0.5)) return checkpoint(pool);
  writeEntry(pool, reason);
  discardEmptied(pool);
}

/** After each transaction. No one waits for it. */
export function commitIfFull(pool: Pool): void {
  const { progress } = pool;
  if (pool.state.journal.bytes > MOST_UPDATE_BYTES * 0.9) commit(pool, 'full');
  pool.progress = progress;
}
