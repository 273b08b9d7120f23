// A btree node in memory: its keys, its children, and where its bsets lie on disk.

import type { ExtentKey, AnyKey, Pointer } from '../format/keys.ts';
import { createKeyList, insertKey, type KeyList } from './key-list.ts';

export interface Node {
  /** It holds the keys that end here or earlier, and after the node before it. */
  end: number;
  level: number;
  /** An interior node has one for each child, which points to that child as it was last written. */
  keys: KeyList;
  children: Node[];
  /** The copies of its newest bset, and those of each bset before that, from the first. */
  copies: readonly Pointer[];
  earlier: (readonly Pointer[])[];
  isDirty: boolean;
  /** A split made it, and it has not been written yet. */
  isNewHalf: boolean;
}

export function createNode(end: number, level: number, keys: KeyList, children: Node[] = []): Node {
  return { end, level, keys, children, copies: [], earlier: [], isDirty: true, isNewHalf: false };
}

/** `tree` is the btree's place in `TREES`. */
export function listOf(tree: number, keys: AnyKey[]): KeyList {
  const list = createKeyList(keys.length);
  keys.forEach((key, i) => insertKey(list, i, tree, key));
  return list;
}

export function keyOfNode({ end, copies }: Node): ExtentKey {
  return { end, size: 0, pointers: copies };
}

export function* nodesOf(node: Node): Generator<Node> {
  yield node;
  for (const child of node.children) yield* nodesOf(child);
}

/** Every copy of every bset. */
export function pointersOf({ earlier, copies }: Node): Pointer[] {
  return ([] as Pointer[]).concat(...earlier, copies);
}
