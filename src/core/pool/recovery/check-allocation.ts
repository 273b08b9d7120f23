// The extents and the pointers to nodes are the truth. All else can be worked out from them, and is held against that.

import { InputError } from '../../base/errors.ts';
import { formatCount } from '../../base/units.ts';
import { allocOf, bucketOfKey, indexKey, isStale, keysOfMember, lruKeyOf } from '../alloc/buckets.ts';
import { nodesOf, pointersOf } from '../btree/node.ts';
import { backpointerOf } from '../extents.ts';
import {
  inodeOf,
  offsetOf,
  pointKey,
  positionOf,
  startOf,
  TREES,
  type AllocKey,
  type Key,
  type Pointer,
  type TreeName,
  type Update,
} from '../format/keys.ts';
import { createMemberState, Point } from '../member.ts';
import type { Pool } from '../pool.ts';
import { memberName } from '../settings.ts';
import { isPossible } from './passes.ts';

export function nodePointers({ state: { trees } }: Pool): Pointer[] {
  return TREES.flatMap((tree) => [
    ...[...nodesOf(trees[tree].root)].flatMap(pointersOf),
    ...trees[tree].released,
  ]);
}

function rightAllocKeys(pool: Pool): AllocKey[] {
  const counted = new Map<number, { dirty: number; cached: number; isBtree: boolean; gen: number }>();
  const count = (pointer: Pointer, sectors: number, isBtree: boolean): void => {
    const position = positionOf(pointer.member, pool.member(pointer.member).bucketOf(pointer));
    const sum = counted.get(position) ?? { dirty: 0, cached: 0, isBtree, gen: pointer.gen };
    if (sum.isBtree !== isBtree || sum.gen !== pointer.gen)
      throw new InputError(
        `bucket ${offsetOf(position)} of ${memberName(pointer.member)} is in use for two things at once`,
      );
    sum[pointer.isCached ? 'cached' : 'dirty'] += sectors;
    counted.set(position, sum);
  };
  for (const pointer of nodePointers(pool)) count(pointer, pointer.length, true);
  for (const key of pool.trees.extents.list()) {
    if (!key.pointers.every((pointer) => isPossible(pool, pointer, key.size)))
      throw new InputError(
        `the extent at sector ${offsetOf(startOf(key))} of volume ${inodeOf(key.end)} points outside the pool`,
      );
    for (const pointer of key.pointers) if (!isStale(pool, pointer)) count(pointer, key.size, false);
  }
  const known = pool.members.flatMap(({ index, state: { superblock } }) =>
    pool.trees.alloc
      .list(positionOf(index, 1 + superblock.journalBuckets), positionOf(index, superblock.buckets))
      .map(startOf),
  );
  return [...new Set([...known, ...counted.keys()])]
    .sort((a, b) => a - b)
    .map((position) => {
      const [old, sum] = [allocOf(pool, inodeOf(position), offsetOf(position)), counted.get(position)];
      // An empty bucket keeps its type, since it may have been open.
      if (!sum) return { ...old, dirty: 0, cached: 0, type: old.type === 'cached' ? 'user' : old.type };
      const { dirty, cached, gen, isBtree } = sum;
      return { ...old, dirty, cached, gen, type: isBtree ? 'btree' : dirty > 0 ? 'user' : 'cached' };
    });
}

function rightKeys(pool: Pool): Record<Exclude<TreeName, 'extents'>, Update['key'][]> {
  const alloc = rightAllocKeys(pool);
  const freespace = pool.members.flatMap(({ index, state: { superblock } }) => {
    const used = alloc.filter((key) => inodeOf(key.end) === index && key.type !== 'free').map(startOf);
    const edges = [
      positionOf(index, superblock.journalBuckets),
      ...used,
      positionOf(index, superblock.buckets),
    ];
    return edges.slice(1).flatMap((end, i) => (end > edges[i] + 1 ? { end, size: end - edges[i] - 1 } : []));
  });
  return {
    alloc,
    freespace,
    lru: alloc.filter(({ type }) => type === 'cached').map(lruKeyOf),
    backpointers: pool.trees.extents
      .list()
      .flatMap((key) =>
        key.pointers.flatMap((pointer) => (pointer.isCached ? [] : backpointerOf(key, pointer))),
      ),
    'need-discard': alloc
      .filter(({ type }) => type === 'need-discard')
      .map((key) => pointKey(inodeOf(key.end), bucketOfKey(key))),
  };
}

export interface Correction extends Update {
  fault: string;
}

/** What must change for the other btrees to agree with the extents. */
export function checkAllocation(pool: Pool): Correction[] {
  return Object.entries(rightKeys(pool)).flatMap(([name, right]) => {
    const tree = name as TreeName;
    const found = new Map<number, Key>(pool.trees[tree].list().map((key) => [key.end, key]));
    const correction = (key: Update['key'], what: string): Correction => ({
      tree,
      key,
      fault: `the ${tree} key for ${formatCount(offsetOf(key.end - 1))} of ${memberName(inodeOf(key.end))} ${what}`,
    });
    const wrong = right.flatMap((key) => {
      const old = found.get(key.end) as Record<string, unknown> | undefined;
      found.delete(key.end);
      const field = Object.entries(key).find(([each, value]) => old?.[each] !== value);
      return !field
        ? []
        : correction(
            key,
            old
              ? `has ${field[0]} ${String(old[field[0]])}, and the extents say ${String(field[1])}`
              : 'is missing',
          );
    });
    return [...[...found.keys()].map((end) => correction({ end, size: 0 }, 'should not be there')), ...wrong];
  });
}

/** Builds what is kept in memory from the btrees. No bucket is open afterwards. */
export function indexMembers(pool: Pool): void {
  pool.state.storedSectors = pool.trees.extents.list().reduce((sum, { size }) => sum + size, 0);
  for (const { state } of pool.members)
    Object.assign(state, { ...createMemberState(state.superblock, state.status), journal: state.journal });
  pool.rewire();
  for (const member of pool.members) {
    const keys = keysOfMember(pool.trees.alloc, member.index);
    for (const key of keys) indexKey(member, key);
    for (const key of keys.filter(({ type }) => type === 'user').sort((a, b) => a.filledAt - b.filledAt)) {
      member.addFull(bucketOfKey(key));
      member.state.stream[bucketOfKey(key)] = Point.FirstStream;
    }
  }
}
