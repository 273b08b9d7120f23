// The btree, level by level. On a crowded level one box stands for several neighbouring nodes.

import type { BtreeNode } from '../../core/bcache/btree/node.ts';
import type { CacheSet } from '../../core/bcache/cache-set.ts';

const MOST_BOXES = 48;

export interface NodeBox {
  level: number;
  /** The upper bound of its range. */
  end: number;
  buckets: number[];
  keys: number;
  bsets: number;
  /** Shares of the node's size: its log on disk, and its open bset. */
  written: number;
  unwritten: number;
  /** A running GC has not come this far. */
  awaitsGc: boolean;
}

export interface BtreeView {
  /** Root first. */
  levels: NodeBox[][];
}

function boxOf(set: CacheSet, nodes: BtreeNode[]): NodeBox {
  const { nodeBlocks } = set.context.layout;
  const sum = (of: (node: BtreeNode) => number): number => nodes.reduce((total, node) => total + of(node), 0);
  const last = nodes[nodes.length - 1];
  return {
    level: last.level,
    end: last.key.end,
    buckets: nodes.map((node) => node.bucket),
    keys: sum((node) => (node.kind === 'leaf' ? node.keys.size : node.children.length)),
    bsets: sum((node) => node.writtenBsets),
    written: sum((node) => node.writtenBlocks) / nodeBlocks / nodes.length,
    unwritten: sum((node) => set.btree.nodes.openBlocks(node)) / nodeBlocks / nodes.length,
    awaitsGc: set.gc.hasYetToVisit(last),
  };
}

export function btreeView(set: CacheSet): BtreeView {
  const levels: NodeBox[][] = [];
  for (let nodes = set.hasTree ? [set.btree.root] : []; nodes.length > 0;) {
    const row = nodes;
    const perBox = Math.ceil(row.length / MOST_BOXES);
    levels.push(
      Array.from({ length: Math.ceil(row.length / perBox) }, (_, i) =>
        boxOf(set, row.slice(i * perBox, (i + 1) * perBox)),
      ),
    );
    nodes = row.flatMap((node) =>
      node.kind === 'leaf' ? [] : node.children.map((key) => set.btree.nodes.follow(key)),
    );
  }
  return { levels };
}
