// The keys of one node in memory. They lie encoded in one array, as they will on disk, and a sorted index leads to them.
// So a million keys are a few thousand objects, and writing a bset only copies words. Values can be of any type and length.
// The list also knows which keys have changed since it was last written.

import { KEY_HEADER_WORDS, keyWords, readKey, wordsAt, writeKey } from '../format/key-format.ts';
import { deletionOf, type AnyKey } from '../format/keys.ts';

/** With more deletions than this since it was written, all of it is written. */
const MOST_DELETED = 1024;

/** For `repack`, which leaves nothing in it that is needed. */
let scratch = new Int32Array(0);

export interface KeyList {
  count: number;
  /** For each key in order: its end; and twice its place in `words`, plus 1 if it has changed. */
  ends: Float64Array;
  places: Int32Array;
  words: Int32Array;
  /** Words that have been used up, those that keys still hold, and those that changed keys hold. */
  used: number;
  live: number;
  changed: number;
  /** The ends of the keys that were deleted since it was written. Null if all of it is to be written. */
  deleted: number[] | null;
}

export function createKeyList(keys: number = 0, words: number = 0): KeyList {
  return {
    count: 0,
    ends: new Float64Array(keys),
    places: new Int32Array(keys),
    words: new Int32Array(words),
    used: 0,
    live: 0,
    changed: 0,
    deleted: null,
  };
}

/** The first key that ends beyond the position, or their number. All searches of a node go through this. */
export function indexAfter({ ends, count }: KeyList, position: number, guess: number): number {
  let low = 0;
  let high = count;
  if (guess < count && ends[guess] > position) {
    if (guess === 0 || ends[guess - 1] <= position) return guess;
    high = guess;
  } else if (guess < count) low = guess + 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ends[middle] > position) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function keyAt({ words, places, ends }: KeyList, index: number): AnyKey {
  return readKey(words, places[index] >> 1, ends[index]);
}

/** Returns where the copy ends. */
function copyKey({ words, places }: KeyList, index: number, into: Int32Array, start: number): number {
  const from = places[index] >> 1;
  const length = wordsAt(words, from);
  for (let i = 0; i < length; i++) into[start + i] = words[from + i];
  return start + length;
}

/** Drops the words that no key holds, and leaves room for so many more, and some to spare. */
function repack(list: KeyList, more: number): void {
  const { places } = list;
  const { live } = list;
  if (scratch.length < live) scratch = new Int32Array(2 * live);
  let used = 0;
  for (let i = 0; i < list.count; i++) {
    const place = 2 * used + (places[i] & 1);
    used = copyKey(list, i, scratch, used);
    places[i] = place;
  }
  if (list.words.length < live + (live >> 2) + more)
    list.words = new Int32Array(live + (live >> 1) + 4 * more);
  list.words.set(scratch.subarray(0, used));
  list.used = used;
}

/** Takes a key out of the totals, and returns its length. */
function forget(list: KeyList, index: number): number {
  const place = list.places[index];
  const length = wordsAt(list.words, place >> 1);
  list.live -= length;
  if (place & 1) list.changed -= length;
  return length;
}

function put(list: KeyList, index: number, at: number, tree: number, key: AnyKey): number {
  const length = writeKey(list.words, at, tree, key) - at;
  list.places[index] = 2 * at + 1;
  list.live += length;
  list.changed += length;
  return length;
}

/** The key has the same end as the one that is there. */
export function replaceKey(list: KeyList, index: number, tree: number, key: AnyKey): void {
  const length = keyWords(key);
  const fits = length <= wordsAt(list.words, list.places[index] >> 1);
  if (!fits && list.used + length > list.words.length) repack(list, length);
  forget(list, index);
  if (fits) put(list, index, list.places[index] >> 1, tree, key);
  else list.used += put(list, index, list.used, tree, key);
}

export function insertKey(list: KeyList, index: number, tree: number, key: AnyKey): void {
  const { count } = list;
  const length = keyWords(key);
  if (list.used + length > list.words.length) repack(list, length);
  if (count === list.ends.length) {
    const { ends, places } = list;
    (list.ends = new Float64Array(count + (count >> 1) + 8)).set(ends);
    (list.places = new Int32Array(list.ends.length)).set(places);
  }
  if (index < count) {
    list.ends.copyWithin(index + 1, index, count);
    list.places.copyWithin(index + 1, index, count);
  }
  list.count++;
  list.ends[index] = key.end;
  list.used += put(list, index, list.used, tree, key);
}

export function removeKey(list: KeyList, index: number): void {
  forget(list, index);
  if (list.deleted && list.deleted.push(list.ends[index]) > MOST_DELETED) list.deleted = null;
  list.ends.copyWithin(index, index + 1, list.count);
  list.places.copyWithin(index, index + 1, list.count);
  list.count--;
}

/** A new list of some stretches of others, which follow one another. */
export function joinKeys(...parts: [list: KeyList, from: number, to: number][]): KeyList {
  const list = createKeyList(
    parts.reduce((sum, [{ count }]) => sum + count, 0),
    parts.reduce((sum, [{ live }]) => sum + live, 0),
  );
  for (const [source, from, to] of parts) {
    for (let i = from; i < to; i++) {
      list.ends[list.count] = source.ends[i];
      list.places[list.count++] = 2 * list.used;
      list.used = copyKey(source, i, list.words, list.used);
    }
  }
  list.live = list.used;
  return list;
}

/** The most that the changes take, or Infinity if they are not known. */
export function changeWords({ changed, deleted }: KeyList): number {
  return deleted ? changed + KEY_HEADER_WORDS * deleted.length : Infinity;
}

/** Writes all keys, or only the changes, in order. From then on none counts as changed. Returns where they end. */
export function takeKeys(
  list: KeyList,
  tree: number,
  isAll: boolean,
  into: Int32Array,
  start: number,
): number {
  const { ends, places, count } = list;
  const deleted = isAll || !list.deleted?.length ? null : new Float64Array(list.deleted).sort();
  let at = start;
  for (let i = 0, next = 0; i <= count; i++) {
    const end = i < count ? ends[i] : Infinity;
    // A key that was put back after its deletion needs none.
    for (; deleted && next < deleted.length && deleted[next] <= end; next++)
      if (deleted[next] < end && (next === 0 || deleted[next] > deleted[next - 1]))
        at = writeKey(into, at, tree, deletionOf(deleted[next]));
    if (i === count || !(isAll || places[i] & 1)) continue;
    at = copyKey(list, i, into, at);
    places[i] &= ~1;
  }
  list.changed = 0;
  list.deleted = [];
  return at;
}
