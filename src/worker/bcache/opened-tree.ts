// The btree with one leaf opened: the way down to it, its bsets, and the buckets that its keys point to.
// A leaf can hold thousands of keys, so only a window of them is sent.

import { firstEndingAfter } from '../../core/base/sorted.ts';
import { clamp } from '../../core/base/units.ts';
import { listKeys, type BtreeNode, type Leaf } from '../../core/bcache/btree/node.ts';
import { startOf, type BKey } from '../../core/bcache/format/bkey.ts';
import { boxOf, type NodeBox } from './btree.ts';
import { bucketCard, keyCard, stateOf, type BucketCard, type CardState, type KeyCard } from './cards.ts';
import type { KeyLens } from './keys.ts';
import { bsetsOf, piecesOf, type Piece } from './leaf-log.ts';

const STRIP_CELLS = 128;

export interface TreeOptions {
  /** What to look up: a volume's sector, or a position in the index. */
  lookup: { volume: number; sector: number } | number | null;
  /** A position in the leaf to open. Without it, the lookup's leaf opens. */
  leaf: number | null;
  /** The position in the middle of the window, which overrides both. */
  centre: number | null;
  /** A running GC's leaf overrides all three. */
  followsGc: boolean;
  /** The room that there is: keys in the window, rows of bsets, and nodes side by side. */
  keys: number;
  rows: number;
  boxes: number;
}

export interface Bar {
  start: number;
  end: number;
  state: CardState | 'covered';
}

/** The bsets from `first` to `last`, counted from 1. Mostly that is one. */
export interface BsetRow {
  first: number;
  last: number;
  isOpen: boolean;
  bars: Bar[];
}

export interface Lookup {
  position: number;
  place: string;
  /** The newest key for it: its place in `keys`, its row and its bset. Null if there is none. */
  found: { key: number; row: number; bset: number } | null;
}

export interface OpenedTree {
  /** Root first. Each level has the children of the opened node above, and says which of them is opened. */
  levels: { boxes: NodeBox[]; opened: number }[];
  /** All the leaf's keys in order, in a few cells. */
  strip: { start: number; state: CardState }[];
  /** `first` counts the leaf's keys before the window. The others are centres for this window and its neighbours. */
  window: { first: number; centre: number; earlier: number | null; later: number | null };
  /** Newest first. */
  rows: BsetRow[];
  /** What is left in view when the bsets are laid over each other. */
  keys: KeyCard[];
  /** How many more keys in the window lie wholly under newer ones. */
  coveredKeys: number;
  buckets: BucketCard[];
  /** Null unless it ends in the window. */
  lookup: Lookup | null;
}

/** Far siblings share one box at either side. */
function levelOf(
  lens: KeyLens,
  siblings: BtreeNode[],
  node: BtreeNode,
  room: number,
): OpenedTree['levels'][0] {
  const index = siblings.indexOf(node);
  const first = clamp(index - Math.floor(room / 2), 0, Math.max(0, siblings.length - room));
  const count = Math.min(room, siblings.length);
  const groups = Array.from({ length: count }, (_, i) =>
    siblings.slice(i === 0 ? 0 : first + i, i === count - 1 ? siblings.length : first + i + 1),
  );
  return { boxes: groups.map((group) => boxOf(lens, group)), opened: index - first };
}

/** One large key can cover any number of small ones, so in a crowded row neighbouring covered pieces join. */
function barsOf(lens: KeyLens, pieces: Piece[], most: number): Bar[] {
  const bars: Bar[] = [];
  for (const { key, start, end, isCovered } of pieces) {
    const last = bars.at(-1);
    if (pieces.length > most && isCovered && last?.state === 'covered') last.end = end;
    else bars.push({ start, end, state: isCovered ? 'covered' : stateOf(lens, key) });
  }
  return bars;
}

/** If there are too many, those with nothing in the window go, and then the oldest share a row. */
function rowsOf(lens: KeyLens, pieces: Piece[][], { rows: room, keys }: TreeOptions): BsetRow[] {
  const rows = pieces
    .map((own, i) => ({
      first: i + 1,
      last: i + 1,
      isOpen: i === pieces.length - 1,
      bars: barsOf(lens, own, 2 * keys),
    }))
    .filter(({ bars, isOpen }) => pieces.length <= room || isOpen || bars.length > 0);
  const oldest = rows.splice(0, Math.max(1, rows.length - room + 1));
  const bars = oldest.flatMap((row) => row.bars);
  const shared = [
    ...bars.filter(({ state }) => state === 'covered').slice(-4 * keys),
    ...bars.filter(({ state }) => state !== 'covered'),
  ];
  return [{ ...oldest[0], last: oldest[oldest.length - 1].last, bars: shared }, ...rows].reverse();
}

