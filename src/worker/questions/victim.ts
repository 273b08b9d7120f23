// Why a victim was taken, and what that cost.

import type { Choice } from '../../core/base/details.ts';
import { InputError } from '../../core/base/errors.ts';
import { createExtentMap, eraseExtents, putExtent, type ExtentMap } from '../../core/base/extent-map.ts';
import { formatCount, formatDuration, formatSectors, plural } from '../../core/base/units.ts';
import { bucketOfTag, genOfTag, kindOfTag } from '../../core/bcache/btree/node.ts';
import { MAX_POSITION, pointsToBucket } from '../../core/bcache/format/bkey.ts';
import type { Playhead } from '../../core/debug/story.ts';
import type { Timeline } from '../../core/debug/timeline.ts';
import { memberName } from '../../core/pool/settings.ts';
import type { EventOf } from '../../core/run/events.ts';
import type { AnyStack } from '../../core/systems.ts';
import { originOf } from '../bcache/keys.ts';
import {
  chapterAt,
  victimOf,
  type Answer,
  type Chapter,
  type ChoiceView,
  type Search,
  type VictimQuestion,
} from './question.ts';
import { playUntil, toMoment, toRequest } from './replay.ts';

/** Misses are looked for in so many requests after the choice, played or not. */
const HORIZON = 30_000;
const MOST_RIVALS = 30;

/** The victims, and then the rivals from the side of the scores on which the victims lie. */
export function choiceView(choice: Choice): ChoiceView {
  const { candidates, victims } = choice;
  const [taken, rivals] = [true, false].map((isVictim) =>
    candidates.filter(({ id }) => victims.includes(id) === isVictim),
  );
  const first = taken.at(0)?.score ?? NaN;
  const sign =
    rivals.filter(({ score }) => score < first).length > rivals.filter(({ score }) => score > first).length
      ? -1
      : 1;
  const rankOf = (score: number): number => (Number.isNaN(score) ? Number.MAX_VALUE : sign * score);
  const [shown, nearest] = [taken, rivals].map((list) =>
    list.toSorted((a, b) => rankOf(a.score) - rankOf(b.score)),
  );
  return {
    ...choice,
    candidates: [...shown, ...nearest.slice(0, MOST_RIVALS)],
    candidateCount: candidates.length,
  };
}

/** The keys that have just gone stale, by their positions in the index. */
function lostKeys(stack: AnyStack, { bucket, fromGen }: EventOf<'bucket-invalidated'>): ExtentMap {
  const lost = createExtentMap();
  const bcache = stack.system === 'bcache' ? stack.bcache : null;
  if (bcache?.set.hasTree)
    bcache.set.btree.visit(0, MAX_POSITION, (start, end, _shift, tag) => {
      if (pointsToBucket(kindOfTag(tag)) && bucketOfTag(tag) === bucket && genOfTag(tag) === fromGen)
        putExtent(lost, start, end, 0, 0);
    });
  return lost;
}

/** A miss is the choice's if it wants data that was dropped, and that nothing has fetched or written since. */
function* missesOf(
  head: Playhead,
  lost: ExtentMap,
  sectors: number,
): Generator<number, Pick<Answer, 'summary' | 'chapters'>> {
  const [first, misses, chapters] = [head.played, [] as EventOf<'request-done'>[], [] as Chapter[]];
  if (sectors === 0) return { summary: ['It held no live data, so taking it cost nothing.'], chapters };
  head.simulation.listen(({ event }) => {
    const { stack } = head.simulation;
    const origin =
      event.type === 'request-done' && stack.system === 'bcache' ? originOf(stack, event.volume) : null;
    if (event.type !== 'request-done' || origin === null || event.sectors === 0) return;
    let isWanted = false;
    eraseExtents(
      lost,
      origin + event.sector,
      origin + event.sector + event.sectors,
      () => void (isWanted = true),
    );
    if (isWanted && event.operation === 'read' && event.route !== 'hit') misses.push(event);
  });
  yield* playUntil(head, toRequest(head, first + HORIZON), () => {
    for (const event of misses.slice(chapters.length))
      chapters.push(
        chapterAt(head, { event, ...(chapters.length === 0 && { heading: 'The misses that it caused' }) }),
      );
    return lost.size === 0;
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

function copyingCost(
  { liveBlocks, blocks, durationUs }: EventOf<'band-reclaimed'>,
  { candidates }: Choice,
): string[] {
  const least = candidates.reduce((min, { facts }) => Math.min(min, facts.live), Infinity);
  const other =
    least < liveBlocks ? ` The emptiest candidate had ${formatCount(least)}.` : ' No candidate had fewer.';
  return [
    `Cost: ${plural(liveBlocks, 'live block was', 'live blocks were')} copied, in ${formatDuration(durationUs)}, to free ${formatCount(blocks - liveBlocks)}.${other}`,
  ];
}

export function* explainVictim(
  timeline: Timeline<unknown>,
  { of, id, disk, moment }: VictimQuestion,
): Search {
  const head = timeline.copyBefore({ moment });
  const { simulation } = head;
  yield* playUntil(head, toMoment(head, moment));
  const found: {
    choice?: Choice;
    event?: EventOf<'bucket-invalidated' | 'band-reclaimed'>;
    lost?: ExtentMap;
  } = {};
  simulation.world.inquiry = {
    wantsReasons: true,
    note: (detail) =>
      void (
        detail.type === 'choice' &&
        detail.kind === of &&
        (detail.disk ?? 0) === disk &&
        detail.victims.includes(id) &&
        (found.choice ??= detail)
      ),
  };
  simulation.listen(({ event }) => {
    const victim = victimOf(event, moment);
    if (found.event || victim?.of !== of || victim.id !== id || victim.disk !== disk) return;
    if (event.type === 'band-reclaimed') found.event = event;
    if (event.type === 'bucket-invalidated')
      [found.event, found.lost] = [event, lostKeys(simulation.stack, event)];
  });
  yield* playUntil(head, toMoment(head, moment + 1));
  simulation.world.inquiry = undefined;
  const { choice, event, lost = createExtentMap() } = found;
  if (!event) throw new InputError(`On this branch of the run, ${of} ${id} was not taken then.`);
  const title =
    simulation.stack.system === 'pool' ? `Why bucket ${id} of ${memberName(disk)}?` : `Why ${of} ${id}?`;
  const taken = chapterAt(head, { event });
  if (!choice)
    return {
      title,
      summary: [
        'No policy chose it. When bcache starts, it fills its first reserves with buckets that no key points to.',
      ],
      chapters: [taken],
    };
  const cost =
    event.type === 'band-reclaimed'
      ? { summary: copyingCost(event, choice), chapters: [] }
      : yield* missesOf(head, lost, event.staleSectors);
  return { title, summary: cost.summary, choice: choiceView(choice), chapters: [taken, ...cost.chapters] };
}
