// Marking: what one node's keys say about the buckets that they point into.

import { visitExtents } from '../../base/extent-map.ts';
import { Mark, markOfData } from '../alloc/buckets.ts';
import { bucketOfTag, genOfTag, kindOfTag, type BtreeNode } from '../btree/node.ts';
import type { SetContext } from '../context.ts';
import { POINTER_KEY_BYTES, pointsToBucket } from '../format/bkey.ts';
import type { Anchors } from '../format/jset.ts';
import { bucketOf } from '../format/layout.ts';

export interface Survey {
  keys: number;
  /** Stale, pointerless, check and freeing keys. */
  uselessKeys: number;
  /** By how many generations the stalest pointer lags. */
  stalest: number;
}

/** Marks the node's own bucket and those of its data. Children mark themselves. */
export function markNode({ buckets, layout }: SetContext, node: BtreeNode): Survey {
  buckets.markPointer(node.bucket, node.key.gen, node.key.sectors, Mark.Metadata);
  let liveKeys = 0;
  let stalest = 0;
  if (node.kind === 'leaf') {
    visitExtents(node.keys, 0, Infinity, (start, end, _shift, tag) => {
      if (!pointsToBucket(kindOfTag(tag))) return;
      const stale = buckets.markPointer(
        bucketOfTag(tag),
        genOfTag(tag),
        end - start,
        markOfData(kindOfTag(tag)),
      );
      if (stale === 0) liveKeys++;
      else if (stale > stalest) stalest = stale;
    });
  } else {
    liveKeys = node.children.length;
    for (const key of node.dead) {
      stalest = Math.max(
        stalest,
        buckets.markPointer(bucketOf(layout, key.cacheSector), key.gen, 0, Mark.None),
      );
    }
  }
  node.liveBytes = liveKeys * POINTER_KEY_BYTES;
  const keys = node.kind === 'leaf' ? node.keys.size : liveKeys + node.dead.length;
  return { keys, uselessKeys: keys - liveKeys, stalest };
}

/** Marks the metadata that no key of the tree points to. */
export function markUnindexed({ buckets, layout }: SetContext, anchors: Anchors, prioChain: number[]): void {
  const { mark } = buckets.state;
  mark.fill(Mark.Metadata, 0, layout.firstBucket + layout.journalBuckets);
  for (const bucket of [...prioChain, bucketOf(layout, anchors.uuidTable.cacheSector)])
    mark[bucket] = Mark.Metadata;
}
