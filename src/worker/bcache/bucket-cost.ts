// What it cost to reuse a bucket: the reads that later missed the data which it held.

import { createExtentMap, eraseExtents, putExtent, type ExtentMap } from '../../core/base/extent-map.ts';
import { formatDuration, formatSectors, plural } from '../../core/base/units.ts';
import type { Bcache } from '../../core/bcache/bcache.ts';
import { bucketOfTag, genOfTag, kindOfTag } from '../../core/bcache/btree/node.ts';
import { MAX_POSITION, pointsToBucket } from '../../core/bcache/format/bkey.ts';
import { bcacheOf, BcacheStack } from '../../core/bcache/stack.ts';
import type { Playhead } from '../../core/debug/story.ts';
import { sentRequestOf, type EventOf } from '../../core/run/events.ts';
import { chapterAt, type Chapter } from '../questions/question.ts';
import { playUntil, toRequest } from '../questions/replay.ts';
import type { CostSearch } from '../system/questions.ts';
import { originOf } from './keys.ts';

/** Misses are looked for in so many requests after the choice, played or not. */
const HORIZON = 30_000;

/** The keys that have just gone stale, by their positions in the index. */
function lostKeys({ set }: Bcache, { bucket, fromGen }: EventOf<'bucket-invalidated'>): ExtentMap {
  const lost = createExtentMap();
  if (set.hasTree)
    set.btree.visit(0, MAX_POSITION, (start, end, _shift, tag) => {
      if (pointsToBucket(kindOfTag(tag)) && bucketOfTag(tag) === bucket && genOfTag(tag) === fromGen)
        putExtent(lost, start, end, 0, 0);
    });
  return lost;
}

/** A miss is the choice's if it wants data that was dropped, and that nothing has fetched or written since. */
function* missesOf(head: Playhead, lost: ExtentMap, sectors: number): CostSearch {
  const [first, misses, chapters] = [head.played, [] as EventOf<'request-done'>[], [] as Chapter[]];
  if (sectors === 0) return { summary: ['It held no live data, so taking it cost nothing.'], chapters };
  /** The numbers of the misses that have been issued, and whose time is not known yet. */
  const underWay = new Set<number>();
  head.simulation.listen(({ event, request }) => {
    const { stack } = head.simulation;
    const sent = sentRequestOf(event);
    const origin = sent && stack instanceof BcacheStack ? originOf(stack, sent.volume) : null;
    if (sent && origin !== null && sent.sectors > 0) {
      const isMiss = sent.operation === 'read' && sent.route !== 'hit';
      const start = origin + sent.sector;
      eraseExtents(lost, start, start + sent.sectors, () => void (isMiss && underWay.add(request)));
    }
    if (event.type === 'request-done' && underWay.delete(request)) misses.push(event);
  });
  yield* playUntil(head, toRequest(head, first + HORIZON), () => {
    for (const event of misses.slice(chapters.length))
      chapters.push(
        chapterAt(head, { event, ...(chapters.length === 0 && { heading: 'The misses that it caused' }) }),
      );
    return lost.size === 0 && underWay.size === 0;
  });
  const time =
    misses.length > 0
      ? `, which took ${formatDuration(misses.reduce((sum, { latencyUs }) => sum + latencyUs, 0))}`
      : '';
  const span = lost.size === 0 ? 'in all' : `in the next ${plural(head.played - first, 'request')}`;
  return {
    summary: [
      `Cost: ${formatSectors(sectors)} of clean data was dropped. That caused ${plural(misses.length, 'miss', 'misses')} ${span}${time}.`,
    ],
    chapters: chapters.slice(0, 100),
  };
}

export function bucketCost(head: Playhead, event: EventOf<'bucket-invalidated'>): CostSearch {
  return missesOf(head, lostKeys(bcacheOf(head.simulation), event), event.staleSectors);
}
