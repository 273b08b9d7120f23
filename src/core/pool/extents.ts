// Changing extents. Each change is one transaction: the extents, their backpointers and their buckets together.

import type { Payload } from '../media/payload.ts';
import { addSectors, isStale, settle } from './alloc/buckets.ts';
import { checksumOf } from './format/checksum.ts';
import {
  changedPointer,
  lengthOf,
  MAX_EXTENT_SECTORS,
  positionOf,
  startOf,
  type Backpointer,
  type ExtentKey,
  type Pointer,
} from './format/keys.ts';
import type { Pool } from './pool.ts';

export function trimExtent(key: ExtentKey, from: number, to: number): ExtentKey {
  const start = Math.max(from, startOf(key));
  const end = Math.min(to, key.end);
  if (end - start === key.size) return key;
  const more = lengthOf(startOf(key), start);
  return {
    end,
    size: lengthOf(start, end),
    pointers: key.pointers.map((pointer) => changedPointer(pointer, pointer.skip + more, pointer.isCached)),
  };
}

/** Cached copies have none. */
export function backpointerOf({ end, size }: ExtentKey, { member, sector, skip }: Pointer): Backpointer {
  return { end: positionOf(member, sector + skip + size), size, owner: end };
}

function withoutStale(pool: Pool, key: ExtentKey): ExtentKey {
  if (!key.pointers.some((pointer) => isStale(pool, pointer))) return key;
  return {
    end: key.end,
    size: key.size,
    pointers: key.pointers.filter((pointer) => !isStale(pool, pointer)),
  };
}

function add(pool: Pool, key: ExtentKey): void {
  pool.put('extents', key);
  pool.state.storedSectors += key.size;
  for (const pointer of key.pointers) {
    addSectors(pool, pointer, key.size);
    if (!pointer.isCached) pool.put('backpointers', backpointerOf(key, pointer));
  }
}

/** With `isReplaced`, a key with the same end is about to take its place. */
function remove(pool: Pool, key: ExtentKey, isReplaced: boolean): void {
  if (!isReplaced) pool.delete('extents', key);
  pool.state.storedSectors -= key.size;
  for (const pointer of key.pointers) {
    if (!isStale(pool, pointer)) addSectors(pool, pointer, -key.size);
    if (!pointer.isCached) pool.delete('backpointers', backpointerOf(key, pointer));
  }
}

/** One pointer for two copies that lie side by side in a bucket, if one checksum can cover both. */
function joinCopies(
  pool: Pool,
  left: Pointer,
  leftSize: number,
  right: Pointer,
  size: number,
  data: Payload,
): Pointer | null {
  const { member, sector, length, skip, checksum, gen, isCached } = left;
  if (right.isCached !== isCached || right.gen !== gen) return null;
  if (right.sector + right.skip !== sector + skip + leftSize) return null;
  if (right.sector === sector) return changedPointer(right.length > length ? right : left, skip, isCached);
  const isNext = right.sector === sector + length && right.length === size;
  const isInOneBucket = right.sector % pool.member(member).bucketSectors !== 0;
  if (!isNext || !isInOneBucket || length + size > MAX_EXTENT_SECTORS) return null;
  return { member, sector, length: length + size, skip, checksum: checksumOf(data, checksum), gen, isCached };
}

/** Takes in the extent before it, if each of its copies continues one of that extent's. */
function mergeLeft(pool: Pool, key: ExtentKey, data: Payload): ExtentKey {
  const start = startOf(key);
  // The backpointer before the new copy is quick to find, and mostly says no.
  const { member, sector, isCached } = key.pointers[key.pointers.length - 1];
  if (!isCached && pool.trees.backpointers.at(positionOf(member, sector - 1))?.owner !== start) return key;
  const found = pool.trees.extents.at(start - 1);
  if (found?.end !== start || found.size + key.size > MAX_EXTENT_SECTORS) return key;
  const pointers: Pointer[] = [];
  for (const right of key.pointers) {
    const left = found.pointers.find((each) => each.member === right.member);
    const both = left && joinCopies(pool, left, found.size, right, key.size, data);
    if (!both) return key;
    pointers.push(both);
  }
  if (withoutStale(pool, found).pointers.length !== pointers.length) return key;
  remove(pool, found, false);
  return { end: key.end, size: found.size + key.size, pointers };
}

/**
 * Puts what `change` makes of the extents in a range, cut to it, in their place. `data` is given when the range has just
 * been written, and lets the new extent merge with the one before it.
 */
export function changeExtents(
  pool: Pool,
  start: number,
  end: number,
  change: (old: ExtentKey[]) => ExtentKey[],
  data?: Payload,
): void {
  const { mergesExtents } = pool.format;
  const old = pool.trees.extents.list(start, end);
  const fresh = change(old.map((each) => trimExtent(each, start, end)));
  const lastEnd = fresh.length > 0 ? fresh[fresh.length - 1].end : -1;
  for (const key of old) remove(pool, key, mergesExtents && (key.end > end || key.end === lastEnd));
  for (const key of old) {
    if (startOf(key) < start) add(pool, withoutStale(pool, trimExtent(key, 0, start)));
    if (key.end > end) add(pool, withoutStale(pool, trimExtent(key, end, Infinity)));
  }
  for (const wanted of fresh) {
    const key = withoutStale(pool, wanted);
    add(pool, mergesExtents && data && key.size === end - start ? mergeLeft(pool, key, data) : key);
  }
  if (!pool.isInBatch) settle(pool);
}

/** What becomes of a copy. Null drops it. */
type Keep = (pointer: Pointer) => Pointer | null;

/**
 * The data stays the same, but gets the copies of `fresh`, which take the place of any on their members. `keep`
 * says what becomes of each of the others.
 */
export function changeCopies(pool: Pool, fresh: ExtentKey, keep: Keep | null, data?: Payload): void {
  const withCopies = (key: ExtentKey): ExtentKey => {
    const added = trimExtent(fresh, startOf(key), key.end).pointers;
    const others: Pointer[] = [];
    for (const pointer of key.pointers) {
      if (added.some(({ member }) => member === pointer.member)) continue;
      const kept = keep ? keep(pointer) : pointer;
      if (kept) others.push(kept);
    }
    return { end: key.end, size: key.size, pointers: others.length > 0 ? others.concat(added) : added };
  };
  changeExtents(pool, startOf(fresh), fresh.end, (old) => old.map(withCopies), data);
}

/** The same with no new copy. */
export function changeOldCopies(pool: Pool, { end, size }: ExtentKey, keep: Keep): void {
  changeCopies(pool, { end, size, pointers: [] }, keep);
}

/** The pointers that can be read. */
export function liveCopies(pool: Pool, { pointers }: ExtentKey): Pointer[] {
  return pointers.filter((pointer) => !pool.member(pointer.member).hasFailed && !isStale(pool, pointer));
}

/** Those of which no copy is left. */
export function lostExtents(pool: Pool): ExtentKey[] {
  return pool.trees.extents.list().filter((key) => liveCopies(pool, key).length === 0);
}