function countCovered(pieces: Piece[]): number {
  const covered = new Set(pieces.map(({ key }) => key));
  for (const { key, isCovered } of pieces) if (!isCovered) covered.delete(key);
  return covered.size;
}

function positionOf(lens: KeyLens, lookup: TreeOptions['lookup']): number | null {
  if (lookup === null || typeof lookup === 'number') return lookup;
  const origin = lens.originOf(lookup.volume);
  return origin === null ? null : origin + lookup.sector;
}

function leafToOpen({ set }: KeyLens, options: TreeOptions, sought: number | null): Leaf {
  const visited = options.followsGc && set.gc.running ? Math.max(0, set.gc.state.position - 1) : null;
  return set.btree.leafAt(visited ?? options.centre ?? options.leaf ?? sought ?? 0);
}

function stripOf(lens: KeyLens, keys: BKey[]): OpenedTree['strip'] {
  const cells = Math.min(STRIP_CELLS, keys.length);
  return Array.from({ length: cells }, (_, cell) => {
    const key = keys[Math.floor(((cell + 0.5) * keys.length) / cells)];
    return { start: startOf(key), state: stateOf(lens, key) };
  });
}

export function openTree(
  lens: KeyLens,
  options: TreeOptions,
  glowOf: (bucket: number) => number = () => 0,
): OpenedTree {
  const { set } = lens;
  const sought = positionOf(lens, options.lookup);
  const leaf = leafToOpen(lens, options, sought);
  const ifInLeaf = (at: number | null): number | null =>
    at !== null && set.btree.leafAt(at) === leaf ? at : null;
  const [position, all] = [ifInLeaf(sought), listKeys(leaf.keys)];
  const centre =
    ifInLeaf(options.centre) ?? position ?? (all.length > 0 ? startOf(all[0]) : leaf.key.end - 1);
  const half = Math.floor(options.keys / 2);
  const first = clamp(firstEndingAfter(all, centre) - half, 0, Math.max(0, all.length - options.keys));
  const shown = all.slice(first, first + options.keys);
  const end = first + shown.length;
  const centreAt = (rank: number): number => startOf(all[clamp(rank, 0, all.length - 1)]);

  const pieces = piecesOf(
    bsetsOf(set, leaf),
    shown.length > 0 ? startOf(shown[0]) : 0,
    shown.at(-1)?.end ?? 0,
  );
  const rows = rowsOf(lens, pieces, options);
  const keys = shown.map((key) => keyCard(lens, key));
  const lookupOf = (at: number): Lookup | null => {
    if (at < (all[first - 1]?.end ?? 0) || (end < all.length && at >= startOf(all[end]))) return null;
    const key = shown.findIndex((each) => startOf(each) <= at && at < each.end);
    const bset = 1 + pieces.findLastIndex((own) => own.some((piece) => piece.start <= at && at < piece.end));
    const row = rows.findIndex((each) => each.first <= bset && bset <= each.last);
    return { position: at, place: lens.placeOf(at), found: key < 0 ? null : { key, row, bset } };
  };

  const { ancestors } = set.btree.pathTo(leaf.key.end - 1, 0);
  return {
    levels: [...ancestors, leaf].map((node, depth) => {
      const siblings =
        depth === 0 ? [node] : ancestors[depth - 1].children.map((key) => set.btree.nodes.follow(key));
      return levelOf(lens, siblings, node, Math.max(3, options.boxes));
    }),
    strip: stripOf(lens, all),
    window: {
      first,
      centre,
      earlier: first > 0 ? centreAt(first + half - options.keys) : null,
      later: end < all.length ? centreAt(end + half) : null,
    },
    rows,
    keys,
    coveredKeys: countCovered(pieces.flat()),
    buckets: [...new Set(keys.flatMap(({ bucket }) => bucket ?? []))].map((bucket) =>
      bucketCard(set, bucket, glowOf(bucket) > 0),
    ),
    lookup: position === null ? null : lookupOf(position),
  };
}
