// A node on disk: its level, its length, and its keys. Its checksum is in the pointers to it.

import { viewOf } from '../../base/bytes.ts';
import { InputError } from '../../base/errors.ts';
import { roundUp, SECTOR_BYTES } from '../../base/units.ts';
import {
  checkValue,
  keyBytes,
  readKeys,
  writeKey,
  type ExtentKey,
  type Key,
  type Pointer,
  type TreeName,
} from '../format/keys.ts';
import type { Node, TreeState } from './btree.ts';

const HEADER_BYTES = 8;
const MOST_LEVELS = 8;

export function keyOfNode({ end, copies }: Node<Key>): ExtentKey {
  return { end, size: 0, pointers: copies };
}

export function encodeNode(tree: TreeName, node: Node<Key>): Uint8Array {
  const keys = node.level === 0 ? node.keys : node.children.map(keyOfNode);
  const length = keys.reduce((sum, key) => sum + keyBytes(key), HEADER_BYTES);
  const bytes = new Uint8Array(roundUp(length, SECTOR_BYTES));
  const view = viewOf(bytes);
  view.setUint32(0, node.level, true);
  view.setUint32(4, length, true);
  keys.reduce((at, key) => writeKey(view, at, tree, key), HEADER_BYTES);
  return bytes;
}

/** `read` gives the bytes of the first sound copy. */
export function readTree(
  tree: TreeName,
  root: ExtentKey,
  read: (copies: readonly Pointer[]) => Uint8Array,
): TreeState {
  const counts = { keys: 0, bytes: 0, nodes: 0 };
  function readNode({ end, pointers }: ExtentKey, after: number, above: number): Node<Key> {
    const bytes = read(pointers);
    const [level, length] = [0, 4].map((at) => viewOf(bytes).getUint32(at, true));
    const items = readKeys(bytes.subarray(HEADER_BYTES, length)).map(({ key }) => key);
    const afterOf = (i: number): number => (i > 0 ? items[i - 1].end : after);
    const isInOrder = items.every(
      (key, i) => key.end - Math.max(1, i > 0 ? key.size : 1) >= afterOf(i) && key.end <= end,
    );
    if (level >= above || !isInOrder || (level > 0 && items.at(-1)?.end !== end))
      throw new InputError('a node’s level or the order of its keys is wrong');
    for (const key of items) checkValue({ tree: level > 0 ? 'extents' : tree, key });
    const keys = level === 0 ? items : [];
    const children = level === 0 ? [] : items.map((key, i) => readNode(key as ExtentKey, afterOf(i), level));
    counts.nodes++;
    counts.keys += keys.length;
    for (const key of keys) counts.bytes += keyBytes(key);
    return { end, level, keys, children, copies: pointers, isDirty: false };
  }
  return { root: readNode(root, 0, MOST_LEVELS), ...counts, released: [] };
}
