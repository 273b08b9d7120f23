// The keys of the journal's written entries. bcache keeps none of them in memory, so they are read back
// from the cache's image. What has been read of a bucket is remembered until the ring comes round to it again.

import type { CacheSet } from '../../core/bcache/cache-set.ts';
import type { BKey } from '../../core/bcache/format/bkey.ts';
import { readJournalBucket } from '../../core/bcache/format/jset.ts';
import type { JournalState } from '../../core/bcache/journal/journal.ts';

const MOST_REMEMBERED_BUCKETS = 16;

interface ReadSoFar {
  firstSeq: number;
  nextSector: number | undefined;
  keysBySeq: Map<number, BKey[]>;
}

const remembered = new WeakMap<JournalState, Map<number, ReadSoFar>>();

/** Null if the ring no longer holds that entry. */
export function keysOfEntry({ journal: { state }, context }: CacheSet, seq: number): BKey[] | null {
  if (seq === state.seq) return state.keys;
  const slot = state.firstSeq.findIndex((first, i) => first > 0 && first <= seq && seq <= state.newestSeq[i]);
  if (slot < 0) return null;

  const slots = remembered.get(state) ?? new Map<number, ReadSoFar>();
  remembered.set(state, slots);
  let read = slots.get(slot);
  if (read?.firstSeq !== state.firstSeq[slot]) {
    if (slots.size >= MOST_REMEMBERED_BUCKETS) slots.clear();
    slots.set(slot, (read = { firstSeq: state.firstSeq[slot], nextSector: undefined, keysBySeq: new Map() }));
  }
  if (!read.keysBySeq.has(seq)) {
    const { io, layout, magics } = context;
    const bucket = layout.firstBucket + slot;
    const unwritten = slot === state.slot ? state.blocksLeft * layout.blockSectors : 0;
    const part = { start: read.nextSector, end: (bucket + 1) * layout.bucketSectors - unwritten };
    for (const entry of readJournalBucket(io.device, layout, magics, bucket, part).entries) {
      read.keysBySeq.set(entry.seq, entry.keys);
      read.nextSector = entry.sector + entry.sectors;
    }
  }
  return read.keysBySeq.get(seq) ?? null;
}
