// Changing extents. Each change is one transaction: the extents, their backpointers and their buckets together.

import { addSectors, isStale, settle } from './alloc/buckets.ts';
import { positionOf, startOf, type Backpointer, type ExtentKey, type Pointer } from './format/keys.ts';
import type { Pool } from './pool.ts';

export function trimExtent(key: ExtentKey, from: number, to: number): ExtentKey {
  const [start, end] = [Math.max(from, startOf(key)), Math.min(to, key.end)];
  if (end - start === key.size) return key;
  const more = start - startOf(key);
  return {
    end,
    size: end - start,
    pointers: key.pointers.map((pointer) => ({ ...pointer, skip: pointer.skip + more })),
  };
}

/** Cached copies have none. */
export function backpointerOf({ end, size }: ExtentKey, { member, sector, skip }: Pointer): Backpointer {
  return { end: positionOf(member, sector + skip + size), size, owner: end };
}

function add(pool: Pool, wanted: ExtentKey): void {
  const key = { ...wanted, pointers: wanted.pointers.filter((pointer) => !isStale(pool, pointer)) };
  pool.put('extents', key);
  pool.state.storedSectors += key.size;
  for (const pointer of key.pointers) {
    addSectors(pool, pointer, key.size);
    if (!pointer.isCached) pool.put('backpointers', backpointerOf(key, pointer));
  }
}

function remove(pool: Pool, key: ExtentKey): void {
  pool.delete('extents', key);
  pool.state.storedSectors -= key.size;
  for (const pointer of key.pointers) {
    if (!isStale(pool, pointer)) addSectors(pool, pointer, -key.size);
    if (!pointer.isCached) pool.delete('backpointers', backpointerOf(key, pointer));
  }
}

/** Puts what `change` makes of the extents in a range, cut to it, in their place. */
export function changeExtents(
  pool: Pool,
  start: number,
  end: number,
  change: (old: ExtentKey[]) => ExtentKey[],
): void {
  const old = pool.trees.extents.list(start, end);
  for (const key of old) remove(pool, key);
  for (const key of old) {
    if (startOf(key) < start) add(pool, trimExtent(key, 0, start));
    if (key.end > end) add(pool, trimExtent(key, end, Infinity));
  }
  for (const key of change(old.map((each) => trimExtent(each, start, end)))) add(pool, key);
  settle(pool);
}

/**
 * The data stays the same, but gets the copies of `fresh`, which take the place of any on their members. `keep`
 * says what becomes of each of the others.
 */
export function changeCopies(
  pool: Pool,
  fresh: ExtentKey,
  keep: (pointer: Pointer) => Pointer | [] = (same) => same,
): void {
  changeExtents(pool, startOf(fresh), fresh.end, (old) =>
    old.map((key) => {
      const added = trimExtent(fresh, startOf(key), key.end).pointers;
      const others = key.pointers.filter(({ member }) => !added.some((pointer) => pointer.member === member));
      return { ...key, pointers: [...others.flatMap(keep), ...added] };
    }),
  );
}

/** The pointers that can be read. */
export function liveCopies(pool: Pool, { pointers }: ExtentKey): Pointer[] {
  return pointers.filter((pointer) => !pool.member(pointer.member).hasFailed && !isStale(pool, pointer));
}

/** Those of which no copy is left. */
export function lostExtents(pool: Pool): ExtentKey[] {
  return pool.trees.extents.list().filter((key) => liveCopies(pool, key).length === 0);
}
