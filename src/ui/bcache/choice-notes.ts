// Priorities that would puzzle the reader of a replacement policy's choice.

import { formatCount } from '../../core/base/units.ts';
import { METADATA_PRIO } from '../../core/bcache/alloc/buckets.ts';

/** These two do not age, and `minPrio` leaves them out. */
const ODD_PRIOS = {
  0: 'it was never used, or has aged all the way',
  [METADATA_PRIO]: 'it held metadata that has been freed, and is empty',
};

export function priorityNotes(facts: Partial<Record<string, number>>[]): string[] {
  return Object.entries(ODD_PRIOS)
    .filter(([prio]) => facts.some((each) => each.prio === Number(prio)))
    .map(([prio, meaning]) => `A prio of ${formatCount(Number(prio))}: ${meaning}.`);
}
