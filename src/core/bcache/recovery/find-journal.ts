// The first step of recovery: find the newest journal entry, and the older ones that it still needs.

import type { Image } from '../../media/block-device.ts';
import { ImageError } from '../../media/image-error.ts';
import { readJournalBucket, type Jset } from '../format/jset.ts';
import type { Layout } from '../format/layout.ts';
import type { Magics } from '../format/magic.ts';

export interface FoundEntry extends Jset {
  /** Its bucket's place in the ring. */
  slot: number;
}

/** The live entries, oldest first. */
export function findJournal(image: Image, layout: Layout, magics: Magics): FoundEntry[] {
  const bySeq = new Map<number, FoundEntry>();
  let newest: FoundEntry | undefined;
  for (let slot = 0; slot < layout.journalBuckets; slot++) {
    for (const jset of readJournalBucket(image, layout, magics, layout.firstBucket + slot)) {
      const entry = { ...jset, slot };
      bySeq.set(entry.seq, entry);
      if (!newest || entry.seq > newest.seq) newest = entry;
    }
  }
  const fail = (check: string): ImageError =>
    new ImageError('Journal', layout.firstBucket * layout.bucketSectors, check);
  if (!newest) throw fail('it holds no valid entry');
  const live: FoundEntry[] = [];
  for (let seq = Math.min(newest.lastSeq, newest.seq); seq <= newest.seq; seq++) {
    const entry = bySeq.get(seq);
    if (!entry) throw fail(`entry ${seq} is missing, and entry ${newest.seq} needs it`);
    live.push(entry);
  }
  return live;
}
