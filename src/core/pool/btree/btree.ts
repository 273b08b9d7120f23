// A B+ tree of keys, the same for all the btrees. All of it is in memory. A change marks its path dirty, and
// nothing is written until a checkpoint.

import { sizeAt, WORD_BYTES } from '../format/key-format.ts';
import { MAX_POSITION, type Key, type Pointer } from '../format/keys.ts';
import { createKeyList, indexAfter, insertKey, joinKeys, keyAt, removeKey, replaceKey } from './key-list.ts';
import { createNode, keyOfNode, listOf, pointersOf, type Node } from './node.ts';

/** The most that a parent's key for a child takes, with three replicas. */
const CHILD_BYTES = 96;
export const MOST_LEVELS = 8;

export interface TreeState {
  root: Node;
  keys: number;
  bytes: number;
  nodes: number;
  /** The copies of nodes that are gone from memory. They are needed until the next checkpoint. */
  released: Pointer[];
}

/** A node splits when it has more than either, and joins a neighbour when it has under a quarter of both. */
export interface NodeLimits {
  keys: number;
  bytes: number;
}

export function createTreeState(): TreeState {
  return { root: createNode(MAX_POSITION, 0, createKeyList()), keys: 0, bytes: 0, nodes: 1, released: [] };
}

function bytesOf({ level, keys }: Node): number {
  return level === 0 ? WORD_BYTES * keys.live : CHILD_BYTES * keys.count;
}

function startAt({ keys }: Node, index: number): number {
  return keys.ends[index] - sizeAt(keys.words, keys.places[index] >> 1);
}

export class Btree<K extends Key> {
  /** For each level, where the last search ended. A key is mostly looked up just before it is changed. */
  private readonly hints = new Int32Array(MOST_LEVELS);

  /** `id` is its place in `TREES`. */
  constructor(
    readonly state: TreeState,
    private readonly id: number,
    private readonly limits: NodeLimits,
    private readonly onSplit?: (level: number) => void,
  ) {}

  private search({ keys, level }: Node, position: number): number {
    return (this.hints[level] = indexAfter(keys, position, this.hints[level]));
  }

  private visitNode(node: Node, start: number, end: number, visitor: (key: K) => boolean | void): boolean {
    const { keys, children, level } = node;
    for (let i = this.search(node, start); i < keys.count; i++) {
      if (
        level > 0
          ? this.visitNode(children[i], start, end, visitor)
          : startAt(node, i) >= end || visitor(keyAt(keys, i) as K)
      )
        return true;
    }
    return false;
  }

  /** Visits, in order, the keys that meet a range, until the visitor returns true. It must not change the tree. */
  visit(start: number, end: number, visitor: (key: K) => boolean | void): void {
    this.visitNode(this.state.root, start, end, visitor);
  }

  list(start: number = 0, end: number = MAX_POSITION, most: number = Infinity): K[] {
    const first = this.first(start, end);
    if (!first) return [];
    const found = [first];
    if (most > 1 && first.end < end) this.visit(first.end, end, (key) => found.push(key) >= most);
    return found;
  }

  /** The leaf in which a key with this end belongs. */
  leafOf(end: number): Node {
    let node = this.state.root;
    while (node.level > 0) node = node.children[this.search(node, end - 1)];
    return node;
  }

  /** The first key that meets a range. */
  first(start: number, end: number): K | undefined {
    for (let from = start; from < MAX_POSITION;) {
      const node = this.leafOf(from + 1);
      const index = this.search(node, from);
      if (index < node.keys.count)
        return startAt(node, index) < end ? (keyAt(node.keys, index) as K) : undefined;
      from = node.end;
    }
    return undefined;
  }

  /** The key that covers a position. */
  at(position: number): K | undefined {
    return this.first(position, position + 1);
  }

  /** Puts a key in the place of any with the same end. With null it only deletes that one. */
  set(end: number, key: K | null): void {
    const { state } = this;
    this.setIn(state.root, end, key);
    if (this.isOver(state.root)) {
      const { root } = state;
      state.root = createNode(MAX_POSITION, root.level + 1, listOf(this.id, [keyOfNode(root)]), [root]);
      state.nodes++;
      this.split(state.root, 0);
    }
    while (state.root.children.length === 1) {
      this.release(state.root);
      state.root = state.root.children[0];
      state.root.isDirty = true;
    }
  }

  private isOver(node: Node): boolean {
    return node.keys.count > this.limits.keys || bytesOf(node) > this.limits.bytes;
  }

  private isUnder(node: Node): boolean {
    return 4 * node.keys.count < this.limits.keys && 4 * bytesOf(node) < this.limits.bytes;
  }

  private setIn(node: Node, end: number, key: K | null): void {
    const { keys, children } = node;
    const at = this.search(node, end - 1);
    node.isDirty = true;
    if (node.level === 0) {
      const { count, live } = keys;
      if (at === count || keys.ends[at] !== end) {
        if (key) insertKey(keys, at, this.id, key);
      } else if (key) replaceKey(keys, at, this.id, key);
      else removeKey(keys, at);
      this.state.keys += keys.count - count;
      this.state.bytes += WORD_BYTES * (keys.live - live);
      return;
    }
    const child = children[at];
    this.setIn(child, end, key);
    if (this.isOver(child)) this.split(node, at);
    else if (this.isUnder(child) && children.length > 1) this.merge(node, Math.max(0, at - 1));
  }

  /** Both halves will be written whole. */
  private split(parent: Node, at: number): void {
    const node = parent.children[at];
    const { keys, level } = node;
    const half = keys.count >> 1;
    const left = createNode(
      keys.ends[half - 1],
      level,
      joinKeys([keys, 0, half]),
      node.children.splice(0, half),
    );
    left.isNewHalf = true;
    node.keys = joinKeys([keys, half, keys.count]);
    parent.children.splice(at, 0, left);
    insertKey(parent.keys, at, this.id, keyOfNode(left));
    this.state.nodes++;
    this.onSplit?.(level);
  }

  private merge(parent: Node, at: number): void {
    const [left, right] = [parent.children[at], parent.children[at + 1]];
    // A node that would soon split again is not worth writing, unless an empty one goes for it.
    const isTooLarge = bytesOf(left) + bytesOf(right) > 0.75 * this.limits.bytes;
    if (isTooLarge && left.keys.count > 0 && right.keys.count > 0) return;
    right.keys = joinKeys([left.keys, 0, left.keys.count], [right.keys, 0, right.keys.count]);
    right.children.unshift(...left.children);
    right.isDirty = true;
    parent.children.splice(at, 1);
    removeKey(parent.keys, at);
    this.release(left);
    if (this.isOver(right)) this.split(parent, at);
  }

  private release(node: Node): void {
    this.state.released.push(...pointersOf(node));
    this.state.nodes--;
  }
}
