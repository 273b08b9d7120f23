// A node on disk is a log of bsets. A bset is a sorted set of keys: the first has all the node's keys, and each later
// one only those that have changed. A zone cannot be appended to in the middle, so the bsets do not lie side by side.
// Each points to the one before it, and the parent points to the newest. A checksum is in the pointers to its bset.
// In version 1 a node is a single bset, which has no such link.

import { shortLivedBytes, viewOf } from '../../base/bytes.ts';
import { InputError } from '../../base/errors.ts';
import { roundUp, SECTOR_BYTES } from '../../base/units.ts';
import { keyBytes, readKeys, WORD_BYTES, wordsOf, writeKey } from '../format/key-format.ts';
import {
  checkValue,
  isDeletion,
  TREES,
  type ExtentKey,
  type Key,
  type Pointer,
  type TreeName,
} from '../format/keys.ts';
import type { Format } from '../format/versions.ts';
import { MOST_LEVELS, type TreeState } from './btree.ts';
import { changeWords, takeKeys } from './key-list.ts';
import { createNode, listOf, type Node } from './node.ts';

const HEADER_BYTES = 8;
/** A node is compacted into one bset before it has more, or before its log is so many times as long as its keys. */
const MOST_BSETS = 32;
const MOST_LOG_GROWTH = 3;

const sectorsFor = (words: number): number => Math.ceil((words * WORD_BYTES) / SECTOR_BYTES);

/** Whether a dirty node's next bset must have all its keys, and take the place of its log. */
export function needsCompacting({ keys, earlier, copies }: Node): boolean {
  const [more, whole] = [sectorsFor(changeWords(keys)), sectorsFor(keys.live)];
  if (more >= whole || earlier.length + 1 >= MOST_BSETS) return true;
  return (
    earlier.reduce((sum, [{ length }]) => sum + length, copies[0].length + more) > MOST_LOG_GROWTH * whole
  );
}

/** The most that the keys of that bset take. */
export function bsetBytes({ keys }: Node, isFirst: boolean): number {
  return WORD_BYTES * (isFirst ? keys.live : changeWords(keys));
}

/** The node's next bset. Its keys then count as written. */
export function takeBset(format: Format, tree: number, node: Node, isFirst: boolean): Uint8Array {
  const link = format.hasLogs ? { end: node.end, size: 0, pointers: isFirst ? [] : node.copies } : null;
  const most = HEADER_BYTES + (link ? keyBytes(link) : 0) + bsetBytes(node, isFirst);
  const bytes = shortLivedBytes(roundUp(most, SECTOR_BYTES));
  const [words, first] = [wordsOf(bytes), HEADER_BYTES / WORD_BYTES];
  const end = takeKeys(node.keys, tree, isFirst, words, link ? writeKey(words, first, tree, link) : first);
  words[0] = node.level;
  words[1] = end * WORD_BYTES;
  const length = sectorsFor(end) * SECTOR_BYTES;
  return length < bytes.length ? bytes.subarray(0, length) : bytes;
}

/** Gives the bytes of the first sound copy. */
type Read = (copies: readonly Pointer[]) => Uint8Array;

export interface StoredBset {
  level: number;
  keys: Key[];
  copies: readonly Pointer[];
}

/** The bsets of the node that a key points to, from the first. */
export function readLog(format: Format, { end, pointers }: ExtentKey, read: Read): StoredBset[] {
  const log: StoredBset[] = [];
  let copies = pointers;
  do {
    const bytes = read(copies);
    const [level, length] = [0, 4].map((at) => viewOf(bytes).getUint32(at, true));
    const keys: Key[] = readKeys(bytes.subarray(HEADER_BYTES, length)).map(({ key }) => key);
    const link: Partial<ExtentKey> | undefined = format.hasLogs ? keys.shift() : { end, pointers: [] };
    if (
      !link?.pointers ||
      link.end !== end ||
      level !== (log.at(0)?.level ?? level) ||
      log.length === MOST_BSETS
    )
      throw new InputError('a bset does not belong to its node');
    if (keys.some((key, i) => i > 0 && key.end <= keys[i - 1].end))
      throw new InputError('the order of a bset’s keys is wrong');
    log.unshift({ level, keys, copies });
    copies = link.pointers;
  } while (copies.length > 0);
  return log;
}

/** At each end, the latest bset's key counts. */
function mergeLog(log: StoredBset[]): Key[] {
  if (log.length === 1) return log[0].keys;
  const latest = new Map(log.flatMap(({ keys }) => keys.map((key) => [key.end, key] as const)));
  return [...latest.values()].filter((key) => !isDeletion(key)).sort((a, b) => a.end - b.end);
}

export function readTree(format: Format, tree: TreeName, root: ExtentKey, read: Read): TreeState {
  const counts = { keys: 0, bytes: 0, nodes: 0 };
  function readNode(nodeKey: ExtentKey, after: number, above: number): Node {
    const log = readLog(format, nodeKey, read);
    const [{ end }, { level }, items] = [nodeKey, log[0], mergeLog(log)];
    const afterOf = (i: number): number => (i > 0 ? items[i - 1].end : after);
    const isInOrder = items.every(
      (key, i) => key.end - Math.max(1, i > 0 ? key.size : 1) >= afterOf(i) && key.end <= end,
    );
    if (level >= above || !isInOrder || (level > 0 && items.at(-1)?.end !== end))
      throw new InputError('a node’s level or the order of its keys is wrong');
    for (const key of items) checkValue({ tree: level > 0 ? 'extents' : tree, key });
    const children = level === 0 ? [] : items.map((key, i) => readNode(key as ExtentKey, afterOf(i), level));
    const node = createNode(end, level, listOf(TREES.indexOf(tree), items), children);
    node.copies = nodeKey.pointers;
    node.earlier = log.slice(0, -1).map(({ copies }) => copies);
    node.isDirty = false;
    counts.nodes++;
    if (level > 0) return node;
    counts.keys += node.keys.count;
    counts.bytes += WORD_BYTES * node.keys.live;
    return node;
  }
  return { root: readNode(root, 0, MOST_LEVELS), ...counts, released: [] };
}
