// Exercises on bcache: which bucket is reused, which key is stale, and what a power cut leaves.

import type { Choice } from '../../core/base/details.ts';
import { formatCount } from '../../core/base/units.ts';
import { bucketOfTag, genOfTag, kindOfTag } from '../../core/bcache/btree/node.ts';
import { inodeOf, MAX_POSITION, pointsToBucket, positionOf } from '../../core/bcache/format/bkey.ts';
import { DATA_OFFSET_SECTORS } from '../../core/bcache/format/layout.ts';
import { bcacheOf } from '../../core/bcache/stack.ts';
import { Console } from '../../core/console/console.ts';
import type { Payload } from '../../core/media/payload.ts';
import type { Changes } from '../../core/system/scenario.ts';
import { paragraphs, shuffled, start, stepUntil, type Below, type Exercise } from './exercise.ts';

const BCACHE = 'bcache is a part of Linux that uses a small, fast SSD as a cache for a large, slow disk.';

const TINY_CACHE: Changes = {
  'volume.size': '8M',
  'cache.size': '2M',
  'cache.bucket_size': '16k',
  'cache.cache_mode': 'writethrough',
  'workload.request_size': '4k',
};

export function nextBucket(below: Below): Exercise {
  const simulation = start('bcache-cmr', TINY_CACHE, below);
  stepUntil(simulation, () => simulation.state.host.played > 1500);
  let shown: Choice['candidates'] = [];
  simulation.world.detailListener = {
    wantsReasons: true,
    note(detail) {
      if (detail.type !== 'choice' || shown.length > 0) return;
      const victim = detail.candidates.find(({ id, score }) => score > 0 && detail.victims.includes(id));
      const rivals = detail.candidates.filter(
        ({ id, score }) => victim && score > victim.score && !detail.victims.includes(id),
      );
      if (victim && rivals.length >= 3) shown = [victim, ...shuffled(rivals, below).slice(0, 3)];
    },
  };
  stepUntil(simulation, () => shown.length > 0);
  const [victim, listed] = [shown[0], shuffled(shown, below)];

  const sumOf = ({ parts, score }: typeof victim): string =>
    `${formatCount(parts.recency)} × ${formatCount(parts.sectors)} = ${formatCount(score)}`;
  const isLeast = (bucket: typeof victim, part: string): boolean =>
    listed.every((other) => other === bucket || other.parts[part] > bucket.parts[part]);
  const lureOf = (bucket: typeof victim): string => {
    if (isLeast(bucket, 'recency'))
      return 'It has gone unused the longest, but how much it holds counts too. ';
    return isLeast(bucket, 'sectors') ? 'It holds the least, but how lately it was used counts too. ' : '';
  };
  return {
    title: 'Which bucket goes next?',
    text: paragraphs(
      `${BCACHE} It divides the SSD into equal pieces called buckets. When it needs room, it empties a whole bucket.`,
      'It chooses by a rule called lru, for “least recently used”. Each bucket has a recency, which is higher the more lately the bucket was written or read. The rule multiplies the recency by the number of sectors (pieces of 512 bytes) in use, and takes the bucket with the lowest product.',
      'The disk has a copy of everything in these four buckets, so any of them may be emptied. Which does bcache take first?',
    ),
    heads: ['Bucket', 'Recency', 'Sectors in use'],
    rows: listed.map(({ id, parts }) => [id, parts.recency, parts.sectors].map(formatCount)),
    choices: listed.map(({ id }) => `Bucket ${id}`),
    answer: listed.indexOf(victim),
    reason: `Bucket ${victim.id} has the lowest product: ${sumOf(victim)}. The rule favours such a bucket because little is lost with it, and that little is unlikely to be wanted soon.`,
    whyWrong: listed.map((bucket) =>
      bucket === victim
        ? ''
        : `${lureOf(bucket)}The product for bucket ${bucket.id} is ${sumOf(bucket)}, which is not the lowest.`,
    ),
  };
}

