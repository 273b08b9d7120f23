// A key and a bucket as the opened pictures draw them: each with its own generation.

import { Holder, Mark } from '../../core/bcache/alloc/buckets.ts';
import type { CacheSet } from '../../core/bcache/cache-set.ts';
import { KeyKind, pointsToBucket, startOf, type BKey } from '../../core/bcache/format/bkey.ts';
import type { KeyLens } from './keys.ts';

export type CardState = 'dirty' | 'clean' | 'stale' | 'invalidation' | 'check';

export interface KeyCard {
  key: BKey;
  /** Its first sector, as the page writes it. */
  place: string;
  state: CardState;
  /** Null for a key that points to no bucket. */
  bucket: number | null;
}

/** What bcache takes a bucket to be. `unmarked` is one that a running GC has found no use for so far. */
export type BucketLook = 'dirty' | 'clean' | 'btree' | 'journal' | 'incoming' | 'free' | 'empty' | 'unmarked';

export interface BucketCard {
  bucket: number;
  gen: number;
  look: BucketLook;
  /** Its generation has just gone up. */
  isBumped: boolean;
  /** A GC has just found that it can be reused. */
  isReleased?: boolean;
}

/** Leaves aside whether it is stale. */
export function kindOf({ kind }: BKey): CardState {
  if (kind === KeyKind.Check) return 'check';
  return kind === KeyKind.Invalidation ? 'invalidation' : kind === KeyKind.Dirty ? 'dirty' : 'clean';
}

export function stateOf(lens: KeyLens, key: BKey): CardState {
  return pointsToBucket(key.kind) && lens.isStale(key) ? 'stale' : kindOf(key);
}

export function keyCard(lens: KeyLens, key: BKey): KeyCard {
  return {
    key,
    place: lens.placeOf(startOf(key)),
    state: stateOf(lens, key),
    bucket: pointsToBucket(key.kind) ? lens.bucketOf(key) : null,
  };
}

/** By its present mark, unless another is given. */
export function lookOf(
  set: CacheSet,
  bucket: number,
  mark: number = set.state.buckets.mark[bucket],
  isMarking: boolean = set.gc.running,
): BucketLook {
  const holder = set.state.buckets.holder[bucket];
  if (holder === Holder.Incoming) return 'incoming';
  if (holder === Holder.FreeList) return 'free';
  if (mark === Mark.None) return isMarking ? 'unmarked' : 'empty';
  if (mark === Mark.Metadata) return set.unindexedRole(bucket) ? 'journal' : 'btree';
  return mark === Mark.Dirty ? 'dirty' : 'clean';
}

export function bucketCard(set: CacheSet, bucket: number, isBumped: boolean = false): BucketCard {
  return { bucket, gen: set.state.buckets.gen[bucket], look: lookOf(set, bucket), isBumped };
}
