// The btrees' part of a checkpoint: each dirty node appends a bset with what has changed in it.
// Dead bsets stay in their buckets. When they take too much room, all nodes are written afresh, which empties those buckets.

import { MIB, SECTOR_BYTES } from '../../base/units.ts';
import { byteRun } from '../../media/payload.ts';
import { append, chooseMembers, closeBucket, freeBuckets, leftIn, openBucket } from '../alloc/allocator.ts';
import { addSectors } from '../alloc/buckets.ts';
import { btreeBuckets, capacityOf, MOST_TREE_GROWTH, treeReplicas, treeSectors } from '../alloc/capacity.ts';
import { changeWords, replaceKey } from '../btree/key-list.ts';
import { bsetBytes, needsCompacting, takeBset } from '../btree/node-format.ts';
import { keyOfNode, pointersOf, type Node } from '../btree/node.ts';
import { checksumOf } from '../format/checksum.ts';
import { TREES, type Pointer } from '../format/keys.ts';
import { Point, type Member } from '../member.ts';
import { PoolFailure, type Pool } from '../pool.ts';
import { noteTime } from '../record.ts';

/** Where the reserve has room to spare, the btrees' buckets may grow to so many times their keys, or to so many sectors. */
const ROOMY_GROWTH = 4;
const ROOMY_SECTORS = MIB / SECTOR_BYTES;
/** Of the room that they have, since replicas may not pack perfectly. */
const ROOMY_SHARE = 0.85;

interface Work {
  /** Its place in `TREES`. */
  tree: number;
  node: Node;
  parent: Node | null;
  index: number;
}

function reserveLeft(pool: Pool, { state }: Member): number {
  const { counts, claimed, stream, superblock } = state;
  const held = counts.btree + claimed.filter((bucket) => stream[bucket] === Point.Btree).length;
  return btreeBuckets(superblock, pool.settings) - held;
}

function writeBset(pool: Pool, bytes: Uint8Array, replicas: number): Pointer[] {
  const fits = (member: Member): boolean => leftIn(member, Point.Btree) >= bytes.length / SECTOR_BYTES;
  const possible = pool.working.filter((member) => fits(member) || freeBuckets(member) > 0);
  // Logs use more of the reserves, which must then fill evenly, or the last would have no other for its replicas.
  const room = pool.format.hasLogs
    ? (_: Pool, member: Member): number => reserveLeft(pool, member) * member.bucketSectors
    : undefined;
  const choose = (candidates: Member[], count: number): Member[] =>
    chooseMembers(pool, candidates, count, pool.settings.metadata_target, Point.Btree, room);
  const wanted = choose(
    possible.filter((member) => fits(member) || reserveLeft(pool, member) > 0),
    replicas,
  );
  const homes = wanted.length > 0 ? wanted : choose(possible, 1);
  if (homes.length === 0) throw new PoolFailure('no working member is left that can take a btree node');
  const data = [byteRun(bytes)];
  const checksum = checksumOf(data);
  return pool.inParallel(homes, (member) => {
    if (!fits(member)) {
      closeBucket(pool, member, Point.Btree);
      openBucket(pool, member, Point.Btree);
    }
    return append(pool, member, Point.Btree, data, 'btree', checksum);
  });
}

/** Children come before their parent. */
function workOf({ state: { trees } }: Pool, isWhole: boolean): Work[] {
  const work: Work[] = [];
  const gather = (tree: number, node: Node, parent: Node | null, index: number): void => {
    if (!isWhole && !node.isDirty) return;
    node.children.forEach((child, i) => gather(tree, child, node, i));
    work.push({ tree, node, parent, index });
  };
  TREES.forEach((name, tree) => gather(tree, trees[name].root, null, 0));
  return work;
}

/** Whether the btree buckets would hold too many dead bsets if only this were written. */
function isSparse(pool: Pool, work: Work[], replicas: number): boolean {
  let [held, live, more] = [0, 0, 0];
  for (const member of pool.members) {
    const sectors = member.state.counts.btree * member.bucketSectors - leftIn(member, Point.Btree);
    held += pool.format.hasLogs ? (sectors * Math.min(replicas, member.durability)) / replicas : sectors;
    live += member.state.sectors.btree;
  }
  if (!pool.format.hasLogs) {
    for (const { node } of work) for (const { length } of node.copies) more += length;
    return held + more > MOST_TREE_GROWTH * live;
  }
  for (const { node } of work)
    more += bsetBytes(node, node.level > 0 || needsCompacting(node)) / SECTOR_BYTES + 1;
  const compact = treeSectors(pool);
  const roomy = Math.min(
    Math.max(ROOMY_GROWTH * compact, ROOMY_SECTORS),
    ROOMY_SHARE * MOST_TREE_GROWTH * capacityOf(pool).treeSectors[replicas - 1],
  );
  return held + more > Math.max(MOST_TREE_GROWTH * compact, roomy);
}

/** With `mustBeWhole` every node is written afresh, which leaves none on a member that has failed or is leaving. The caller settles. */
export function writeNodes(pool: Pool, mustBeWhole: boolean): { nodes: number; isWhole: boolean } {
  const { format } = pool;
  const [startUs, replicas] = [pool.timeUs, Math.max(1, treeReplicas(pool))];
  const account = (copies: readonly Pointer[], sign: number): void =>
    copies.forEach((pointer) => addSectors(pool, pointer, sign * pointer.length, true));
  const dirty = mustBeWhole ? null : workOf(pool, false);
  const isWhole = !dirty || isSparse(pool, dirty, replicas);
  const work = isWhole ? workOf(pool, true) : dirty;
  for (const member of isWhole ? pool.members : []) closeBucket(pool, member, Point.Btree);
  let newHalves = 0;
  const noteSplits = (): void => {
    for (; newHalves > 0; newHalves--) noteTime(pool.record, 'split', pool.timeUs - startUs);
  };
  const write = ({ tree, node, parent, index }: Work): void => {
    const isFirst = isWhole || !format.hasLogs || needsCompacting(node);
    if (isFirst) account(pointersOf(node), -1);
    if (isFirst || changeWords(node.keys) > 0) {
      const copies = writeBset(pool, takeBset(format, tree, node, isFirst), replicas);
      if (isFirst) node.earlier = [];
      else node.earlier.push(node.copies);
      account((node.copies = copies), 1);
      if (parent) replaceKey(parent.keys, index, tree, keyOfNode(node));
    }
    if (node.isNewHalf) newHalves++;
    if (!format.batchesCommands) noteSplits();
    node.isDirty = node.isNewHalf = false;
  };
  pool.inBatch(() => pool.inParallel(work, write));
  noteSplits();
  for (const tree of TREES) account(pool.state.trees[tree].released.splice(0), -1);
  return { nodes: work.length, isWhole };
}
