// The nodes and their buckets: creating a node, appending a bset to it, and freeing it.
// Every node stays in memory. A leaf's new keys wait in its open bset, safe in the journal meanwhile.

import { assert } from '../../base/errors.ts';
import { clearExtents, type ExtentVisitor } from '../../base/extent-map.ts';
import { randomWord } from '../../base/random.ts';
import { SECOND, SECTOR_BYTES } from '../../base/units.ts';
import { idleTimer, wake, type Task, type Timer } from '../../base/world.ts';
import { NO_BUCKET } from '../alloc/free-lists.ts';
import type { SetContext } from '../context.ts';
import type { NodeWriteReason } from '../events.ts';
import { KeyKind, keyListBytes, POINTER_KEY_BYTES, pointsToBucket, type BKey } from '../format/bkey.ts';
import { bsetBlocks, encodeBset } from '../format/bset.ts';
import { bucketOf } from '../format/layout.ts';
import type { Journal } from '../journal/journal.ts';
import {
  bucketOfTag,
  buildNode,
  genOfTag,
  kindOfTag,
  listKeys,
  putKey,
  type BtreeNode,
  type Leaf,
} from './node.ts';

const LEAF_DELAY_US = 30 * SECOND;
const OPEN_BSET_BYTES = 4048;
/** A leaf keeps this much spare, because one insert can cut an older key in two. */
const LEAF_SPARE_BYTES = 64;
const LEAVES_PER_FLUSH_ROUND = 8;

export interface NodeStoreState {
  timer: Timer;
  byBucket: Map<number, BtreeNode>;
  /** When each leaf with unwritten keys is due, earliest first. */
  dirtyLeaves: Map<number, number>;
}

/** At most: an invalidation key is a word shorter. */
function openBytes(leaf: Leaf): number {
  return leaf.open.size * POINTER_KEY_BYTES;
}

export function createNodeStoreState(): NodeStoreState {
  return { timer: idleTimer(), byBucket: new Map(), dirtyLeaves: new Map() };
}

export class NodeStore implements Task {
  readonly timer: Timer;
  /** The emptied maps of the leaf that was freed last. New memory is slow to get, and a leaf is soon copied again. */
  private spare: Pick<Leaf, 'keys' | 'open'> | undefined;

  constructor(
    readonly state: NodeStoreState,
    private readonly set: SetContext,
    private readonly journal: Journal,
  ) {
    this.timer = state.timer;
  }

  at(bucket: number): BtreeNode {
    const node = this.state.byBucket.get(bucket);
    assert(node, 'a live child key leads to a node');
    return node;
  }

  /** False once the node has been replaced. */
  holds(node: BtreeNode): boolean {
    return this.state.byBucket.get(node.bucket) === node;
  }

  follow(key: BKey): BtreeNode {
    return this.at(bucketOf(this.set.layout, key.cacheSector));
  }

  /** Whether an extent of a leaf leads to data. */
  readonly isLive = (tag: number): boolean =>
    pointsToBucket(kindOfTag(tag)) && !this.set.buckets.isStale(bucketOfTag(tag), genOfTag(tag));

  /** The keys that a copy of the node must keep. */
  liveKeys(node: BtreeNode): BKey[] {
    return node.kind === 'leaf' ? listKeys(node.keys, this.isLive) : node.children;
  }

  /** Whether the node's next bset can take that many more keys. */
  hasRoom(node: BtreeNode, keys: number): boolean {
    const bytes = keys * POINTER_KEY_BYTES + (node.kind === 'leaf' ? openBytes(node) + LEAF_SPARE_BYTES : 0);
    return node.writtenBlocks + bsetBlocks(this.set.layout, bytes) <= this.set.layout.nodeBlocks;
  }

  /** The blocks that the node's open bset will take. */
  openBlocks(node: BtreeNode): number {
    return node.kind === 'leaf' && node.open.size > 0 ? bsetBlocks(this.set.layout, openBytes(node)) : 0;
  }

