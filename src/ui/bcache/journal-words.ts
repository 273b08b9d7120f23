// What both the small and the opened journal say.

import { formatCount, plural } from '../../core/base/units.ts';
import type { JournalView } from '../../worker/bcache/journal.ts';

export const UNKNOWN_JOURNAL =
  'Its entries are still on the SSD. Recovery begins by looking for the newest one.';
export const NO_PINS = 'No leaf needs an older entry.';

export function openSentence({ seq, openKeys }: JournalView): string {
  return `Entry ${formatCount(seq)} is in memory, with ${plural(openKeys, 'key')}.`;
}

/** Changes, in its figures only, whenever the journal does. */
export function progressOf({ seq, openKeys, lastSeq }: JournalView): string {
  return `${lastSeq} ${seq} ${openKeys}`;
}
