// Drops clean data from the cache, for a user's writeback policy. Linux has nothing like it.
//
// The disk has the same data, so it does not matter if a power cut brings it back, and the keys need not be journalled.

import type { CacheSet } from '../cache-set.ts';
import { invalidationKey } from '../format/bkey.ts';
import { visitCached, type Piece } from '../policy/facts.ts';
import type { Range } from './round.ts';

/** What has been written again since the round stays. Returns what was dropped. */
export function dropClean(set: CacheSet, ranges: Range[]): Piece[] {
  const { btree } = set;
  return ranges.flatMap(([from, to]) => {
    const clean: Piece[] = [];
    visitCached(set, from, to, (piece) => piece.isDirty || clean.push(piece));
    return clean.filter(({ start, end }) => {
      if (!btree.makeRoom(start, end)) return false;
      btree.insert(invalidationKey(start, end - start), 0);
      return true;
    });
  });
}
