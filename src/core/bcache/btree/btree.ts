// The index from (volume, sector) to a place in the cache. There is no delete: a key dies when a newer
// one covers it, or when its bucket's generation moves on.
//
// An update is in two parts. `makeRoom` does whatever may have to wait for the allocator, and changes no
// mapping. After it has succeeded, one `insert` or `replace` in that range cannot fail.

import { visitExtents, type ExtentVisitor } from '../../base/extent-map.ts';
import { firstEndingAfter } from '../../base/sorted.ts';
import type { SetContext } from '../context.ts';
import { inodeOf, KeyKind, startOf, trimKey, type BKey } from '../format/bkey.ts';
import type { Journal } from '../journal/journal.ts';
import type { NodeStore } from './node-store.ts';
import { bucketOfTag, kindOfTag, shiftOf, tagOf, type BtreeNode, type Interior, type Leaf } from './node.ts';
import type { Reshaper } from './reshape.ts';

export interface BtreeState {
  /** For each inode. */
  dirtySectors: number[];
}

export function createBtreeState(): BtreeState {
  return { dirtySectors: [] };
}

/** The first child whose bound lies beyond the position. */
export function childIndex({ children }: Interior, position: number): number {
  return Math.min(children.length - 1, firstEndingAfter(children, position));
}

export class Btree {
  /** Each is told the range of every key that is put in. */
  readonly watchers: ((start: number, end: number) => void)[] = [];
  private recent: Leaf | null = null;
  private recentStart = 0;

  constructor(
    readonly state: BtreeState,
    private readonly set: SetContext,
    readonly nodes: NodeStore,
    private readonly reshaper: Reshaper,
    private readonly journal: Journal,
  ) {}

  get root(): BtreeNode {
    return this.nodes.follow(this.journal.state.anchors.root);
  }

  /** The leaf that owns a position. A request asks for the same one several times. */
  leafAt(position: number): Leaf {
    const { recent } = this;
    const isRecent = recent !== null && position >= this.recentStart && position < recent.key.end;
    return isRecent && this.nodes.holds(recent) ? recent : this.descend(position);
  }

  /** The same, from the root. The nodes above the leaf are appended to `ancestors`, root first. */
  private descend(position: number, ancestors?: Interior[]): Leaf {
    let node = this.root;
    let start = 0;
    while (node.kind === 'interior') {
      ancestors?.push(node);
      const index = childIndex(node, position);
      if (index > 0) start = node.children[index - 1].end;
      node = this.nodes.follow(node.children[index]);
    }
    this.recentStart = start;
    return (this.recent = node);
  }

  /** The node at `level`, or else the root, that owns a position; and the nodes above it. */
  pathTo(position: number, level: number): { ancestors: Interior[]; node: BtreeNode } {
    const ancestors: Interior[] = [];
    const leaf = this.descend(position, ancestors);
    return { ancestors, node: level === 0 ? leaf : (ancestors.splice(-level).at(0) ?? leaf) };
  }

  /** Visits every key that meets [start, end), cut to it, useless ones included. See `visitExtents`. */
  visit(start: number, end: number, visitor: ExtentVisitor): boolean {
    for (let position = start; position < end;) {
      const leaf = this.leafAt(position);
      if (visitExtents(leaf.keys, position, end, visitor)) return true;
      position = leaf.key.end;
    }
    return false;
  }

  /** The same, for dirty keys that are live. */
  visitDirty(start: number, end: number, visitor: ExtentVisitor): boolean {
    return this.visit(
      start,
      end,
      (from, to, shift, tag) =>
        kindOfTag(tag) === KeyKind.Dirty && this.nodes.isLive(tag) && visitor(from, to, shift, tag),
    );
  }

  /** Gives each leaf of the range room for a key. False if that needs buckets which are not there yet. */
  makeRoom(start: number, end: number): boolean {
    for (let position = start; position < end;) {
      const leaf = this.leafAt(position);
      if (this.nodes.hasRoom(leaf, 1)) {
        position = leaf.key.end;
        continue;
      }
      const ancestors: Interior[] = [];
      if (!this.reshaper.compactOrSplit(ancestors, this.descend(position, ancestors))) return false;
      position = start; // a new root writes the journal, which may have written the leaves passed so far
    }
    return true;
  }

  /** Puts a key over all older ones. `journalSeq` is the entry that holds it, or 0 if none does. */
  insert(key: BKey, journalSeq: number): void {
    for (const watcher of this.watchers) watcher(startOf(key), key.end);
    for (let position = startOf(key); position < key.end;) {
      const leaf = this.leafAt(position);
      const end = Math.min(key.end, leaf.key.end);
      const piece = trimKey(key, position, end);
      this.account(position, end, tagOf(piece, this.set.layout), 1);
      this.nodes.putInLeaf(leaf, piece, journalSeq, this.displaced);
      position = end;
    }
  }

  /**
   * Compare and swap: inserts as much of `key`, from its start, as the tree still holds of `expected`.
   * Returns the sectors inserted; 0 is a collision. It is not journalled.
   */
  replace(key: BKey, expected: BKey): number {
    const sectors = this.matchedSectors(key, expected);
    if (sectors > 0) this.insert(trimKey(key, startOf(key), startOf(key) + sectors), 0);
    return sectors;
  }

  /** For how many sectors, from the start of `key`, the tree holds `expected` without a gap. */
  matchedSectors(key: BKey, expected: BKey): number {
    const expectedShift = shiftOf(expected);
    const expectedTag = tagOf(expected, this.set.layout);
    const start = startOf(key);
    let matched = start;
    this.visit(start, Math.min(key.end, expected.end), (from, to, shift, tag) => {
      if (from !== matched || from < startOf(expected) || shift !== expectedShift || tag !== expectedTag)
        return true;
      matched = to;
      return false;
    });
    return matched - start;
  }

  dirtySectors(inode: number): number {
    return this.state.dirtySectors.at(inode) ?? 0;
  }

  private readonly displaced: ExtentVisitor = (start, end, _shift, tag) => this.account(start, end, tag, -1);

  /** Keeps the counts of live and dirty sectors as an extent comes (+1) or goes (−1). */
  account(start: number, end: number, tag: number, sign: number): void {
    if (!this.nodes.isLive(tag)) return;
    const { buckets } = this.set;
    const sectors = sign * (end - start);
    buckets.state.liveSectors[bucketOfTag(tag)] += sectors;
    if (kindOfTag(tag) !== KeyKind.Dirty) return;
    buckets.addDirty(bucketOfTag(tag), sectors);
    const inode = inodeOf(start);
    while (this.state.dirtySectors.length <= inode) this.state.dirtySectors.push(0);
    this.state.dirtySectors[inode] += sectors;
  }
}
