// A B+ tree of keys, the same for all six btrees. All of it is in memory. A change marks its path dirty, and
// nothing is written until a checkpoint copies the dirty nodes to new places.

import { firstEndingAfter } from '../../base/sorted.ts';
import { keyBytes, MAX_POSITION, startOf, type Key, type Pointer } from '../format/keys.ts';

const MOST_ITEMS = 128;

export interface Node<K extends Key> {
  /** It holds the keys that end here or earlier, and after the node before it. */
  end: number;
  level: number;
  keys: K[];
  children: Node<K>[];
  /** Of the version on disk. */
  copies: readonly Pointer[];
  isDirty: boolean;
  /** A split made it, and it has not been written yet. */
  isNewHalf?: boolean;
}

export interface TreeState<K extends Key = Key> {
  root: Node<K>;
  keys: number;
  bytes: number;
  nodes: number;
  /** The copies of nodes that are gone from memory. They are needed until the next checkpoint. */
  released: Pointer[];
}

export function createNode<K extends Key>(end: number, level: number): Node<K> {
  return { end, level, keys: [], children: [], copies: [], isDirty: true };
}

export function createTreeState<K extends Key>(): TreeState<K> {
  return { root: createNode(MAX_POSITION, 0), keys: 0, bytes: 0, nodes: 1, released: [] };
}

export function* nodesOf<K extends Key>(node: Node<K>): Generator<Node<K>> {
  yield node;
  for (const child of node.children) yield* nodesOf(child);
}

const itemsOf = ({ keys, children }: Node<Key>): number => keys.length + children.length;

export class Btree<K extends Key> {
  constructor(
    readonly state: TreeState<K>,
    private readonly onSplit?: (level: number) => void,
  ) {}

  private visitNode(node: Node<K>, start: number, end: number, visitor: (key: K) => boolean | void): boolean {
    const { keys, children } = node;
    for (let i = firstEndingAfter(children, start); i < children.length; i++)
      if (this.visitNode(children[i], start, end, visitor)) return true;
    for (let i = firstEndingAfter(keys, start); i < keys.length; i++)
      if (startOf(keys[i]) >= end || visitor(keys[i])) return true;
    return false;
  }

  /** Visits, in order, the keys that meet a range, until the visitor returns true. It must not change the tree. */
  visit(start: number, end: number, visitor: (key: K) => boolean | void): void {
    this.visitNode(this.state.root, start, end, visitor);
  }

  list(start: number = 0, end: number = MAX_POSITION, most: number = Infinity): K[] {
    const found: K[] = [];
    this.visit(start, end, (key) => found.push(key) >= most);
    return found;
  }

  /** The key that covers a position. */
  at(position: number): K | undefined {
    return this.list(position, position + 1, 1).at(0);
  }

  /** Puts a key in the place of any with the same end. With null it only deletes that one. */
  set(end: number, key: K | null): void {
    const { state } = this;
    this.setIn(state.root, end, key);
    if (itemsOf(state.root) > MOST_ITEMS) {
      state.root = { ...createNode(MAX_POSITION, state.root.level + 1), children: [state.root] };
      state.nodes++;
      this.split(state.root, 0);
    }
    while (state.root.children.length === 1) {
      this.release(state.root);
      state.root = Object.assign(state.root.children[0], { isDirty: true });
    }
  }

  private setIn(node: Node<K>, end: number, key: K | null): void {
    const { keys, children } = node;
    node.isDirty = true;
    if (node.level === 0) {
      const at = firstEndingAfter(keys, end - 1);
      const old = keys.at(at)?.end === end ? keys[at] : null;
      if (key) keys.splice(at, Number(old !== null), key);
      else if (old) keys.splice(at, 1);
      this.state.keys += Number(key !== null) - Number(old !== null);
      this.state.bytes += (key ? keyBytes(key) : 0) - (old ? keyBytes(old) : 0);
      return;
    }
    const at = firstEndingAfter(children, end - 1);
    this.setIn(children[at], end, key);
    if (itemsOf(children[at]) > MOST_ITEMS) this.split(node, at);
    else if (itemsOf(children[at]) < MOST_ITEMS / 4 && children.length > 1)
      this.merge(node, Math.max(0, at - 1));
  }

  private split(parent: Node<K>, at: number): void {
    const node = parent.children[at];
    const half = itemsOf(node) >> 1;
    const [keys, children] = [node.keys.splice(0, half), node.children.splice(0, half)];
    const { end } = (node.level === 0 ? keys : children)[half - 1];
    parent.children.splice(at, 0, { ...createNode(end, node.level), keys, children, isNewHalf: true });
    this.state.nodes++;
    this.onSplit?.(node.level);
  }

  private merge(parent: Node<K>, at: number): void {
    const [left, right] = [parent.children[at], parent.children[at + 1]];
    right.keys.unshift(...left.keys);
    right.children.unshift(...left.children);
    right.isDirty = true;
    this.release(parent.children.splice(at, 1)[0]);
    if (itemsOf(right) > MOST_ITEMS) this.split(parent, at);
  }

  private release(node: Node<K>): void {
    this.state.released.push(...node.copies);
    this.state.nodes--;
  }
}
