// The life of a sector, a bucket or a band, from the start of the run to the present.

import { InputError } from '../../core/base/errors.ts';
import { formatCount, plural } from '../../core/base/units.ts';
import { bcacheOf } from '../../core/bcache/stack.ts';
import type { Timeline } from '../../core/debug/timeline.ts';
import { allocOf } from '../../core/pool/alloc/buckets.ts';
import { memberName } from '../../core/pool/settings.ts';
import { poolStackOf } from '../../core/pool/stack.ts';
import type { Simulation } from '../../core/run/simulation.ts';
import type { SimEvent } from '../../core/systems.ts';
import { BucketUse, useOfBucket } from '../bcache/buckets.ts';
import { BUCKET_TYPES } from '../pool/inspect.ts';
import { chapterAt, type Answer, type Chapter, type Happening, type Search } from './question.ts';
import { playUntil, toMoment } from './replay.ts';
import { describeChange, describePlace, whereabouts } from './whereabouts.ts';

const MOST_CHAPTERS = 400;

/** Is made on the copy at its start. It is shown each event, and looks again after each move. */
type Biographer = (
  simulation: Simulation,
  tell: (happening: Happening) => void,
) => { hear?(event: SimEvent): void; look(): void };

function* lifeOf(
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

function checkBelow(what: string, value: number, count: number): void {
  if (value >= count)
    throw new InputError(
      count === 0 ? `This run has no ${what}.` : `The last ${what} is ${formatCount(count - 1)}.`,
    );
}

export function sectorLife(timeline: Timeline<unknown>, volume: number, sector: number): Search {
  const { volumes } = timeline.simulation.stack;
  checkBelow('volume', volume, volumes.length);
  checkBelow('sector', sector, volumes[volume].volume.sizeSectors);
  const now = whereabouts(timeline.simulation, volume, sector);
  const title = `Sector ${formatCount(sector)}${volumes.length > 1 ? ` of ${volumes[volume].name}` : ''}`;
  const summary = [
    `${now.write > 0 ? `It holds write ${formatCount(now.write)}` : 'It holds no write of this run'}, and is ${describePlace(now)}.`,
  ];
  return lifeOf(timeline, { title, summary }, (simulation, tell) => {
    let before = whereabouts(simulation, volume, sector);
    return {
      hear(event) {
        const isRead = event.type === 'request-done' && event.operation === 'read' && event.volume === volume;
        if (isRead && event.sector <= sector && sector < event.sector + event.sectors) tell({ event });
      },
      look() {
        const change = describeChange(before, (before = whereabouts(simulation, volume, sector)), volume);
        if (change) tell(change);
      },
    };
  });
}

const USES: Record<BucketUse, string | null> = {
  [BucketUse.Empty]: 'No live key points here any more.',
  [BucketUse.Clean]: 'It holds only clean data, so it can be taken.',
  [BucketUse.Dirty]: 'It holds dirty data, so it cannot be taken.',
  [BucketUse.Incoming]: null,
  [BucketUse.Free]: 'Its new generation is on disk, and it joins a free list.',
  [BucketUse.Journal]: 'It is given a table: priorities or uuids.',
  [BucketUse.Btree]: 'It is given a btree node.',
  [BucketUse.Unknown]: null,
  [BucketUse.Open]: 'It is opened for new data.',
};

export function bucketLife(timeline: Timeline<unknown>, bucket: number): Search {
  checkBelow(
    'bucket',
    bucket,
    timeline.simulation.stack.system === 'bcache'
      ? timeline.simulation.stack.bcache.set.context.layout.buckets
      : 0,
  );
  return lifeOf(timeline, { title: `The life of bucket ${bucket}`, summary: [] }, (simulation, tell) => {
    let [use, hits] = [useOfBucket(bcacheOf(simulation).set, bucket), 0];
    return {
      hear(event) {
        if (event.type !== 'bucket-invalidated' || event.bucket !== bucket) return;
        if (hits > 0) tell({ text: `In generation ${event.fromGen} it served ${plural(hits, 'read')}.` });
        tell({ event, heading: `Generation ${event.toGen}` });
      },
      look() {
        const set = bcacheOf(simulation).set;
        hits = set.state.buckets.hits[bucket];
        if (!set.isRunning || use === useOfBucket(set, bucket)) return;
        const text = USES[(use = useOfBucket(set, bucket))];
        if (text) tell({ text, about: { kind: 'bucket', bucket } });
      },
    };
  });
}

function poolBucketLife(timeline: Timeline<unknown>, index: number, bucket: number): Search {
  const about = { kind: 'band', disk: index, band: bucket } as const;
  checkBelow(
    'bucket',
    bucket,
    poolStackOf(timeline.simulation).state.pool.members.at(index)?.superblock.buckets ?? 0,
  );
  return lifeOf(
    timeline,
    { title: `The life of bucket ${bucket} of ${memberName(index)}`, summary: [] },
    (simulation, tell) => {
      let before = { type: 'free', gen: 0 };
      return {
        hear(event) {
          if (
            'band' in event &&
            event.band === bucket &&
            event.disk === index &&
            event.type !== 'zone-changed'
          )
            tell({ event });
        },
        look() {
          const { pool } = poolStackOf(simulation);
          if (pool.state.status !== 'running') return;
          const { type, gen } = allocOf(pool, index, bucket);
          if (type !== before.type || gen !== before.gen)
            tell({
              text: BUCKET_TYPES[type],
              about,
              ...(gen !== before.gen && { heading: `Generation ${gen}` }),
            });
          before = { type, gen };
        },
      };
    },
  );
}

/** A band's generation ends when it is cleaned, rewritten or reset. */
export function bandLife(timeline: Timeline<unknown>, disk: number, band: number): Search {
  if (timeline.simulation.stack.system === 'pool') return poolBucketLife(timeline, disk, band);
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
