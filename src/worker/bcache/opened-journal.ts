// The journal, opened: a few of its entries with their keys, and the leaves that pin them.

import { listKeys, type Leaf } from '../../core/bcache/btree/node.ts';
import { MAX_POSITION, startOf, type BKey } from '../../core/bcache/format/bkey.ts';
import { rangeOf, type KeyRange } from './btree.ts';
import { keyCard, kindOf, type KeyCard } from './cards.ts';
import { keysOfEntry } from './journal-entries.ts';
import { journalView, type JournalView } from './journal.ts';
import type { KeyLens } from './keys.ts';

/** Of each entry and each leaf. */
const MOST_KEYS = 16;

export interface JournalOptions {
  /** How many entries there is room for, side by side. */
  entries: number;
  /** The user wants to see this entry and those before it. */
  focus: number | null;
}

export interface JournalKey extends KeyCard {
  /** The bucket of the leaf that it belongs in. Null while the tree is not in memory. */
  leaf: number | null;
}

export interface EntryCard {
  seq: number;
  state: 'obsolete' | 'needed' | 'open';
  /** The first few of `keyCount`, in the order of their writes. */
  keys: JournalKey[];
  keyCount: number;
}

export interface LeafCard extends KeyRange {
  bucket: number;
  end: number;
  /** The entry that it pins, or 0. */
  pinnedSeq: number;
  /** The first few of the `keyCount` keys that it has only in memory. */
  keys: KeyCard[];
  keyCount: number;
}

export interface OpenedJournal {
  ring: JournalView;
  /** Recovery has found the entries, and has yet to replay them. */
  awaitsReplay: boolean;
  /** Oldest first. */
  entries: EntryCard[];
  leaves: LeafCard[];
  /** Shown or not. */
  pinningLeaves: number;
}

/** The most telling first: the open one, the oldest that is needed, the newest, other pinned ones, and one that is obsolete. */
function wantedSeqs({ set: { journal } }: KeyLens, { entries, focus }: JournalOptions): number[] {
  const { seq, pins, replaying } = journal.state;
  const backFrom = (last: number): number[] => Array.from({ length: entries }, (_, i) => last - i);
  const pinned = replaying ? [] : [...pins.keys()].slice(0, Math.max(1, entries - 3));
  const wanted = [
    seq,
    ...(focus === null ? [] : backFrom(focus)),
    journal.lastSeq,
    seq - 1,
    ...pinned,
    journal.lastSeq - 1,
    ...backFrom(seq - 1),
  ];
  return [...new Set(wanted)].filter((each) => each > 0 && each <= (replaying ? seq - 1 : seq));
}

/** Those that pin the shown entries, then those that the shown keys belong in, and else the first. */
function leavesOf({ set }: KeyLens, entries: EntryCard[], room: number): Leaf[] {
  const { btree } = set;
  const dirty = btree.nodes.dirtyLeaves();
  const pinning = entries.map(({ seq }) => dirty.filter((leaf) => leaf.pinnedSeq === seq));
  const needed = entries.filter(({ state }) => state !== 'obsolete').flatMap(({ keys }) => keys);
  const leaves = new Set([
    ...pinning.flatMap((own) => own.slice(0, 1)),
    ...pinning.flat(),
    ...needed.map(({ key }) => btree.leafAt(startOf(key))),
  ]);
  if (leaves.size === 0) leaves.add(btree.leafAt(0));
  const order = (leaf: Leaf): number => leaf.pinnedSeq || MAX_POSITION;
  return [...leaves].slice(0, room).sort((a, b) => order(a) - order(b) || a.key.end - b.key.end);
}

export function openJournal(lens: KeyLens, options: JournalOptions): OpenedJournal {
  const { set } = lens;
  const { journal, btree } = set;
  const ring = journalView(set);
  // A key is shown as it was written. Whether it is stale by now is the btree's affair.
  const cardOf = (key: BKey): KeyCard => ({ ...keyCard(lens, key), state: kindOf(key) });
  // The last place is the open entry’s, even while there is none.
  const room = options.entries - (journal.state.replaying ? 1 : 0);
  const entries: EntryCard[] = [];
  for (const seq of ring.isKnown ? wantedSeqs(lens, options) : []) {
    const keys = entries.length < room ? keysOfEntry(set, seq) : null;
    if (!keys) continue;
    entries.push({
      seq,
      state: seq === journal.state.seq ? 'open' : seq < journal.lastSeq ? 'obsolete' : 'needed',
      keys: keys
        .slice(0, MOST_KEYS)
        .map((key) => ({ ...cardOf(key), leaf: set.hasTree ? btree.leafAt(startOf(key)).bucket : null })),
      keyCount: keys.length,
    });
  }
  entries.sort((a, b) => a.seq - b.seq);
  const leaves = set.hasTree ? leavesOf(lens, entries, Math.max(2, options.entries - 1)) : [];
  return {
    ring,
    awaitsReplay: journal.state.replaying,
    entries,
    leaves: leaves.map((leaf) => ({
      ...rangeOf(lens, [leaf]),
      bucket: leaf.bucket,
      end: leaf.key.end,
      pinnedSeq: leaf.pinnedSeq,
      keys: listKeys(leaf.open).slice(0, MOST_KEYS).map(cardOf),
      keyCount: leaf.open.size,
    })),
    pinningLeaves: btree.nodes.dirtyLeaves().filter((leaf) => leaf.pinnedSeq > 0).length,
  };
}
