// The scene of a split or a compaction: a leaf's live keys are copied to new buckets, and its dead ones are left behind.

import { SECTOR_BYTES } from '../../../core/base/units.ts';
import type { BtreeNode, Leaf } from '../../../core/bcache/btree/node.ts';
import type { NodeChange } from '../../../core/bcache/events.ts';
import { keyBytes, POINTER_KEY_BYTES, type BKey } from '../../../core/bcache/format/bkey.ts';
import { BSET_HEADER_BYTES } from '../../../core/bcache/format/bset.ts';
import type { BcacheStack } from '../../../core/bcache/stack.ts';
import type { Script } from '../../scenes/script.ts';
import { rangeOf, type KeyRange } from '../btree.ts';
import { kindOf, type CardState } from '../cards.ts';
import { KeyLens } from '../keys.ts';
import { bsetsOf, piecesOf } from '../leaf-log.ts';

/** A node is drawn as so many equal places at most. In a larger node a tile is a sample of the keys at its place. */
const MOST_SLOTS = 342;

/** Why a key is not copied. A `useless` one is stale, or points to no bucket. */
type Fate = 'live' | 'covered' | 'useless';

export interface Tile {
  /** Its place in the old leaf. */
  slot: number;
  bset: number;
  state: CardState;
  fate: Fate;
  /** Its place among the tiles in the order of their sectors, from 0 to 1. */
  rank: number;
  /** Which new leaf a live key goes to, and its place there. */
  to: { leaf: number; slot: number } | null;
}

export interface ReshapeScene {
  kind: 'split' | 'compaction';
  change: NodeChange;
  wasRoot: boolean;
  old: KeyRange & { bucket: number; bsets: number };
  fresh: (KeyRange & { bucket: number; keys: number })[];
  counts: Record<Fate, number>;
  slots: number;
  keysPerTile: number;
  tiles: Tile[];
}

function sceneOf(lens: KeyLens, change: NodeChange, old: Leaf, fresh: BtreeNode[]): ReshapeScene {
  const { set } = lens;
  const nodeBytes = set.context.layout.nodeSectors * SECTOR_BYTES;
  const keysPerTile = Math.ceil(nodeBytes / POINTER_KEY_BYTES / MOST_SLOTS);
  const slotBytes = keysPerTile * POINTER_KEY_BYTES;
  const bsets = bsetsOf(set, old).filter(({ keys }) => keys.length > 0);
  const inView = new Set(
    piecesOf(bsets, 0, Infinity).flatMap((pieces) =>
      pieces.flatMap(({ key, isCovered }) => (isCovered ? [] : key)),
    ),
  );

  const counts = { live: 0, covered: 0, useless: 0 };
  const samples = new Map<number, { key: BKey; bset: number; fate: Fate }>();
  for (const [bset, { offset, keys }] of bsets.entries()) {
    let byte = offset * SECTOR_BYTES + BSET_HEADER_BYTES;
    for (const key of keys) {
      const fate = !inView.has(key) ? 'covered' : lens.isLive(key) ? 'live' : 'useless';
      counts[fate]++;
      samples.set(Math.floor(byte / slotBytes), { key, bset, fate });
      byte += keyBytes(key);
    }
  }
  const filled = fresh.map(() => 0);
  const tiles = [...samples]
    .sort(([, a], [, b]) => a.key.end - b.key.end)
    .map(([slot, { key, bset, fate }], i): Tile => {
      const leaf = fresh.findIndex((node) => key.end <= node.key.end);
      const to = fate === 'live' ? { leaf, slot: filled[leaf]++ } : null;
      return { slot, bset, state: kindOf(key), fate, rank: i / samples.size, to };
    });

  const range = rangeOf(lens, [old]);
  return {
    kind: change === 'split' ? 'split' : 'compaction',
    change,
    wasRoot: old === set.btree.root,
    old: { ...range, bucket: old.bucket, bsets: bsets.length },
    fresh: fresh.map((node, i) => ({
      from: i === 0 ? range.from : lens.placeOf(fresh[i - 1].key.end),
      to: i === fresh.length - 1 ? range.to : lens.placeOf(node.key.end - 1),
      bucket: node.bucket,
      keys: set.btree.nodes.liveKeys(node).length,
    })),
    counts,
    slots: Math.ceil(nodeBytes / slotBytes),
    keysPerTile,
    tiles: tiles.sort((a, b) => a.slot - b.slot),
  };
}

/** GC's rewriting of a leaf is a compaction too. */
export function reshapeScript(kind: ReshapeScene['kind']): Script<BcacheStack> {
  const changes: NodeChange[] = kind === 'split' ? ['split'] : ['compact', 'rewrite'];
  return {
    begins: (event) => event.type === 'nodes-replaced' && event.level === 0 && changes.includes(event.change),
    count({ stack }) {
      const { btree_splits, btree_compactions, btree_rewrites } = stack.counters();
      return kind === 'split' ? btree_splits : btree_compactions + btree_rewrites;
    },
    looksAhead: true,
    record: () => ({
      scene: null,
      hear(event, stack) {
        if (event.type !== 'nodes-replaced') return true;
        const { nodes } = stack.bcache.set.btree;
        const [old, ...fresh] = [event.from[0], ...event.to].map((bucket) => nodes.at(bucket));
        if (old.kind === 'leaf') this.scene = sceneOf(new KeyLens(stack, 0), event.change, old, fresh);
        return true;
      },
    }),
  };
}
