// The scene of a key going stale: a bucket is reused, its generation goes up, and new data takes the place of the old.

import { Mark } from '../../../core/bcache/alloc/buckets.ts';
import { bucketOfTag, genOfTag, keyOfExtent, kindOfTag } from '../../../core/bcache/btree/node.ts';
import { MAX_POSITION, pointsToBucket, startOf, type BKey } from '../../../core/bcache/format/bkey.ts';
import type { BcacheStack } from '../../../core/bcache/stack.ts';
import type { Recording, Script } from '../../scenes/script.ts';
import { keyCard, kindOf, type KeyCard } from '../cards.ts';
import { KeyLens } from '../keys.ts';

const MOST_KEYS = 4;

export interface StaleKey extends KeyCard {
  /** An `old` key points into the reused bucket from before, and the `new` one from after. An `other` is a neighbour. */
  role: 'old' | 'new' | 'other';
  /** Where its data starts in its bucket, in sectors. */
  offset: number;
}

export interface StaleScene {
  kind: 'stale';
  bucket: number;
  fromGen: number;
  toGen: number;
  /** How many keys went stale. A few of them are shown. */
  staleKeys: number;
  /** In the order of their sectors, each in the state that it had while it was live. */
  keys: StaleKey[];
}

/** A bucket has no list of its keys, so this walks the whole tree. They come in the order of their data. */
function keysInto({ set }: KeyLens, bucket: number, gen: number): BKey[] {
  const keys: BKey[] = [];
  set.btree.visit(0, MAX_POSITION, (start, end, shift, tag) => {
    if (pointsToBucket(kindOfTag(tag)) && bucketOfTag(tag) === bucket && genOfTag(tag) === gen)
      keys.push(keyOfExtent(start, end, shift, tag));
  });
  return keys.sort((a, b) => a.cacheSector - b.cacheSector);
}

/** The nearest live key at either side, each into a bucket of its own. */
function neighboursOf(lens: KeyLens, keys: BKey[], bucket: number): BKey[] {
  const [start, end] = [Math.min(...keys.map(startOf)), Math.max(...keys.map((key) => key.end))];
  const isOther = (key: BKey): boolean => lens.isLive(key) && lens.bucketOf(key) !== bucket;
  const before = lens.set.btree.nodes
    .liveKeys(lens.set.btree.leafAt(start))
    .findLast((key) => key.end <= start && isOther(key));
  const after = lens
    .keysIn(end, lens.set.btree.leafAt(end).key.end, isOther)
    .find((key) => !before || lens.bucketOf(key) !== lens.bucketOf(before));
  return [before ?? [], after ?? []].flat();
}

function cardsOf(lens: KeyLens, bucket: number, old: BKey[], fresh: BKey[]): StaleKey[] {
  const cards = (keys: BKey[], role: StaleKey['role']): StaleKey[] =>
    keys.map((key) => ({
      ...keyCard(lens, key),
      state: kindOf(key),
      role,
      offset: key.cacheSector % lens.set.context.layout.bucketSectors,
    }));
  const shown = old.slice(0, MOST_KEYS);
  const others = neighboursOf(lens, [...shown, ...fresh], bucket);
  return [...cards(shown, 'old'), ...cards(fresh, 'new'), ...cards(others, 'other')].sort(
    (a, b) => a.key.end - b.key.end,
  );
}

function record(): Recording<BcacheStack> {
  let scene: StaleScene | null = null;
  return {
    get scene() {
      return scene;
    },
    hear(event, stack) {
      const lens = new KeyLens(stack, 0);
      if (!scene) {
        if (event.type !== 'bucket-invalidated') return true;
        const { bucket, fromGen, toGen } = event;
        const old = keysInto(lens, bucket, fromGen);
        const keys = cardsOf(lens, bucket, old, []);
        scene = { kind: 'stale', bucket, fromGen, toGen, staleKeys: old.length, keys };
        return false;
      }
      // It waits for the bucket's first new data, which never comes if metadata takes the bucket.
      const { bucket, fromGen, toGen } = scene;
      const { gen, mark, liveSectors } = lens.set.state.buckets;
      if (!lens.set.hasTree || gen[bucket] !== toGen || mark[bucket] === Mark.Metadata) return true;
      if (event.type !== 'request-done' || liveSectors[bucket] === 0) return false;
      const old = keysInto(lens, bucket, fromGen);
      if (old.length > 0) scene.keys = cardsOf(lens, bucket, old, keysInto(lens, bucket, toGen).slice(0, 1));
      return true;
    },
  };
}

export const STALE_SCRIPT: Script<BcacheStack> = {
  begins: (event) => event.type === 'bucket-invalidated' && event.staleSectors > 0,
  count: ({ stack }) => stack.counters().buckets_invalidated,
  looksAhead: true,
  record,
};
