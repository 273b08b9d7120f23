// A node's bsets are read from the cache's image, just as Linux would read them.

import { formatSectors, plural } from '../../core/base/units.ts';
import { listKeys, type BtreeNode } from '../../core/bcache/btree/node.ts';
import { MAX_POSITION, type BKey } from '../../core/bcache/format/bkey.ts';
import { readNodeLog } from '../../core/bcache/format/bset.ts';
import type { Inspection, Row } from '../inspect/inspection.ts';
import type { KeyLens } from './keys.ts';

function childRow(lens: KeyLens, key: BKey, level: number): Row {
  const target = `${lens.bucketOf(key)}, gen ${key.gen}`;
  if (key.end === 0) return { range: '–', target, state: 'freeing', link: null };
  const range = key.end === MAX_POSITION ? 'to the end' : `below ${lens.placeOf(key.end)}`;
  return lens.isStale(key)
    ? { range, target, state: 'stale', link: null }
    : { range, target, state: 'child', link: { kind: 'node', level, end: key.end } };
}

export function inspectNode(lens: KeyLens, node: BtreeNode): Inspection {
  const { btree, context } = lens.set;
  const { layout, magics, io } = context;
  const { bsets } = readNodeLog(io.device, layout, magics, node.key);
  const rowOf = (key: BKey): Row =>
    node.kind === 'leaf' ? lens.rowOf(key) : childRow(lens, key, node.level - 1);
  const open = node.kind === 'leaf' ? listKeys(node.open) : [];
  const live = btree.nodes.liveKeys(node);
  const lit =
    node.kind === 'leaf' ? lens.litBy(live) : { buckets: live.map((key) => lens.bucketOf(key)), bands: [] };
  const pin =
    node.kind === 'leaf' && node.pinnedSeq > 0
      ? [
          {
            label: 'Needs',
            text: `journal entry ${node.pinnedSeq}`,
            help: 'That entry must be kept, because this leaf has keys from it that it has not saved to the SSD yet.',
          },
        ]
      : [];
  return {
    title: `${node === btree.root ? 'Root' : node.kind === 'leaf' ? 'Leaf' : 'Interior node'} in bucket ${node.bucket}`,
    summary: `Its keys point to ${node.kind === 'leaf' ? 'cached data' : 'the btree nodes below it'}. New keys are appended in groups called bsets, and override older ones.`,
    facts: [
      {
        label: 'Written',
        text: `${formatSectors(node.writtenBlocks * layout.blockSectors)} of ${formatSectors(layout.nodeSectors)}, with ${plural(live.length, 'valid key')}`,
        help: 'How much of the node’s room is used. When it is full, its valid keys are copied to a new node, or split between two.',
      },
      ...pin,
    ],
    rows: [
      ...bsets.flatMap(({ keys }, i) => [
        { heading: `Bset ${i + 1} of ${bsets.length}: ${plural(keys.length, 'key')}` },
        ...keys.filter((key) => key.sectors > 0).map(rowOf),
      ]),
      ...(open.length > 0
        ? [{ heading: `Open bset, only in memory: ${plural(open.length, 'key')}` }, ...open.map(rowOf)]
        : []),
    ],
    hex: bsets.reduce((dump, { sector }) => dump.bset(sector), lens.hex()).rows,
    lit: { ...lit, buckets: [node.bucket, ...lit.buckets] },
  };
}
