// Plays one request on a copy of the run, and has the system's guide tell its trip.

import type { SentRequest } from '../../core/base/events.ts';
import { formatCount, formatDuration, formatSectors, plural } from '../../core/base/units.ts';
import type { Playhead } from '../../core/debug/story.ts';
import type { Stack } from '../../core/system/stack.ts';
import type { SimEvent } from '../../core/systems.ts';
import { playUntil, toRequest } from '../questions/replay.ts';
import { detailsOf, endOf, eventsOf, issue, noSuchRequest, waitInQueue } from '../questions/request-notes.ts';
import { timesOf } from '../questions/time-breakdown.ts';
import { InputError } from '../../core/base/errors.ts';
import { diskGuide } from './disk-guide.ts';
import type { Guide, Tale, Telling } from './guide.ts';
import type { Copy, StationId, Stop, Trip } from './trip.ts';

export { checkRequest } from '../questions/request-notes.ts';

/** After the answer, its data is followed for at most so many requests. */
const HORIZON = 50_000;

class Stops implements Tale {
  readonly all: Stop[] = [];
  readonly write: number;
  readonly scenario: Tale['scenario'];
  endUs = 0;
  isLater = false;

  constructor(
    private readonly head: Playhead,
    readonly request: SentRequest,
    private readonly startUs: number,
  ) {
    const { host, scenario } = head.simulation.state;
    this.write = host.counters.writes;
    this.scenario = scenario;
  }

  add(stop: Parameters<Tale['add']>[0], endsWait: boolean = false): void {
    const { head, isLater } = this;
    const ownUs = isLater ? head.simulation.world.clock.nowUs : endsWait ? this.endUs : this.startUs;
    this.all.push({
      ...stop,
      isLater,
      moment: head.moment,
      timeUs: Math.max(ownUs, this.all.at(-1)?.timeUs ?? 0),
    });
  }

  /** The stations that now hold a live copy of the data, in the order in which they got it. */
  get holders(): StationId[] {
    const copies = new Map<StationId, Copy | null>();
    for (const { marks } of this.all)
      for (const [id, { copy }] of Object.entries(marks ?? {}))
        if (copy !== undefined) copies.set(id as StationId, copy);
    return [...copies].flatMap(([id, copy]) => (copy === 'dirty' || copy === 'clean' ? id : []));
  }

  /** A last stop, where the data is. The copies at `spoilt` become `copy`. */
  end(text: string, cause: string, spoilt: StationId[] = [], copy: Copy = 'dead'): void {
    const marks = Object.fromEntries(spoilt.map((id) => [id, { copy }]));
    this.add({ way: [this.holders.at(-1) ?? 'host'], cargo: null, text, cause, marks });
  }
}

function* afterwards(head: Playhead, stops: Stops, telling: Telling): Generator<number, void> {
  const { simulation, played } = head;
  const { volume, sector } = stops.request;
  const writeHeld = (): number => simulation.expectedOf(volume).store.read(sector, 1)[0].content;
  const own = stops.request.operation === 'write' ? stops.write : writeHeld();
  const heard: SimEvent[] = [];
  let isOver = !telling.goOn?.([]);
  if (isOver) return;
  simulation.listen(({ event }) => heard.push(event));
  yield* playUntil(head, toRequest(head, played + HORIZON), () => {
    const events = heard.splice(0);
    const held = writeHeld();
    isOver = true;
    if (events.some(({ type }) => type === 'power-cut')) {
      const lost = stops.holders.filter((id) => id === 'memory' || id === 'buffer');
      const effect = lost.length > 0 ? 'the copy in memory is lost' : 'its trip ends here';
      stops.end(`The power is cut, and ${effect}.`, 'power cut', lost, 'destroyed');
    } else if (held !== own) {
      const [who, cause] =
        held > 0 ? ['a newer write replaces', 'overwritten'] : ['a discard removes', 'discarded'];
      const text = `Before it gets any further, ${who} this data, so no one needs it any more.`;
      stops.end(text, cause, stops.holders);
    } else isOver = !telling.goOn?.(events);
    return isOver;
  });
  if (isOver) return;
  const when = head.isAtEnd ? 'When the run ends' : `After ${plural(head.played - played, 'more request')}`;
  stops.end(`${when}, the data has come no further than this.`, head.isAtEnd ? 'the run ends' : 'still here');
}

/** `head` stands before the request. Unless `isWhole`, it is played only until the host has its answer. */
export function* tellTrip(
  head: Playhead,
  request: number,
  isWhole: boolean,
  guide: Guide<Stack> = diskGuide,
): Generator<number, Trip> {
  const { notes: first, meanwhile, startUs } = yield* issue(head, request);
  const sent = eventsOf(first).findLast(
    (event) => event.type === 'request-sent' || event.type === 'request-done' || event.type === 'refused',
  );
  if (sent?.type === 'refused')
    throw new InputError(
      `Request ${formatCount(request)} went nowhere, because it was refused. ${sent.message}.`,
    );
  if (!sent || sent.sectors === 0) throw noSuchRequest(request);
  const stops = new Stops(head, sent, startUs);
  const telling = guide.begin(head.simulation.stack, stops);
  const notes = [...first, ...(yield* waitInQueue(head))];
  const done = endOf(notes, request);
  if (telling.waitsForBackground) notes.unshift(...meanwhile);
  const latencyUs = done.type === 'request-done' ? done.latencyUs : 0;
  stops.endUs = startUs + latencyUs;

  const isRead = sent.operation === 'read';
  const [size, place] = [formatSectors(sent.sectors), `sector ${formatCount(sent.sector)}`];
  stops.add({
    way: ['host'],
    cargo: isRead ? 'question' : 'dirty',
    text: `The host, which is the computer that uses this storage, asks to ${isRead ? `read ${size} from` : `write ${size} to`} ${place}.`,
    marks: { host: { note: `${sent.operation} ${size}` } },
    about: { kind: 'sector', volume: sent.volume, sector: sent.sector },
  });
  const way = telling.tell(eventsOf(notes), detailsOf(notes)).toReversed();
  const took = formatDuration(latencyUs);
  const isEarly = telling.map.stations.some(({ id }) => id === 'band') && !stops.holders.includes('band');
  const early = !isEarly ? '' : ', although the data is not at its home on the disk';
  stops.add(
    {
      way,
      cargo: !isRead ? 'answer' : stops.all.at(-1)?.marks?.[way[0]]?.copy === 'dirty' ? 'dirty' : 'clean',
      text: isRead
        ? `The data goes back to the host, which has waited ${took} for it.`
        : `After ${took} the host is told that the write is done${early}.`,
      marks: { host: { note: `done in ${took}` } },
    },
    true,
  );
  stops.isLater = true;
  if (isWhole) yield* afterwards(head, stops, telling);
  return {
    ...telling.map,
    request,
    title: `A ${sent.operation} of ${size} at ${place}`,
    startUs,
    latencyUs,
    times: timesOf(detailsOf(notes), startUs, stops.endUs, telling.otherWait),
    stops: stops.all,
    isWhole,
  };
}
