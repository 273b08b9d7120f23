// What the opened btree shows, in whole sentences and as a table.

import { formatSectors, plural } from '../../../core/base/units.ts';
import type { CardState, KeyCard } from '../../../worker/bcache/cards.ts';
import type { Lookup, OpenedTree } from '../../../worker/bcache/opened-tree.ts';
import type { Table } from '../../shared/DataTable.tsx';
import { select } from '../../store/actions.ts';

const NAMES: Record<CardState, string> = {
  dirty: 'Key of dirty data',
  clean: 'Key of a clean copy',
  stale: 'Stale key',
  invalidation: 'Key that says nothing is cached',
  check: 'Key that holds the place for a read',
};

export function keyText({ key, place, state, bucket }: KeyCard): string {
  const target = bucket === null ? '' : `, in bucket ${bucket} at generation ${key.gen}`;
  return `${NAMES[state]}: ${formatSectors(key.sectors)} from sector ${place}${target}`;
}

function genOf({ buckets }: OpenedTree, bucket: number | null): number | undefined {
  return buckets.find((card) => card.bucket === bucket)?.gen;
}

function outcomeOf(tree: OpenedTree, { found }: Lookup): string {
  if (!found) return 'No bset has a key for it, so it is not in the cache.';
  const { key, state, bucket } = tree.keys[found.key];
  const where = `Its newest key is in ${tree.rows.at(found.row)?.isOpen ? 'the open bset' : `bset ${found.bset}`}`;
  if (state === 'invalidation') return `${where}, and says that nothing is cached there.`;
  if (state === 'check') return `${where}, and holds the place for data that is on its way from the disk.`;
  return state === 'stale'
    ? `${where}, with generation ${key.gen}. Bucket ${bucket} is at ${genOf(tree, bucket)} by now, so the key is stale.`
    : `${where}, with generation ${key.gen}. Bucket ${bucket} is at ${key.gen} too, so the data is there.`;
}

/** `request` is the kind of the latest request, if the lookup is for that. */
export function treeSentence(tree: OpenedTree, request: string | null): string {
  const { lookup, levels } = tree;
  if (lookup) {
    const opening = request ? `The latest request was a ${request} at` : 'The line is a lookup of';
    return `${opening} sector ${lookup.place}. ${outcomeOf(tree, lookup)}`;
  }
  const { boxes, opened } = levels[levels.length - 1];
  const { keys, bsets } = boxes[opened];
  if (keys === 0) return 'This leaf has no keys yet. Each write that is cached will add one.';
  return `This leaf has written ${plural(bsets, 'bset')}, and collects new keys in its open bset. A newer key covers the older ones under it. Click a key to look it up.`;
}

export function treeTable(tree: OpenedTree | null): Table {
  const keys = tree?.keys ?? [];
  return {
    heads: ['From sector', 'Size', 'What it is', 'Bucket', 'Key’s generation', 'Bucket’s generation'],
    rows: keys.map(({ key, place, state, bucket }) => [
      place,
      formatSectors(key.sectors),
      NAMES[state],
      bucket ?? 'none',
      bucket === null ? '' : key.gen,
      (tree && genOf(tree, bucket)) ?? '',
    ]),
    onPick: (row) => select({ kind: 'key', key: keys[row].key }),
  };
}
