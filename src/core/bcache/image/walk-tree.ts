// Reading the whole btree from an image. The priority table on disk may be behind, so on the way each
// pointer that is not stale sets its bucket's generation.

import { visitExtents } from '../../base/extent-map.ts';
import type { Image } from '../../media/block-device.ts';
import { ImageError } from '../../media/image-error.ts';
import { FRESH_PRIO } from '../../policy/replacement.ts';
import { METADATA_PRIO } from '../alloc/buckets.ts';
import { bucketOfTag, buildNode, genOfTag, kindOfTag, type BtreeNode } from '../btree/node.ts';
import { MAX_POSITION, pointsToBucket, staleness, startOf, type BKey } from '../format/bkey.ts';
import { readNodeLog } from '../format/bset.ts';
import type { Anchors } from '../format/jset.ts';
import { bucketOf, type Layout } from '../format/layout.ts';
import type { Magics } from '../format/magic.ts';
import type { PrioTable } from '../format/prio-set.ts';
import { checkDataKey, checkMetadataKey } from './key-checks.ts';

const MAX_LEVEL = 16;

function adopt({ gen, prio }: PrioTable, bucket: number, pointerGen: number, isNode: boolean): void {
  if (staleness(gen[bucket], pointerGen) > 0) return;
  gen[bucket] = pointerGen;
  if (isNode) prio[bucket] = METADATA_PRIO;
  else if (prio[bucket] === METADATA_PRIO) prio[bucket] = FRESH_PRIO;
}

/** The nodes by their buckets. `table` is brought up to date, by the journal's keys too. */
export function walkTree(
  { image, layout, magics }: { image: Image; layout: Layout; magics: Magics },
  table: PrioTable,
  journal: { anchors: Anchors; keys: BKey[] },
): Map<number, BtreeNode> {
  const nodes = new Map<number, BtreeNode>();
  const bucketFor = (key: BKey): number => bucketOf(layout, key.cacheSector);

  function load(key: BKey, level: number): void {
    const fail = (check: string): ImageError => new ImageError('Btree node', key.cacheSector, check);
    if (nodes.has(bucketFor(key))) throw fail('two keys lead to it');
    if (level > MAX_LEVEL || key.cacheSector % layout.bucketSectors !== 0)
      throw fail('its key has an impossible level or place');
    const log = readNodeLog(image, layout, magics, key);
    const bsets = log.bsets.map((bset) => bset.keys.filter((each) => each.sectors > 0));
    bsets.forEach((keys, b) =>
      keys.forEach((each, i) => {
        (level > 0 ? checkMetadataKey : checkDataKey)(each, layout, 'Btree node', log.bsets[b].sector);
        if (level === 0 && i > 0 && startOf(each) < keys[i - 1].end)
          throw fail('the keys of a bset overlap or are out of order');
      }),
    );
    const node = buildNode(
      { key, seq: log.seq, level, writtenBlocks: log.blocks, liveBytes: 0 },
      bsets,
      layout,
    );
    nodes.set(node.bucket, node);

    if (node.kind === 'leaf') {
      visitExtents(node.keys, 0, Infinity, (_start, end, _shift, tag) => {
        if (end > key.end) throw fail('a key lies beyond the node’s range');
        if (pointsToBucket(kindOfTag(tag))) adopt(table, bucketOfTag(tag), genOfTag(tag), false);
      });
      return;
    }
    // Freeing keys sort first, and the generations that they carry kill the keys of freed children.
    const all = node.children;
    for (const child of all) adopt(table, bucketFor(child), child.gen, true);
    const isLive = (child: BKey): boolean =>
      child.end > 0 && staleness(table.gen[bucketFor(child)], child.gen) === 0;
    node.children = all.filter(isLive);
    node.dead = all.filter((child) => !isLive(child));
    if (node.children.at(-1)?.end !== key.end) throw fail('its live children do not cover its range');
    if (node.children.some((child, i) => i > 0 && child.end === node.children[i - 1].end))
      throw fail('two live children have the same range');
    for (const child of node.children) load(child, level - 1);
  }

  const { root, rootLevel } = journal.anchors;
  if (root.end !== MAX_POSITION)
    throw new ImageError('Btree node', root.cacheSector, 'the root does not cover every position');
  adopt(table, bucketFor(root), root.gen, true);
  load(root, rootLevel);
  for (const key of journal.keys) if (pointsToBucket(key.kind)) adopt(table, bucketFor(key), key.gen, false);
  return nodes;
}
