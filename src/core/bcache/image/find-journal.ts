// Finding the journal: the newest entry, and the older ones that it still needs.

import type { Image } from '../../media/block-device.ts';
import { ImageError } from '../../media/image-error.ts';
import { readJournalBucket, type JournalBucket, type StoredJset } from '../format/jset.ts';
import type { Magics } from '../format/magic.ts';
import type { CacheSuperblock } from '../format/superblock.ts';
import { checkDataKey, checkMetadataKey } from './key-checks.ts';

/** Well below 2^53, where counting on would stop. */
const MOST_SEQ = 0x10_0000_0000_0000;

export interface FoundEntry extends StoredJset {
  /** Its bucket's place in the ring. */
  slot: number;
}

export interface FindOptions {
  /** Linux silently does without a damaged newest entry, and with discard on without damaged oldest ones. */
  dropDamagedEntry?: boolean;
}

/** How many of the oldest entries that the newest one names are gone. `live` is what `findJournal` gave. */
export function discardedEntries(live: FoundEntry[]): number {
  return Math.max(0, live[0].seq - live[live.length - 1].lastSeq);
}

/** The live entries, oldest first. */
export function findJournal(
  image: Image,
  { layout, discard }: CacheSuperblock,
  magics: Magics,
  options: FindOptions = {},
): FoundEntry[] {
  const bySeq = new Map<number, FoundEntry>();
  const buckets: JournalBucket[] = [];
  let newest: FoundEntry | undefined;
  for (let slot = 0; slot < layout.journalBuckets; slot++) {
    buckets.push(readJournalBucket(image, layout, magics, layout.firstBucket + slot));
    for (const jset of buckets[slot].entries) {
      const entry = { ...jset, slot };
      bySeq.set(entry.seq, entry);
      if (!newest || entry.seq > newest.seq) newest = entry;
    }
  }
  const damageIn = (slots: number[], seq: number): ImageError | undefined => {
    const damaged = slots
      .map((slot) => buckets[slot].end)
      .find((end) => end?.hasMagic === true || end?.seq === seq);
    return damaged ? new ImageError('Journal entry', damaged.sector, damaged.failedCheck) : undefined;
  };
  const fail = (seq: number, check: string): ImageError =>
    damageIn([...buckets.keys()], seq) ??
    new ImageError('Journal', layout.firstBucket * layout.bucketSectors, check);
  if (!newest) throw fail(1, 'it holds no valid entry');

  if (newest.seq > MOST_SEQ) throw new ImageError('Journal entry', newest.sector, 'its seq is too large');

  // The entry after the newest would follow it, or start the next bucket.
  const nextSlot = (newest.slot + 1) % layout.journalBuckets;
  const damagedNewest = damageIn(
    buckets[nextSlot].entries.length > 0 ? [newest.slot] : [newest.slot, nextSlot],
    newest.seq + 1,
  );
  if (damagedNewest && !options.dropDamagedEntry) throw damagedNewest;

  // With discard on, Linux erases a journal bucket as soon as its keys are in the leaves, which can be before
  // a newer entry says so. The oldest entries may then be gone. A gap after the first that is left is damage.
  const named = Math.min(newest.lastSeq, newest.seq);
  let oldest = newest;
  for (const entry of bySeq.values()) if (entry.seq >= named && entry.seq < oldest.seq) oldest = entry;
  if (discard && oldest.seq > named) {
    // An erased entry leaves no header behind, and a damaged one does.
    const slotBefore = (oldest.slot + layout.journalBuckets - 1) % layout.journalBuckets;
    const damagedOldest = damageIn([slotBefore], named);
    if (damagedOldest && !options.dropDamagedEntry) throw damagedOldest;
  }

  const live: FoundEntry[] = [];
  for (let seq = discard ? oldest.seq : named; seq <= newest.seq; seq++) {
    const entry = bySeq.get(seq);
    if (!entry) throw fail(seq, `entry ${seq} is missing, and entry ${newest.seq} needs it`);
    for (const key of entry.keys) checkDataKey(key, layout, 'Journal entry', entry.sector);
    live.push(entry);
  }
  if (newest.version !== 1)
    throw new ImageError('Journal entry', newest.sector, `version ${newest.version} is not supported`);
  checkMetadataKey(newest.anchors.root, layout, 'Journal entry', newest.sector);
  checkMetadataKey(newest.anchors.uuidTable, layout, 'Journal entry', newest.sector);
  return live;
}
