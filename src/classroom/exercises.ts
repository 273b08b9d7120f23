// Seeded questions. Each sets up a tiny run, shows a part of its state, and lets the engine give the answer.

import type { Choice } from '../core/base/details.ts';
import { assert } from '../core/base/errors.ts';
import { randomBelow, seedRandom } from '../core/base/random.ts';
import { formatCount, plural } from '../core/base/units.ts';
import { bucketOfTag, genOfTag, kindOfTag } from '../core/bcache/btree/node.ts';
import { inodeOf, MAX_POSITION, pointsToBucket, positionOf } from '../core/bcache/format/bkey.ts';
import { DATA_OFFSET_SECTORS } from '../core/bcache/format/layout.ts';
import { bcacheOf } from '../core/bcache/stack.ts';
import { Console } from '../core/console/console.ts';
import type { Payload } from '../core/media/payload.ts';
import type { EventOf } from '../core/run/events.ts';
import { Simulation } from '../core/run/simulation.ts';
import { presetScenario } from '../core/scenario/presets.ts';
import { applyChanges } from '../core/scenario/settings.ts';
import type { Changes } from '../core/system/scenario.ts';

export interface Exercise {
  title: string;
  text: string;
  heads: string[];
  rows: string[][];
  choices: string[];
  answer: number;
  reason: string;
}

type Below = (limit: number) => number;

const TINY_CACHE: Changes = {
  'volume.size': '8M',
  'cache.size': '2M',
  'cache.bucket_size': '16k',
  'cache.cache_mode': 'writethrough',
  'workload.request_size': '4k',
};

function start(preset: string, changes: Changes, below: Below): Simulation {
  return Simulation.create(
    applyChanges(presetScenario(preset), { ...changes, 'run.seed': String(below(1e9)) }),
  );
}

function stepUntil(simulation: Simulation, isThere: () => boolean): void {
  for (; !isThere(); simulation.step())
    assert(!simulation.finished, 'an exercise’s run meets what it looks for');
}

function shuffled<T>(items: T[], below: Below): T[] {
  const left = [...items];
  return items.map(() => left.splice(below(left.length), 1)[0]);
}

function nextBucket(below: Below): Exercise {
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
  return {
    title: 'Which bucket goes next?',
    text: 'bcache needs a bucket, and its policy is lru. These four hold only clean data. Recency is higher for a bucket that was written or hit later. Which does it take first?',
    heads: ['Bucket', 'Recency', 'Sectors in use'],
    rows: listed.map(({ id, parts }) => [id, parts.recency, parts.sectors].map(formatCount)),
    choices: listed.map(({ id }) => `Bucket ${id}`),
    answer: listed.indexOf(victim),
    reason: `lru takes the lowest recency × sectors, not just the oldest. The products are ${listed.map(({ score }) => formatCount(score)).join('; ')}.`,
  };
}

function staleKey(below: Below): Exercise {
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
    text: 'These four keys are all in the btree. One of them can no longer give a hit. Which?',
    heads: ['Key at sector', 'Points to bucket', 'Generation in the key', 'The bucket’s generation'],
    rows: listed.map((row) => row.map(formatCount)),
    choices: listed.map(([sector]) => `Sector ${formatCount(sector)}`),
    answer: listed.indexOf(stale),
    reason: `Bucket ${stale[1]} has been reused since the key was written, so their generations differ. No one had to touch the key.`,
  };
}

const ZONE_SECTORS = 128;
const REFUSALS = {
  ok: 'It is taken',
  '21/04': 'Refused: unaligned write',
  '21/05': 'Refused: it crosses a boundary',
  '24/00': 'Refused: the zone is full',
};

