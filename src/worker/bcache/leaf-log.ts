// A leaf's bsets, and which parts of their keys lie under newer keys. In memory a leaf keeps only the outcome,
// so the bsets are read back from the cache's image, and remembered until the leaf is written again.

import { createExtentMap, putExtent, visitExtents } from '../../core/base/extent-map.ts';
import { firstEndingAfter } from '../../core/base/sorted.ts';
import { listKeys, type Leaf } from '../../core/bcache/btree/node.ts';
import type { CacheSet } from '../../core/bcache/cache-set.ts';
import { startOf, type BKey } from '../../core/bcache/format/bkey.ts';
import { readNodeLog } from '../../core/bcache/format/bset.ts';
import { ImageError } from '../../core/media/image-error.ts';

export interface Bset {
  /** Where it starts in the node, in sectors. */
  offset: number;
  keys: BKey[];
}

/** A part of a key. */
export interface Piece {
  key: BKey;
  start: number;
  end: number;
  isCovered: boolean;
}

const remembered = new WeakMap<Leaf, { blocks: number; bsets: Bset[] }>();

function readBsets({ context: { io, layout, magics } }: CacheSet, leaf: Leaf): Bset[] {
  try {
    return readNodeLog(io.device, layout, magics, leaf.key).bsets.map(({ sector, keys }) => ({
      offset: sector - leaf.key.cacheSector,
      keys: keys.filter((key) => key.sectors > 0),
    }));
  } catch (error) {
    // The user may have damaged the SSD. bcache itself goes on from its memory.
    if (error instanceof ImageError) return [];
    throw error;
  }
}

/** Oldest first. The last is the open bset, which is only in memory and may be empty. */
export function bsetsOf(set: CacheSet, leaf: Leaf): Bset[] {
  let written = remembered.get(leaf);
  if (written?.blocks !== leaf.writtenBlocks)
    remembered.set(leaf, (written = { blocks: leaf.writtenBlocks, bsets: readBsets(set, leaf) }));
  const offset = leaf.writtenBlocks * set.context.layout.blockSectors;
  return [...written.bsets, { offset, keys: listKeys(leaf.open) }];
}

/** For each bset, its keys within [start, end), cut wherever the cover of newer bsets begins or ends. */
export function piecesOf(bsets: Bset[], start: number, end: number): Piece[][] {
  const cover = createExtentMap();
  const cut = ({ keys }: Bset): Piece[] => {
    const pieces: Piece[] = [];
    for (let i = firstEndingAfter(keys, start); i < keys.length && startOf(keys[i]) < end; i++) {
      const key = keys[i];
      const [from, to] = [Math.max(start, startOf(key)), Math.min(end, key.end)];
      let position = from;
      const addUpTo = (bound: number, isCovered: boolean): void => {
        if (bound > position) pieces.push({ key, start: position, end: bound, isCovered });
        position = bound;
      };
      visitExtents(cover, from, to, (coverStart, coverEnd) => {
        addUpTo(coverStart, false);
        addUpTo(coverEnd, true);
      });
      addUpTo(to, false);
      putExtent(cover, from, to, 0, 0);
    }
    return pieces;
  };
  return bsets.toReversed().map(cut).reverse();
}
