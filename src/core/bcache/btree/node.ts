// A btree node in memory. On disk it is a log of bsets in a bucket of its own, and is never changed in
// place: it grows by appending, and when it is full its live keys are copied to a new bucket.

import {
  createExtentMap,
  putExtent,
  visitExtents,
  type ExtentMap,
  type ExtentVisitor,
} from '../../base/extent-map.ts';
import { KeyKind, MAX_KEY_SECTORS, pointsToBucket, startOf, type BKey } from '../format/bkey.ts';
import type { NodeIdentity } from '../format/bset.ts';
import { bucketOf, type Layout } from '../format/layout.ts';

interface NodeBase extends NodeIdentity {
  bucket: number;
  level: number;
  writtenBlocks: number;
  writtenBsets: number;
  /** The size of the keys that GC last found worth keeping. */
  liveBytes: number;
}

export interface Leaf extends NodeBase {
  kind: 'leaf';
  /** All the bsets laid over each other, the newest on top. Stale keys stay until the node is rewritten. */
  keys: ExtentMap;
  /** The open bset: the keys that are not on disk yet. */
  open: ExtentMap;
  /** The journal entry that this leaf pins, or 0. */
  pinnedSeq: number;
}

export interface Interior extends NodeBase {
  kind: 'interior';
  /** The live child keys, in order. */
  children: BKey[];
  /** Keys of freed children and their freeing keys. They are still in the log, so GC must count them. */
  dead: BKey[];
}

export type BtreeNode = Leaf | Interior;

/** Builds a node from the bsets that its bucket holds. An interior node's keys must all be live. A leaf takes the `spare` maps, which are empty. */
export function buildNode(
  base: Omit<NodeBase, 'bucket' | 'writtenBsets'>,
  bsets: BKey[][],
  layout: Layout,
  spare?: Pick<Leaf, 'keys' | 'open'>,
): BtreeNode {
  const { key, seq, level, writtenBlocks, liveBytes } = base;
  const common = {
    key,
    seq,
    level,
    writtenBlocks,
    liveBytes,
    bucket: bucketOf(layout, key.cacheSector),
    writtenBsets: bsets.length,
  };
  if (level > 0)
    return { kind: 'interior', ...common, children: bsets.flat().sort((a, b) => a.end - b.end), dead: [] };
  const keys = spare?.keys ?? createKeyMap(1.25 * (bsets.at(0)?.length ?? 0));
  for (const bset of bsets)
    for (const leafKey of bset) if (leafKey.sectors > 0) putKey(keys, leafKey, layout);
  return { kind: 'leaf', ...common, keys, open: spare?.open ?? createKeyMap(), pinnedSeq: 0 };
}

export function createKeyMap(expected: number = 0): ExtentMap {
  return createExtentMap(MAX_KEY_SECTORS, expected);
}

// In a key map, an extent's tag is (bucket, kind, generation). Extents merge only if their tags are equal,
// which is just bcache's rule: the same flags and generation, and contiguous in the same bucket.

export function genOfTag(tag: number): number {
  return tag & 0xff;
}

export function kindOfTag(tag: number): KeyKind {
  return ((tag >>> 8) & 3) as KeyKind;
}

export function bucketOfTag(tag: number): number {
  // A shift would lose the high bits in a cache of more than 2^22 buckets.
  return Math.floor(tag / 1024);
}

export function tagOf(key: BKey, layout: Layout): number {
  const bucket = pointsToBucket(key.kind) ? bucketOf(layout, key.cacheSector) : 0;
  return bucket * 1024 + (key.kind << 8) + key.gen;
}

export function shiftOf(key: BKey): number {
  return key.kind === KeyKind.Invalidation ? 0 : key.cacheSector - startOf(key);
}

export function keyOfExtent(start: number, end: number, shift: number, tag: number): BKey {
  const kind = kindOfTag(tag);
  const cacheSector = kind === KeyKind.Invalidation ? 0 : start + shift;
  return { end, sectors: (end - start) | 0, kind, cacheSector, gen: genOfTag(tag) };
}

export function putKey(map: ExtentMap, key: BKey, layout: Layout, displaced?: ExtentVisitor): void {
  putExtent(map, startOf(key), key.end, shiftOf(key), tagOf(key, layout), displaced);
}

export function listKeys(map: ExtentMap, keep: (tag: number) => boolean = () => true): BKey[] {
  const keys: BKey[] = [];
  visitExtents(map, 0, Infinity, (start, end, shift, tag) => {
    if (keep(tag)) keys.push(keyOfExtent(start, end, shift, tag));
  });
  return keys;
}
