// The btree, level by level. On a crowded level one box stands for several neighbouring nodes.

import { firstEndingAfter } from '../../core/base/sorted.ts';
import type { BtreeNode } from '../../core/bcache/btree/node.ts';
import { MAX_POSITION } from '../../core/bcache/format/bkey.ts';
import type { KeyLens } from './keys.ts';

const MOST_BOXES = 48;

/** The first and the last sector that a node answers for, as the page writes them. */
export interface KeyRange {
  from: string;
  to: string;
}

export interface NodeBox extends KeyRange {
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

/** A node begins where its left neighbour ends. */
function startOfNode({ set }: KeyLens, node: BtreeNode): number {
  const { end } = node.key;
  const bounds = set.btree
    .pathTo(end - 1, node.level)
    .ancestors.map(({ children }) => children[firstEndingAfter(children, end - 1) - 1]?.end ?? 0);
  return Math.max(0, ...bounds);
}

/** Of neighbouring nodes. */
export function rangeOf(lens: KeyLens, nodes: BtreeNode[]): KeyRange {
  const [start, { end }] = [startOfNode(lens, nodes[0]), nodes[nodes.length - 1].key];
  return {
    from: start === 0 ? '0' : lens.placeOf(start),
    to: end === MAX_POSITION ? 'the end' : lens.placeOf(end - 1),
  };
}

export function boxOf(lens: KeyLens, nodes: BtreeNode[]): NodeBox {
  const { set } = lens;
  const { nodeBlocks } = set.context.layout;
  const sum = (of: (node: BtreeNode) => number): number => nodes.reduce((total, node) => total + of(node), 0);
  const last = nodes[nodes.length - 1];
  return {
    ...rangeOf(lens, nodes),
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

export function btreeView(lens: KeyLens): BtreeView {
  const { set } = lens;
  const levels: NodeBox[][] = [];
  for (let nodes = set.hasTree ? [set.btree.root] : []; nodes.length > 0;) {
    const row = nodes;
    const perBox = Math.ceil(row.length / MOST_BOXES);
    levels.push(
      Array.from({ length: Math.ceil(row.length / perBox) }, (_, i) =>
        boxOf(lens, row.slice(i * perBox, (i + 1) * perBox)),
      ),
    );
    nodes = row.flatMap((node) =>
      node.kind === 'leaf' ? [] : node.children.map((key) => set.btree.nodes.follow(key)),
    );
  }
  return { levels };
}
