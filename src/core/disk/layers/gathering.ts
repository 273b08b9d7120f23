// Fetching a band's new data from the persistent cache, which is the part of a cleaning that can take seconds.
// The head visits each record, and then the firmware sorts what it has fetched into the band's tracks.

import { SECOND } from '../../base/units.ts';
import type { Head } from '../drive/head.ts';
import { choicesOf } from '../drive/scheduler.ts';
import type { DiskSettings } from '../settings.ts';

/** `merge_time` is that of so many records. */
const RECORDS_PER_MERGE_TIME = 1000;
/** The firmware does not stop for the host in the middle of its sorting, unless that takes longer than this. */
const LONGEST_SORT_US = 2 * SECOND;

export interface Place {
  sector: number;
  sectors: number;
}

export interface Gathering {
  /** The records still to be read, the outermost last. */
  unread: Place[];
  sortUs: number;
}

/** Sorting takes time as the square of the number of records, as if each were compared with every other. */
export function startGathering(records: Place[], settings: DiskSettings): Gathering {
  const share = records.length / RECORDS_PER_MERGE_TIME;
  return {
    unread: records.sort((a, b) => a.sector - b.sector).reverse(),
    sortUs: settings.merge_time * share * share,
  };
}

export function isGathered({ unread, sortUs }: Gathering): boolean {
  return unread.length === 0 && sortUs === 0;
}

/** One pass inwards over the cache. Of the next few records it takes the one that the head can reach first. */
function takeNearest(unread: Place[], atUs: number, head: Head, choices: number): Place {
  let [best, bestUs] = [unread.length - 1, Infinity];
  for (
    let i = best, last = Math.max(0, unread.length - choices);
    choices > 1 && i >= last && bestUs > 0;
    i--
  ) {
    const us = head.positioningUs(atUs, unread[i].sector);
    if (us < bestUs) [best, bestUs] = [i, us];
  }
  return unread.splice(best, 1)[0];
}

/** Works until it is done or `untilUs` has passed, and returns the time. It always does something. */
export function gather(
  gathering: Gathering,
  { atUs, untilUs }: { atUs: number; untilUs: number },
  head: Head,
  settings: DiskSettings,
): number {
  const { unread } = gathering;
  while (unread.length > 0) {
    const { sector, sectors } = takeNearest(
      unread,
      Math.max(atUs, head.state.busyUntilUs),
      head,
      choicesOf(settings),
    );
    if ((atUs = head.access(atUs, sector, sectors)) >= untilUs) return atUs;
  }
  while (gathering.sortUs > 0) {
    const us = Math.min(gathering.sortUs, LONGEST_SORT_US);
    gathering.sortUs -= us;
    if ((atUs = head.occupy(atUs, us)) >= untilUs) break;
  }
  return atUs;
}
