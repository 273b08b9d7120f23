// The journal's ring, and what pins its entries.

import type { CacheSet } from '../../core/bcache/cache-set.ts';

const MOST_PINS = 12;
const MOST_SLOTS = 32;

/** One bucket of the ring, or in a large ring a few from `bucket` on. */
export interface JournalSlot {
  bucket: number;
  /** Shares of it: written, and of that, no longer needed. */
  written: number;
  obsolete: number;
}

export interface JournalView {
  /** After a power cut nothing is, until recovery has found the newest entry. */
  isKnown: boolean;
  slots: JournalSlot[];
  buckets: number;
  /** Where the next entry goes: a slot, and a share of it. */
  head: { slot: number; share: number };
  seq: number;
  openKeys: number;
  lastSeq: number;
  /** Oldest first. */
  pins: { seq: number; leaves: { bucket: number; end: number }[] }[];
}

export function journalView({ journal, context: { layout }, btree }: CacheSet): JournalView {
  const { state, lastSeq } = journal;
  const buckets = state.newestSeq.map((newest, slot): JournalSlot => {
    const left =
      slot === state.slot
        ? (state.blocksLeft * layout.blockSectors) / layout.bucketSectors
        : newest > 0
          ? 0
          : 1;
    const obsoleteEntries = Math.min(
      Math.max(lastSeq - state.firstSeq[slot], 0) / (newest - state.firstSeq[slot] + 1),
      1,
    );
    return { bucket: layout.firstBucket + slot, written: 1 - left, obsolete: (1 - left) * obsoleteEntries };
  });
  const perSlot = Math.ceil(buckets.length / MOST_SLOTS);
  const slots = Array.from({ length: Math.ceil(buckets.length / perSlot) }, (_, slot): JournalSlot => {
    const group = buckets.slice(slot * perSlot, (slot + 1) * perSlot);
    const mean = (share: 'written' | 'obsolete'): number =>
      group.reduce((sum, each) => sum + each[share], 0) / group.length;
    return { bucket: group[0].bucket, written: mean('written'), obsolete: mean('obsolete') };
  });
  const head = {
    slot: Math.floor(state.slot / perSlot),
    share: ((state.slot % perSlot) + buckets[state.slot].written) / perSlot,
  };
  const dirty = btree.nodes.dirtyLeaves();
  const pins = [...state.pins.keys()].slice(0, MOST_PINS).map((seq) => ({
    seq,
    leaves: dirty
      .filter((leaf) => leaf.pinnedSeq === seq)
      .map((leaf) => ({ bucket: leaf.bucket, end: leaf.key.end })),
  }));
  const isKnown = state.newestSeq.some((seq) => seq > 0);
  return {
    isKnown,
    slots,
    buckets: buckets.length,
    head,
    seq: state.seq,
    openKeys: state.keys.length,
    lastSeq,
    pins,
  };
}