  /** Writes a new node of one bset, and waits for it. The caller has seen to the btree reserve. */
  create(level: number, keys: BKey[], bound: number): BtreeNode {
    const { layout, buckets, freeLists, world, io } = this.set;
    const bucket = freeLists.take('btree');
    assert(bucket !== NO_BUCKET, 'the btree reserve was checked');
    const key: BKey = {
      end: bound,
      sectors: layout.nodeSectors,
      kind: KeyKind.Clean,
      cacheSector: bucket * layout.bucketSectors,
      gen: buckets.state.gen[bucket],
    };
    // With the journal's seq in it, a run with the same seed on an exported image cannot repeat an old node's.
    const seq =
      (BigInt((randomWord(world.random) ^ this.journal.state.seq) >>> 0) << 32n) |
      BigInt(randomWord(world.random)) |
      1n;
    const node = buildNode(
      { key, seq, level, writtenBlocks: 0, liveBytes: keyListBytes(keys) },
      [keys],
      layout,
      this.spare,
    );
    if (level === 0) this.spare = undefined;
    node.writtenBsets = 0;
    io.waitUntil(this.append(node, keys));
    this.state.byBucket.set(bucket, node);
    return node;
  }

  /** Appends a bset to the node's log, and returns when it is on disk. */
  append(node: BtreeNode, keys: BKey[]): number {
    const { layout, magics, io, counters } = this.set;
    const blocks = bsetBlocks(layout, keyListBytes(keys));
    assert(node.writtenBlocks + blocks <= layout.nodeBlocks, 'a bset fits its node');
    const sector = node.key.cacheSector + node.writtenBlocks * layout.blockSectors;
    node.writtenBlocks += blocks;
    node.writtenBsets++;
    counters.btree_written += blocks * layout.blockSectors * SECTOR_BYTES;
    return io.writeMetadata(sector, blocks * layout.blockSectors, encodeBset(keys, node, magics));
  }

  /** Frees a node whose keys have been copied, and returns the freeing key that says so in its parent. */
  free(node: BtreeNode): BKey {
    const { buckets } = this.set;
    if (node.kind === 'leaf') {
      this.settle(node);
      clearExtents(node.keys);
      this.spare = { keys: node.keys, open: node.open };
    }
    this.state.byBucket.delete(node.bucket);
    buckets.nextGeneration(node.bucket);
    buckets.free(node.bucket);
    return { ...node.key, end: 0, gen: buckets.state.gen[node.bucket] };
  }

  /** Puts a key, which lies within the leaf's range, over the leaf's older keys. */
  putInLeaf(leaf: Leaf, key: BKey, journalSeq: number, displaced: ExtentVisitor): void {
    const { layout, io } = this.set;
    if (leaf.open.size === 0) {
      this.state.dirtyLeaves.set(leaf.bucket, io.timeUs + LEAF_DELAY_US);
      wake(this.timer, io.timeUs + LEAF_DELAY_US);
    }
    if (journalSeq > 0 && leaf.pinnedSeq === 0) this.journal.pin((leaf.pinnedSeq = journalSeq));
    putKey(leaf.keys, key, layout, displaced);
    putKey(leaf.open, key, layout);
    if (openBytes(leaf) > OPEN_BSET_BYTES) this.writeLeaf(leaf, 'bset-full');
  }

  /** Writes the open bset, if it has keys, and returns when it is on disk. */
  writeLeaf(leaf: Leaf, reason: NodeWriteReason): number {
    if (leaf.open.size === 0) return this.set.io.timeUs;
    const keys = listKeys(leaf.open);
    const doneUs = this.append(leaf, keys);
    this.settle(leaf);
    this.set.world.emit?.({ type: 'node-written', bucket: leaf.bucket, keys: keys.length, reason });
    return doneUs;
  }

  private settle(leaf: Leaf): void {
    if (leaf.pinnedSeq > 0) this.journal.unpin(leaf.pinnedSeq);
    leaf.pinnedSeq = 0;
    clearExtents(leaf.open);
    this.state.dirtyLeaves.delete(leaf.bucket);
  }

  dirtyLeaves(): Leaf[] {
    return [...this.state.dirtyLeaves.keys()]
      .map((bucket) => this.at(bucket))
      .filter((node) => node.kind === 'leaf');
  }

  writeLeavesPinning(seq: number): boolean {
    const leaves = this.dirtyLeaves().filter((leaf) => leaf.pinnedSeq === seq);
    for (const leaf of leaves.slice(0, LEAVES_PER_FLUSH_ROUND))
      this.set.io.waitUntil(this.writeLeaf(leaf, 'journal-full'));
    return leaves.length > 0;
  }

  step(): void {
    const { io, world } = this.set;
    io.begin(world.clock.nowUs);
    for (const [bucket, dueUs] of this.state.dirtyLeaves) {
      const leaf = this.at(bucket);
      if (dueUs > world.clock.nowUs) return wake(this.timer, dueUs);
      if (leaf.kind === 'leaf') this.writeLeaf(leaf, 'delay');
    }
  }
}