function refusedWrite(below: Below): Exercise {
  const changes = { 'disk.band_size': '64k', 'disk.bands': '4', 'workload.requests': '0' };
  const console = new Console(start('smr-host-managed', changes, below));
  const written = [0, ...shuffled([ZONE_SECTORS, 8 * below(8), 64 + 8 * below(8)], below)];
  written.forEach(
    (sectors, zone) => sectors > 0 && console.execute(`write ${zone * ZONE_SECTORS} ${sectors}`),
  );
  const zone = below(6) === 0 ? 0 : 1 + below(2);
  const offset = written[zone] < ZONE_SECTORS && below(3) > 0 && zone > 0 ? written[zone] : 8 * below(15);
  const [sector, sectors] = [
    zone * ZONE_SECTORS + offset,
    below(3) === 0 && zone > 0 ? ZONE_SECTORS - offset + 8 : 8,
  ];
  const [said] = console.execute(`write ${sector} ${sectors}`);
  return {
    title: 'Will this write be refused?',
    text: `A host-managed disk has these zones. It is sent a write of ${sectors} sectors at sector ${sector}. It looks at the boundary first, then at whether the zone is full, and then at the pointer.`,
    heads: ['Zone', 'Sectors', 'Type', 'Write pointer'],
    rows: written.map((used, i) => [
      String(i),
      `${i * ZONE_SECTORS} to ${(i + 1) * ZONE_SECTORS - 1}`,
      i === 0 ? 'conventional' : 'sequential',
      i === 0 ? 'none' : String(i * ZONE_SECTORS + used),
    ]),
    choices: Object.values(REFUSALS),
    answer: Object.keys(REFUSALS).findIndex((start) => said.replace('error: ', '').startsWith(start)),
    reason: said.startsWith('ok')
      ? zone === 0
        ? 'A conventional zone can be written anywhere.'
        : 'It starts at the write pointer, and ends within the zone.'
      : `The disk says: ${said.replace('error: ', '')}.`,
  };
}

function survivor(below: Below): Exercise {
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
  return {
    title: 'What survives the cut?',
    text: 'bcache is in writeback mode, and sector 64 holds zeros. These commands end within a few milliseconds, well inside the journal’s delay of 100 ms. Then the power fails. What does sector 64 hold after the recovery?',
    heads: ['Step', 'Command'],
    rows: lines.map((line, i) => [String(i + 1), line.replace(/write (\d+) 8/, 'write to sector $1')]),
    choices: ['Zeros', ...steps.map((step) => `The data of step ${step}`)],
    answer,
    reason: `A key is safe only once its journal entry is written, and here only the flush in step ${lines.indexOf('flush') + 1} does that.`,
  };
}

function amplification(below: Below): Exercise {
  const changes = {
    'volume.size': '1M',
    'disk.band_size': '64k',
    'disk.spare': String((20 + below(20)) / 100),
  };
  const simulation = start('smr-log', changes, below);
  const requests = 1000 + below(500);
  stepUntil(simulation, () => simulation.state.host.played > requests);
  const { counters, platter } = simulation.stack.disks[0].state;
  const [hostBefore, mediaBefore, cleaned] = [
    counters.hostSectors,
    platter.dataSectors,
    [] as EventOf<'band-reclaimed'>[],
  ];
  simulation.listen(({ event }) => void (event.type === 'band-reclaimed' && cleaned.push(event)));
  stepUntil(simulation, () => cleaned.length >= 4);
  const [host, media] = [(counters.hostSectors - hostBefore) / 8, (platter.dataSectors - mediaBefore) / 8];
  const live = cleaned.reduce((sum, { liveBlocks }) => sum + liveBlocks, 0);
  const right = (media / host).toFixed(2);
  const wrong = [
    live / host,
    (16 * cleaned.length) / host + 1,
    1 + live / (16 * cleaned.length),
    media / host + 0.5,
    1,
  ].map((value) => value.toFixed(2));
  const choices = shuffled([...new Set([right, ...wrong])].slice(0, 4), below);
  return {
    title: 'What is the write amplification?',
    text: `A log has bands of 16 blocks. While the host wrote ${plural(host, 'block')}, the cleaner emptied these bands. How many blocks reached the platter for each that the host wrote?`,
    heads: ['Band', 'Live blocks'],
    rows: cleaned.map(({ band, liveBlocks }) => [String(band), String(liveBlocks)]),
    choices,
    answer: choices.indexOf(right),
    reason: `The cleaner copied ${live} live blocks, and the platter took ${media} in all: ${media} ÷ ${host}.`,
  };
}

export function exercisesOf(seed: number): Exercise[] {
  return [nextBucket, staleKey, refusedWrite, survivor, amplification].map((make, i) => {
    const random = seedRandom(seed, 10 + i);
    const exercise = make((limit) => randomBelow(random, limit));
    assert(exercise.answer >= 0, 'the engine’s answer is one of the choices');
    return exercise;
  });
}
