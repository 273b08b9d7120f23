// The life of a sector or a band, from the start of the run to the present. Systems tell of their buckets in the same way.

import { InputError } from '../../core/base/errors.ts';
import { formatCount } from '../../core/base/units.ts';
import type { Timeline } from '../../core/debug/timeline.ts';
import type { Simulation } from '../../core/run/simulation.ts';
import type { Stack } from '../../core/system/stack.ts';
import type { SimEvent } from '../../core/systems.ts';
import type { SystemQuestions } from '../system/questions.ts';
import { chapterAt, type Answer, type Chapter, type Happening, type Search } from './question.ts';
import { playUntil, toMoment } from './replay.ts';
import { SectorTracker } from './whereabouts.ts';

const MOST_CHAPTERS = 400;

/** Is made on the copy at its start. It is shown each event, and looks again after each move. */
type Biographer = (
  simulation: Simulation,
  tell: (happening: Happening) => void,
) => { hear?(event: SimEvent): void; look(): void };

export function* lifeOf(
  timeline: Timeline<unknown>,
  { title, summary }: Omit<Answer, 'chapters'>,
  biographer: Biographer,
): Search {
  const head = timeline.copyBefore({ moment: 0 });
  const [chapters, told] = [[] as Chapter[], [] as Happening[]];
  const watcher = biographer(head.simulation, (happening) => told.push(happening));
  let count = 0;
  head.simulation.listen(({ event }) => watcher.hear?.(event));
  yield* playUntil(head, toMoment(head, timeline.head.moment), () => {
    watcher.look();
    count += told.length;
    if (
      told.length > 0 &&
      chapters.push(...told.splice(0).map((each) => chapterAt(head, each))) > 2 * MOST_CHAPTERS
    )
      chapters.splice(0, MOST_CHAPTERS);
  });
  const more =
    count === 0
      ? ['Nothing has happened to it yet.']
      : count > MOST_CHAPTERS
        ? [`These are the last ${MOST_CHAPTERS} of ${formatCount(count)} changes.`]
        : [];
  return { title, summary: [...summary, ...more], chapters: chapters.slice(-MOST_CHAPTERS) };
}

export function checkBelow(what: string, value: number, count: number): void {
  if (value >= count)
    throw new InputError(
      count === 0 ? `This run has no ${what}.` : `The last ${what} is ${formatCount(count - 1)}.`,
    );
}

export function sectorLife(
  timeline: Timeline<unknown>,
  { sectors }: SystemQuestions<Stack>,
  address: { volume: number; sector: number },
): Search {
  const { volume, sector } = address;
  const { volumes } = timeline.simulation.stack;
  checkBelow('volume', volume, volumes.length);
  checkBelow('sector', sector, volumes[volume].volume.sizeSectors);
  const now = new SectorTracker(timeline.simulation, sectors, address);
  const title = `Sector ${formatCount(sector)}${volumes.length > 1 ? ` of ${volumes[volume].name}` : ''}`;
  const summary = [
    `${now.write > 0 ? `It holds write ${formatCount(now.write)}` : 'It holds no write of this run'}, and is ${now.placeText}.`,
  ];
  return lifeOf(timeline, { title, summary }, (simulation, tell) => {
    const tracker = new SectorTracker(simulation, sectors, address);
    return {
      hear(event) {
        const isRead = event.type === 'request-done' && event.operation === 'read' && event.volume === volume;
        if (isRead && event.sector <= sector && sector < event.sector + event.sectors) tell({ event });
      },
      look() {
        const change = tracker.look();
        if (change) tell(change.happening);
      },
    };
  });
}

/** A band's generation ends when it is cleaned, rewritten or reset. */
export function bandLife(timeline: Timeline<unknown>, disk: number, band: number): Search {
  checkBelow('band', band, timeline.simulation.stack.disks.at(disk)?.platter.geometry.bands ?? 0);
  const about = { kind: 'band', disk, band } as const;
  return lifeOf(timeline, { title: `The life of band ${band}`, summary: [] }, (simulation, tell) => {
    let [generation, pointer] = [0, simulation.stack.disks[disk].platter.state.writePointer[band]];
    return {
      hear(event) {
        if (!('band' in event) || event.band !== band || event.disk !== disk || event.type === 'cleaning')
          return;
        if (event.type === 'band-reclaimed') pointer = 0;
        tell({ event, ...(event.type.startsWith('band-') && { heading: `Generation ${++generation}` }) });
      },
      look() {
        const own = simulation.stack.disks[disk];
        const [before, end] = [pointer, own.platter.geometry.bandSectors(band)];
        pointer = own.platter.state.writePointer[band];
        if (pointer < before) tell({ text: 'It is reset.', about, heading: `Generation ${++generation}` });
        if (pointer > 0 && (before === 0 || pointer < before))
          tell({ text: `Writing to it begins. ${own.statusOf(band)?.text ?? ''}`, about });
        if (pointer === end && before < end) tell({ text: 'Its write pointer reaches its end.', about });
      },
    };
  });
}
