// Phrases for what a drive does with a request.

import type { DestageReason } from '../../core/base/events.ts';
import type { Front } from '../../core/disk/settings.ts';

export const DESTAGING: Record<DestageReason, [cause: string, clause: string]> = {
  full: ['memory half full', 'The write cache is filling up'],
  old: ['waited long enough', 'Data has waited long enough in the write cache'],
  flush: ['a flush', 'A flush asks for all data to be made safe'],
  order: ['a later write', 'A later write must not overtake it'],
};

export const SOURCES = {
  'write-cache': 'The data is still in the drive’s write cache from a recent write',
  'read-cache': 'The data is already in the drive’s read cache',
  'read-ahead': 'The drive is already reading ahead through these sectors',
};

/** What the head does with a write that goes to its home. */
export function landingOf(front: Front | null, band: string): string {
  if (front === 'log')
    return `appends it to the log, in ${band}, and a map remembers that this is now its home`;
  if (front === 'in-place')
    return `writes it at its home in ${band}, and must read and rewrite any later tracks that this would damage`;
  if (front === 'conventional') return `writes it straight to its home on the platter, ${band}`;
  return `writes it straight to its home on the platter, in ${band}`;
}
