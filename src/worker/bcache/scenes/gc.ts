// The scene of a GC: the marks of a few buckets before it, when they are wiped, after one leaf, and at its end.

import { Holder, Mark } from '../../../core/bcache/alloc/buckets.ts';
import { listKeys, type Leaf } from '../../../core/bcache/btree/node.ts';
import type { CacheSet } from '../../../core/bcache/cache-set.ts';
import { startOf } from '../../../core/bcache/format/bkey.ts';
import type { BcacheStack } from '../../../core/bcache/stack.ts';
import type { Recording, Script } from '../../scenes/script.ts';
import { bucketCard, lookOf, type BucketLook } from '../cards.ts';
import { KeyLens } from '../keys.ts';
import { openTree, type OpenedTree } from '../opened-tree.ts';

/** Buckets that this GC freed. No live key leads to them, so they have to be added to the picture. */
const MOST_FREED = 2;

export interface GcScene {
  kind: 'gc';
  run: number;
  nodes: number;
  /** How many buckets had a mark for data before it, and have none after it. */
  freed: number;
  /** How many were marked as dirty before it, and as clean after it. */
  cleaned: number;
  /** As GC visits the first leaf that has live keys. */
  tree: OpenedTree;
  /** For each of the tree's buckets. `visited` has only the marks that the keys in the window give. */
  looks: Record<'before' | 'wiped' | 'visited' | 'walked' | 'swept', BucketLook>[];
}

/** The window goes to a key whose bucket is no longer dirty, or else to where live keys and dead ones meet. */
function openLeaf(lens: KeyLens, leaf: Leaf, before: Uint8Array, room: number): OpenedTree {
  const keys = listKeys(leaf.keys);
  const { dirtySectors } = lens.set.state.buckets;
  const isCleaned = (bucket: number): boolean => before[bucket] === Mark.Dirty && dirtySectors[bucket] === 0;
  const border =
    keys.find((key) => lens.isLive(key) && isCleaned(lens.bucketOf(key))) ??
    keys.find((key) => lens.isLive(key) !== lens.isLive(keys[0]));
  return openTree(lens, {
    lookup: null,
    leaf: leaf.key.end - 1,
    centre: border ? startOf(border) : null,
    followsGc: false,
    keys: Math.max(2, room - MOST_FREED),
    rows: 3,
    boxes: Math.floor(room / 2),
  });
}

function changedBuckets(
  { state: { buckets } }: CacheSet,
  before: Uint8Array,
  from: Mark[],
  to: Mark,
): number[] {
  const changed: number[] = [];
  before.forEach((mark, bucket) => {
    if (buckets.mark[bucket] === to && buckets.holder[bucket] === Holder.None && from.includes(mark as Mark))
      changed.push(bucket);
  });
  return changed;
}

function record(room: number): Recording<BcacheStack> {
  let before = new Uint8Array();
  let visit: { tree: OpenedTree; hasLiveKeys: boolean } | null = null;
  return {
    scene: null,
    hear(event, stack) {
      const { set } = stack.bcache;
      if (event.type === 'gc-started') before = set.state.buckets.mark.slice();
      if (event.type === 'gc-visited' && !visit?.hasLiveKeys) {
        const [node, hasLiveKeys] = [set.btree.nodes.at(event.bucket), event.keys > event.uselessKeys];
        if (node.kind === 'leaf' && (hasLiveKeys || !visit))
          visit = { tree: openLeaf(new KeyLens(stack, 0), node, before, room), hasLiveKeys };
      }
      if (event.type !== 'gc-finished' || !visit) return !set.isRunning;

      const { tree } = visit;
      const freed = changedBuckets(set, before, [Mark.Dirty, Mark.Reclaimable], Mark.None);
      const cleaned = changedBuckets(set, before, [Mark.Dirty], Mark.Reclaimable).length;
      const added = freed.filter((bucket) => !tree.buckets.some((card) => card.bucket === bucket));
      for (const bucket of added.slice(0, room - tree.buckets.length))
        tree.buckets.push(bucketCard(set, bucket));
      const looks = tree.buckets.map(({ bucket }): GcScene['looks'][0] => {
        const old = lookOf(set, bucket, before[bucket], false);
        const isHeld = set.state.buckets.holder[bucket] !== Holder.None;
        const given = (['dirty', 'clean'] as const).find((state) =>
          tree.keys.some((key) => key.bucket === bucket && key.state === state),
        );
        return {
          before: old,
          wiped: isHeld ? old : 'unmarked',
          visited: isHeld ? old : (given ?? 'unmarked'),
          walked: lookOf(set, bucket, undefined, true),
          swept: lookOf(set, bucket),
        };
      });
      this.scene = {
        kind: 'gc',
        run: event.run,
        nodes: event.nodes,
        freed: freed.length,
        cleaned,
        tree,
        looks,
      };
      return true;
    },
  };
}

export function gcScript(room: number): Script<BcacheStack> {
  return {
    begins: ({ type }) => type === 'gc-started',
    count: ({ stack }) => stack.counters().gc_runs,
    looksAhead: true,
    record: () => record(room),
  };
}
