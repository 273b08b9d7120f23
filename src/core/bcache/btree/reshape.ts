// Copy-on-write changes to the tree's shape. Each is the same move: write new nodes, then swap them
// for the old ones in the parent, which may fill up and be replaced in its turn. An old node is never
// erased. Its bucket's generation goes up, which kills the parent's key for it.

import { SECTOR_BYTES } from '../../base/units.ts';
import type { SetContext } from '../context.ts';
import type { NodeChange } from '../events.ts';
import { keyListBytes, MAX_POSITION, POINTER_KEY_BYTES, type BKey } from '../format/bkey.ts';
import { BSET_HEADER_BYTES, bsetBlocks } from '../format/bset.ts';
import type { Journal } from '../journal/journal.ts';
import type { BtreeNode, Interior } from './node.ts';
import type { NodeStore } from './node-store.ts';

const COUNTERS = {
  split: 'btree_splits',
  compact: 'btree_compactions',
  rewrite: 'btree_rewrites',
  coalesce: 'btree_coalesces',
} as const satisfies Record<NodeChange, string>;

/** Each method takes the ancestors of its nodes, root first, and returns false if the btree reserve is too low. */
export class Reshaper {
  constructor(
    private readonly set: SetContext,
    private readonly nodes: NodeStore,
    private readonly journal: Journal,
  ) {}

  /** Replaces a full node by a compact copy, or by two if the copy would still be nearly full. */
  compactOrSplit(ancestors: Interior[], node: BtreeNode): boolean {
    const keys = this.nodes.liveKeys(node);
    const copies = this.needsSplit(keys) ? 2 : 1;
    if (!this.reserveCovers(ancestors, 1, copies)) return false;
    this.copyFull(ancestors, node, keys);
    return true;
  }

  /** Copies a node, to be rid of its useless keys. */
  rewrite(ancestors: Interior[], node: BtreeNode): boolean {
    const keys = this.nodes.liveKeys(node);
    if (this.needsSplit(keys)) return this.compactOrSplit(ancestors, node);
    if (!this.reserveCovers(ancestors, 1, 1)) return false;
    this.swap(ancestors, [node], [this.nodes.create(node.level, keys, node.key.end)], 'rewrite');
    return true;
  }

  /** Repacks adjacent siblings into one node fewer, if that leaves each at most two thirds full. */
  coalesce(ancestors: Interior[], siblings: BtreeNode[]): boolean {
    const { layout } = this.set;
    const count = siblings.length - 1;
    const fillBlocks = Math.floor((layout.nodeBlocks * 2) / 3);
    const fits = (bytes: number): boolean => bsetBlocks(layout, bytes) <= fillBlocks * count;
    if (count < 1 || !fits(siblings.reduce((sum, node) => sum + node.liveBytes, 0))) return false;
    if (!this.reserveCovers(ancestors, siblings.length, count)) return false;
    const keys = siblings.flatMap((node) => this.nodes.liveKeys(node));
    if (!fits(keyListBytes(keys))) return false;

    const perNode = Math.floor(
      (fillBlocks * layout.blockSectors * SECTOR_BYTES - BSET_HEADER_BYTES) / POINTER_KEY_BYTES,
    );
    const parts: BKey[][] = [];
    while (parts.length < count - 1 && keys.length > perNode) parts.push(keys.splice(0, perNode));
    this.swap(ancestors, siblings, this.createAll([...parts, keys], siblings[count]), 'coalesce');
    return true;
  }

  private needsSplit(keys: BKey[]): boolean {
    const { layout } = this.set;
    return bsetBlocks(layout, keyListBytes(keys)) > Math.floor((layout.nodeBlocks * 4) / 5);
  }

  /** Whether there are buckets for `copies` new nodes, and for all that swapping them in could set off. */
  private reserveCovers(ancestors: Interior[], replaced: number, copies: number): boolean {
    const { freeLists } = this.set;
    let needed = copies;
    let level = ancestors.length - 1;
    for (; level >= 0 && !this.nodes.hasRoom(ancestors[level], replaced + copies); level--) {
      const children = ancestors[level].children;
      [replaced, copies] = [1, this.needsSplit([...children, children[0]]) ? 2 : 1];
      needed += copies;
    }
    if (level < 0 && copies > 1) needed++;
    // Linux asks for 2 buckets a level and 1 more, whatever the change.
    return (
      freeLists.count('btree') >=
      Math.max(needed, Math.min(2 * ancestors.length + 1, freeLists.capacity.btree))
    );
  }

  private copyFull(ancestors: Interior[], node: BtreeNode, keys: BKey[]): void {
    const left = Math.min(Math.ceil((keys.length * 3) / 5) + 1, keys.length - 1);
    const parts = this.needsSplit(keys) ? [keys.slice(0, left), keys.slice(left)] : [keys];
    this.swap(ancestors, [node], this.createAll(parts, node), parts.length > 1 ? 'split' : 'compact');
  }

  /** Each new node ends at its last key, except that the last keeps the bound of the old node. */
  private createAll(parts: BKey[][], last: BtreeNode): BtreeNode[] {
    return parts.map((keys, i) =>
      this.nodes.create(last.level, keys, i < parts.length - 1 ? keys[keys.length - 1].end : last.key.end),
    );
  }

  private swap(ancestors: Interior[], old: BtreeNode[], fresh: BtreeNode[], change: NodeChange): void {
    const { io, counters, world } = this.set;
    counters[COUNTERS[change]]++;
    // A listener can still look into the old nodes.
    world.emit?.({
      type: 'nodes-replaced',
      change,
      level: old[0].level,
      from: old.map((node) => node.bucket),
      to: fresh.map((node) => node.bucket),
    });

    const freeingKeys = old.map((node) => this.nodes.free(node));
    const freshKeys = fresh.map((node) => node.key);
    const parent = ancestors.at(-1);
    if (!parent) return this.replaceRoot(fresh);
    const first = parent.children.findIndex((key) => key.cacheSector === old[0].key.cacheSector);
    const oldKeys = parent.children.splice(first, old.length, ...freshKeys);
    if (this.nodes.hasRoom(parent, old.length + fresh.length)) {
      parent.dead.push(...oldKeys, ...freeingKeys);
      io.waitUntil(this.nodes.append(parent, [...freeingKeys, ...freshKeys]));
    } else {
      this.copyFull(ancestors.slice(0, -1), parent, parent.children);
    }
  }

  private replaceRoot(fresh: BtreeNode[]): void {
    const { io, world } = this.set;
    let root = fresh[0];
    if (fresh.length > 1) {
      root = this.nodes.create(
        root.level + 1,
        fresh.map((node) => node.key),
        MAX_POSITION,
      );
      world.emit?.({ type: 'root-grown', bucket: root.bucket, level: root.level });
    }
    Object.assign(this.journal.state.anchors, { root: root.key, rootLevel: root.level });
    io.waitUntil(this.journal.write('metadata'));
  }
}
