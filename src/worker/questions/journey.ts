// One request from the inside: what was decided, where its time went, and what became of its data afterwards.

import { formatCount } from '../../core/base/units.ts';
import type { Playhead } from '../../core/debug/story.ts';
import type { Timeline } from '../../core/debug/timeline.ts';
import type { EventOf } from '../../core/run/events.ts';
import type { Stack } from '../../core/system/stack.ts';
import type { FollowUp, RequestSteps, SystemQuestions } from '../system/questions.ts';
import { chapterAt, type Chapter, type Happening, type Search } from './question.ts';
import { playUntil, toRequest } from './replay.ts';
import { checkRequest, detailsOf, endOf, eventsOf, issue, waitInQueue, type Note } from './request-notes.ts';
import { timesOf } from './time-breakdown.ts';
import { SectorTracker } from './whereabouts.ts';

/** Its data is followed for at most so many requests more. */
const HORIZON = 50_000;
const MOST_LATER = 30;

function happeningsOf(note: Note, steps: RequestSteps | undefined): Happening[] {
  if ('event' in note) return note.event.type === 'cleaning' ? [] : [note];
  return steps?.happeningsOf(note.detail) ?? [];
}

/** Until the system has finished with it, and its data has been overwritten or has come to rest. */
function* afterwards(
  head: Playhead,
  { operation, route }: EventOf<'request-done'>,
  tracker: SectorTracker,
  followUp: FollowUp | undefined,
): Generator<number, Chapter[]> {
  const told: Happening[] = [];
  head.simulation.listen(({ event }) => {
    if (followUp?.hear(event) || event.type === 'power-cut') told.push({ event });
  });
  const chapters: Chapter[] = [];
  let isFollowed = operation === 'write' || route === 'miss';
  yield* playUntil(head, toRequest(head, head.played + HORIZON), () => {
    const change = isFollowed ? tracker.look() : null;
    if (change)
      told.push(
        change.isOverwritten ? { text: 'A later request replaces it, so its story ends.' } : change.happening,
      );
    if (change?.isOverwritten || change?.hasSettled) isFollowed = false;
    chapters.push(...told.splice(0).map((each) => chapterAt(head, each)));
    return chapters.length >= MOST_LATER || (!isFollowed && (followUp?.isFinished() ?? true));
  });
  if (isFollowed)
    chapters.push(
      chapterAt(head, {
        text: `${head.isAtEnd ? 'The run ends' : 'It was followed this far'}. It is ${tracker.placeText}.`,
      }),
    );
  return chapters.map((chapter, i) =>
    i === 0 ? { ...chapter, heading: 'Afterwards, its first sector' } : chapter,
  );
}

export function* followRequest(
  timeline: Timeline<unknown>,
  { sectors, request: steps }: SystemQuestions<Stack>,
  request: number,
): Search {
  checkRequest(timeline, request);
  const head = timeline.copyBefore({ request });
  const { notes: first, startUs } = yield* issue(head, request);
  const notes = [...first, ...(yield* waitInQueue(head))];
  const done = endOf(notes, request);
  const title = `Request ${formatCount(request)}`;
  const chapters = notes.flatMap((note) =>
    happeningsOf(note, steps).map((each) => ({ ...chapterAt(head, each), timeUs: note.timeUs })),
  );
  if (done.type !== 'request-done') return { title, summary: [], chapters };

  const opening = steps?.opening(eventsOf(notes)) ?? [];
  chapters.unshift(...opening.map((each) => ({ ...chapterAt(head, each), timeUs: startUs })));
  const details = detailsOf(notes);
  const times = timesOf(details, startUs, startUs + done.latencyUs);
  const tracker = new SectorTracker(head.simulation, sectors, done);
  const summary = [`Its first sector was then ${tracker.placeText}.`];
  return {
    title,
    summary,
    times,
    chapters: [
      ...chapters.slice(-100),
      ...(yield* afterwards(head, done, tracker, steps?.followUp(details))),
    ],
  };
}
