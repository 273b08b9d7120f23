// Plays one request on a copy of the run, and notes all that was done for it.

import type { Detail } from '../../core/base/details.ts';
import { InputError } from '../../core/base/errors.ts';
import { formatCount } from '../../core/base/units.ts';
import type { Playhead } from '../../core/debug/story.ts';
import type { Timeline } from '../../core/debug/timeline.ts';
import { ticketsOf } from '../../core/media/completion.ts';
import type { EventOf } from '../../core/run/events.ts';
import type { SimEvent } from '../../core/systems.ts';
import { playUntil, toRequest } from './replay.ts';

export type Note = { timeUs: number } & ({ event: SimEvent } | { detail: Detail });

export interface Issued {
  startUs: number;
  notes: Note[];
  /** What background work did while the request waited to be taken. */
  meanwhile: Note[];
}

export function eventsOf(notes: Note[]): SimEvent[] {
  return notes.flatMap((note) => ('event' in note ? note.event : []));
}

export function detailsOf(notes: Note[]): Detail[] {
  return notes.flatMap((note) => ('detail' in note ? note.detail : []));
}

export function noSuchRequest(request: number, advice: string = ''): InputError {
  return new InputError(`This run has no request ${formatCount(request)} that can be followed.${advice}`);
}

/** Before anything is replayed. The number of requests may be unknown until the run has ended. */
export function checkRequest({ earliest, simulation, head }: Timeline<unknown>, request: number): void {
  const last = simulation.finished ? head.played : (simulation.workload.requests ?? Infinity);
  if (request > earliest && request <= last) return;
  const range =
    last <= earliest
      ? ''
      : ` Choose one from ${formatCount(earliest + 1)} ${last < Infinity ? `to ${formatCount(last)}` : 'on'}.`;
  throw noSuchRequest(request, range);
}

/** Plays until the request has been issued, and returns all that happened while it was. */
export function* issue(head: Playhead, request: number): Generator<number, Issued> {
  const { simulation } = head;
  const { host } = simulation.state;
  let [notes, meanwhile, waitedFromUs] = [[] as Note[], [] as Note[], Infinity];
  const add = (note: { event: SimEvent } | { detail: Detail }): void => {
    if (simulation.host.reporting > 0 || head.played !== request - 1) return;
    const timed = { ...note, timeUs: simulation.world.clock.nowUs };
    if (!simulation.isServing) return void (host.waiting && meanwhile.push(timed));
    notes.push(timed);
    // A flush or a discard before it is no request, and is left behind.
    const event = 'event' in note ? note.event : null;
    const hasEnded = event?.type === 'request-done' || event?.type === 'refused';
    if (hasEnded && event.operation !== 'read' && event.operation !== 'write')
      [notes, meanwhile, waitedFromUs] = [[], [], Infinity];
  };
  simulation.listen(({ event }) => add({ event }));
  simulation.world.detailListener = { wantsReasons: false, note: (detail) => add({ detail }) };
  yield* playUntil(head, toRequest(head, request), () => {
    if (host.waiting && head.played === request - 1) waitedFromUs = host.waiting.startUs;
  });
  simulation.world.detailListener = undefined;
  if (head.played < request || notes.length === 0) throw noSuchRequest(request);
  return { startUs: Math.min(waitedFromUs, notes[0].timeUs), notes, meanwhile };
}

/** If the request just issued waits in a drive's queue, plays until its end is known, and returns what the drive did for it. */
export function* waitInQueue(head: Playhead): Generator<number, Note[]> {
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

export function endOf(notes: Note[], request: number): EventOf<'request-done'> | EventOf<'refused'> {
  const end = eventsOf(notes).findLast((event) => event.type === 'request-done' || event.type === 'refused');
  if (!end) throw noSuchRequest(request);
  return end;
}