export function staleKey(below: Below): Exercise {
  const simulation = start('bcache-cmr', TINY_CACHE, below);
  const keys = { stale: [] as number[][], live: [] as number[][] };
  for (let requests = 3000; keys.stale.length === 0 || keys.live.length < 3; requests += 50) {
    stepUntil(simulation, () => simulation.state.host.played > requests);
    const { btree, state } = bcacheOf(simulation).set;
    [keys.stale, keys.live] = [[], []];
    btree.visit(0, MAX_POSITION, (from, _end, _shift, tag) => {
      const row = [
        from - positionOf(inodeOf(from), DATA_OFFSET_SECTORS),
        bucketOfTag(tag),
        genOfTag(tag),
        state.buckets.gen[bucketOfTag(tag)],
      ];
      if (pointsToBucket(kindOfTag(tag))) keys[btree.nodes.isLive(tag) ? 'live' : 'stale'].push(row);
    });
  }
  const stale = keys.stale[below(keys.stale.length)];
  const listed = shuffled([stale, ...shuffled(keys.live, below).slice(0, 3)], below);
  return {
    title: 'Which key is stale?',
    text: paragraphs(
      `${BCACHE} It divides the SSD into pieces called buckets. For each piece of cached data it keeps a key: a record of which sector (numbered place) of the disk the data belongs to, and which bucket holds it.`,
      'Each bucket has a counter called its generation, which goes up by one whenever the bucket is emptied for reuse. A key records the generation that its bucket had when the key was made. Old keys are not deleted at once. A key is called stale if its bucket has been emptied since, so that its data is gone.',
      'Which of these four keys is stale?',
    ),
    heads: ['Key at sector', 'Points to bucket', 'Generation in the key', 'The bucket’s generation'],
    rows: listed.map((row) => row.map(formatCount)),
    choices: listed.map(([sector]) => `Sector ${formatCount(sector)}`),
    answer: listed.indexOf(stale),
    reason: `The key for sector ${formatCount(stale[0])} was made when bucket ${stale[1]} had generation ${stale[2]}. The bucket now has generation ${stale[3]}, so it has been emptied since. Raising that one number made all its keys stale, without changing any of them.`,
    whyWrong: listed.map((row) =>
      row === stale
        ? ''
        : `This key and bucket ${row[1]} both have generation ${row[2]}, so the bucket has not been emptied since the key was made. It does not matter how high or low the number is.`,
    ),
  };
}

export function survivor(below: Below): Exercise {
  const simulation = start(
    'bcache-cmr',
    { ...TINY_CACHE, 'cache.cache_mode': 'writeback', 'workload.requests': '0' },
    below,
  );
  const console = new Console(simulation);
  const lines = [0, 1, 2, 3, 4].map((i) => `write ${i % 2 === 0 ? 64 : 512 * (1 + below(9))} 8`);
  lines.splice(below(6), 0, 'flush');
  // The first write to a clean device also writes its superblock, which takes a while.
  for (const line of ['write 9000 8', 'wait 1s', 'flush', ...lines, 'powercut']) console.execute(line);
  const data: Payload = [];
  simulation.stack.volumes[0].volume.peek(64, 1, data);
  const steps = lines.flatMap((line, i) => (line === 'write 64 8' ? i + 1 : []));
  const answer = [0, 2, 4, 6].indexOf(data[0].content);
  const flush = lines.indexOf('flush') + 1;
  const whyNot = (step: number): string => {
    if (step > flush)
      return `Step ${step} came after the flush. Its data reached the SSD, but its key was still only in memory, so bcache cannot find that data again.`;
    return step === 0
      ? `Step ${steps[0]} wrote to sector 64 before the flush, so the zeros were safely replaced.`
      : `The flush saved the key of step ${step}, but also that of step ${steps[answer - 1]}, which wrote over the same sector later.`;
  };
  return {
    title: 'What survives the cut?',
    text: paragraphs(
      `${BCACHE} Here a write goes only to the SSD at first. bcache notes where it put the data in a record called a key, and without its key the data cannot be found.`,
      'New keys are collected in memory, which a power cut erases. They are saved to the journal, a log on the SSD, after 100 ms, or at once when a command called a flush arrives. After a power cut, bcache knows only the saved keys, and the newest one for each sector (numbered place on the disk) counts.',
      'Sector 64 holds zeros. The steps in the table take only a few milliseconds in all, and then the power fails. What does a read of sector 64 return after the restart?',
    ),
    heads: ['Step', 'Command'],
    rows: lines.map((line, i) => [String(i + 1), line.replace(/write (\d+) 8/, 'write to sector $1')]),
    choices: ['Zeros', ...steps.map((step) => `The data of step ${step}`)],
    answer,
    reason: `Less than 100 ms passed, so only the flush in step ${flush} saved any keys. ${answer === 0 ? 'Nothing had been written to sector 64 before it, so the sector still holds zeros.' : `The last write to sector 64 before it was step ${steps[answer - 1]}.`}`,
    whyWrong: [0, ...steps].map((step, i) => (i === answer ? '' : whyNot(step))),
  };
}
