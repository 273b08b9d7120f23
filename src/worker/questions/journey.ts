// One request from the inside: what was decided, where its time went, and what became of its data afterwards.

import type { Detail } from '../../core/base/details.ts';
import { InputError } from '../../core/base/errors.ts';
import { formatCount } from '../../core/base/units.ts';
import type { Playhead } from '../../core/debug/story.ts';
import type { Timeline } from '../../core/debug/timeline.ts';
import { ticketsOf } from '../../core/media/completion.ts';
import type { EventOf } from '../../core/run/events.ts';
import type { Stack } from '../../core/system/stack.ts';
import type { SimEvent } from '../../core/systems.ts';
import type { FollowUp, RequestSteps, SystemQuestions } from '../system/questions.ts';
import { chapterAt, type Chapter, type Happening, type Search } from './question.ts';
import { playUntil, toRequest } from './replay.ts';
import { timesOf } from './time-breakdown.ts';
import { SectorTracker } from './whereabouts.ts';

/** Its data is followed for at most so many requests more. */
const HORIZON = 50_000;
const MOST_LATER = 30;

type Note = { timeUs: number } & ({ event: SimEvent } | { detail: Detail });

function happeningsOf(note: Note, steps: RequestSteps | undefined): Happening[] {
  if ('event' in note) return note.event.type === 'cleaning' ? [] : [note];
  return steps?.happeningsOf(note.detail) ?? [];
}

/** Plays until the request has been issued, and returns all that happened while it was. */
function* issue(head: Playhead, request: number): Generator<number, Note[]> {
  const { simulation } = head;
  let notes: Note[] = [];
  const add = (note: { event: SimEvent } | { detail: Detail }): void => {
    if (!simulation.isServing || simulation.host.reporting > 0 || head.played !== request - 1) return;
    notes.push({ ...note, timeUs: simulation.world.clock.nowUs });
    // A flush or a discard before it is no request, and is left behind.
    const event = 'event' in note ? note.event : null;
    const hasEnded = event?.type === 'request-done' || event?.type === 'refused';
    if (hasEnded && event.operation !== 'read' && event.operation !== 'write') notes = [];
  };
  simulation.listen(({ event }) => add({ event }));
  simulation.world.detailListener = { wantsReasons: false, note: (detail) => add({ detail }) };
  yield* playUntil(head, toRequest(head, request));
  simulation.world.detailListener = undefined;
  return head.played >= request ? notes : [];
}

/** If the request just issued waits in a drive's queue, plays until its end is known, and returns what the drive did for it. */
function* waitInQueue(head: Playhead): Generator<number, Note[]> {
  const { host, world, state } = head.simulation;
  const own = state.host.untimed.find(({ number }) => number === host.requests);
  if (!own) return [];
  const tickets = new Set<object | null>(ticketsOf(own.request.endUs));
  const notes: Note[] = [];
  let isOwn = false;
  head.simulation.listen(({ event, timeUs }) => {
    if (isOwn || host.reporting === own.number) notes.push({ event, timeUs });
  });
  world.detailListener = {
    wantsReasons: false,
    note(detail): void {
      if (detail.type === 'serving') isOwn = tickets.has(detail.ticket);
      else if (isOwn) notes.push({ detail, timeUs: world.clock.nowUs });
    },
  };
  yield* playUntil(
    head,
    () => 0,
    () => !state.host.untimed.includes(own),
  );
  world.detailListener = undefined;
  return notes;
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

/** Before anything is replayed. The number of requests may be unknown until the run has ended. */
function checkRequest({ earliest, simulation, head }: Timeline<unknown>, request: number): void {
  const last = simulation.finished ? head.played : (simulation.workload.requests ?? Infinity);
  if (request > earliest && request <= last) return;
  const range =
    last <= earliest
      ? ''
      : ` Choose one from ${formatCount(earliest + 1)} ${last < Infinity ? `to ${formatCount(last)}` : 'on'}.`;
  throw new InputError(`This run has no request ${formatCount(request)} that can be followed.${range}`);
}

export function* followRequest(
  timeline: Timeline<unknown>,
  { sectors, request: steps }: SystemQuestions<Stack>,
  request: number,
): Search {
  checkRequest(timeline, request);
  const head = timeline.copyBefore({ request });
  const issued = yield* issue(head, request);
  const notes = issued.length > 0 ? [...issued, ...(yield* waitInQueue(head))] : [];
  const last = notes.findLast(
    (note) => 'event' in note && ['request-done', 'refused'].includes(note.event.type),
  );
  if (!last || !('event' in last))
    throw new InputError(`This run has no request ${formatCount(request)} that can be followed.`);
  const title = `Request ${formatCount(request)}`;
  const chapters = notes.flatMap((note) =>
    happeningsOf(note, steps).map((each) => ({ ...chapterAt(head, each), timeUs: note.timeUs })),
  );
  const done = last.event;
  if (done.type !== 'request-done') return { title, summary: [], chapters };

  const startUs = notes[0].timeUs;
  const opening = steps?.opening(notes.flatMap((note) => ('event' in note ? note.event : []))) ?? [];
  chapters.unshift(...opening.map((each) => ({ ...chapterAt(head, each), timeUs: startUs })));
  const details = notes.flatMap((note) => ('detail' in note ? note.detail : []));
  const times = timesOf(
    details.filter((detail) => detail.type === 'access'),
    startUs,
    startUs + done.latencyUs,
  );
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
