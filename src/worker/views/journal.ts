// The journal's ring, and what pins its entries.

import type { CacheSet } from '../../core/bcache/cache-set.ts';

const MOST_PINS = 12;

export interface JournalSlot {
  bucket: number;
  /** Shares of the bucket: written, and of that, no longer needed. */
  written: number;
  obsolete: number;
}

export interface JournalView {
  slots: JournalSlot[];
  current: number;
  seq: number;
  openKeys: number;
  lastSeq: number;
  /** Oldest first. */
  pins: { seq: number; leaves: { bucket: number; end: number }[] }[];
}

export function journalView({ journal, context: { layout }, btree }: CacheSet): JournalView {
  const { state, lastSeq } = journal;
  const slots = state.newestSeq.map((newest, slot): JournalSlot => {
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
  const dirty = btree.nodes.dirtyLeaves();
  const pins = [...state.pins.keys()].slice(0, MOST_PINS).map((seq) => ({
    seq,
    leaves: dirty
      .filter((leaf) => leaf.pinnedSeq === seq)
      .map((leaf) => ({ bucket: leaf.bucket, end: leaf.key.end })),
  }));
  return { slots, current: state.slot, seq: state.seq, openKeys: state.keys.length, lastSeq, pins };
}
