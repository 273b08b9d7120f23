// Exercises on any hard disk: how long a read takes, which command goes next, and what the write cache loses.

import { MS, SECOND } from '../../core/base/units.ts';
import { Console } from '../../core/console/console.ts';
import { Geometry } from '../../core/disk/drive/geometry.ts';
import { Head } from '../../core/disk/drive/head.ts';
import { Content, type Payload } from '../../core/media/payload.ts';
import {
  choicesOf,
  optionsOf,
  paragraphs,
  shuffled,
  start,
  type Below,
  type Exercise,
  type Option,
} from './exercise.ts';

// A drive with round numbers, so that the sums can be done by hand.
const [TRACKS, TRACK_SECTORS, TURN_MS] = [100, 200, 10];
const SECTORS_PER_MS = TRACK_SECTORS / TURN_MS;

const HARD_DISK = `A hard disk keeps its data in rings called tracks, on a platter that turns once every ${TURN_MS} ms and never stops. A track is divided into sectors. To read one, the head first moves to its track, which is called a seek, and then waits until the sector comes round.`;

const ms = (value: number): string => `${value.toFixed(1)} ms`;

/** It is over the start of track 0 at time 0. */
function newHead(): Head {
  const geometry = new Geometry({
    outerBandSectors: TRACK_SECTORS,
    outerTrackSectors: TRACK_SECTORS,
    innerTrackSectors: TRACK_SECTORS,
    reservedBands: 0,
    capacitySectors: TRACKS * TRACK_SECTORS,
  });
  const settings = {
    rpm: (60 * SECOND) / (TURN_MS * MS),
    seek_min: MS,
    seek_max: 11 * MS,
    free_appends: false,
    band_skew: 0,
  };
  return new Head({ busyUntilUs: 0, track: 0, nextSector: -1 }, geometry, settings, {
    detailListener: undefined,
  });
}

interface Place {
  sector: number;
  seekMs: number;
  /** When the sector first comes round, wherever the head is. */
  passMs: number;
}

/** A seek grows with the root of the distance, so these take whole milliseconds. No sector comes just as one ends. */
function drawPlace(below: Below): Place {
  const [root, passMs] = [1 + below(7), below(TURN_MS) + 0.5];
  return { sector: (1 + root * root) * TRACK_SECTORS + passMs * SECTORS_PER_MS, seekMs: 1 + root, passMs };
}

export function readTime(below: Below): Exercise {
  const { sector, seekMs, passMs } = drawPlace(below);
  const first = sector % TRACK_SECTORS;
  const sectors = 2 * (1 + below(Math.min(20, (TRACK_SECTORS - first) / 2)));
  const [totalMs, transferMs] = [newHead().access(0, sector, sectors) / MS, sectors / SECTORS_PER_MS];
  const isMissed = passMs < seekMs;
  const options = optionsOf(ms(totalMs), [
    [
      ms(seekMs + passMs + transferMs),
      'That adds the whole wait to the seek, as if the platter stood still while the head moved. It turns meanwhile.',
    ],
    [
      ms(passMs + transferMs),
      `The sector does pass after ${ms(passMs)}, but the head is still seeking then.`,
    ],
    [ms(seekMs + transferMs), 'That leaves out the wait for the sector to come round after the seek.'],
    [
      ms(totalMs - transferMs),
      'That is when the reading begins. The sectors still have to pass under the head.',
    ],
    [ms(totalMs + TURN_MS), 'That waits one turn more than is needed.'],
  ]);
  return {
    title: 'How long does this read take?',
    text: paragraphs(
      HARD_DISK,
      `Every track here has ${TRACK_SECTORS} sectors, numbered from 0, and sector 0 of every track lies at the same angle. The head reads sectors as they pass under it. If the first one passes before the seek has ended, the head must wait for it to come round again.`,
      'The head is at the start of sector 0 on another track when it sets out. How long is it until the read in the table has ended?',
    ),
    heads: ['Seek takes', 'First sector to read', 'Sectors to read'],
    rows: [[`${seekMs} ms`, String(first), String(sectors)]],
    ...choicesOf(ms(totalMs), shuffled(options, below)),
    reason: `In each millisecond ${SECTORS_PER_MS} sectors pass, so sector ${first} comes after ${ms(passMs)}. ${isMissed ? `The seek takes ${seekMs} ms, so the head misses it, and meets it a turn later, at ${ms(passMs + TURN_MS)}.` : `The seek of ${seekMs} ms has ended by then.`} Reading ${sectors} sectors takes ${ms(transferMs)} more, which makes ${ms(totalMs)}.`,
  };
}

/** Four commands, of which the quickest to reach has neither the shortest seek nor the sector that comes first. */
function drawQueue(below: Below): (Place & { reachMs: number })[] {
  const head = newHead();
  for (;;) {
    const queue = [0, 1, 2, 3]
      .map(() => drawPlace(below))
      .map((place) => ({ ...place, reachMs: Math.round(head.positioningUs(0, place.sector)) / MS }));
    const [best] = queue.toSorted((a, b) => a.reachMs - b.reachMs);
    const isTricky =
      queue.some(({ seekMs }) => seekMs < best.seekMs) && queue.some(({ passMs }) => passMs < best.passMs);
    if (isTricky && new Set(queue.map(({ passMs }) => passMs)).size === queue.length) return queue;
  }
}

export function nextCommand(below: Below): Exercise {
  const queue = drawQueue(below);
  const answer = queue.findIndex(({ reachMs }) => queue.every((other) => reachMs <= other.reachMs));
  const storyOf = ({ seekMs, passMs, reachMs }: (typeof queue)[0]): string =>
    passMs < seekMs
      ? `its sector passes after ${ms(passMs)}, before the seek of ${seekMs} ms has ended, so reading can begin only a turn later, at ${ms(reachMs)}`
      : `its seek of ${seekMs} ms ends in time, and reading can begin when its sector comes, at ${ms(reachMs)}`;
  return {
    title: 'Which command goes next?',
    text: paragraphs(
      HARD_DISK,
      'Commands wait in the drive’s queue, and need not be served in order. This drive takes the one that it can begin to read soonest. If a sector passes before the seek to its track has ended, the head must wait a whole turn for it to come again.',
      'These four reads have just arrived, and all times are counted from now. Which does the drive serve first?',
    ),
    heads: ['Read', 'Seek takes', 'Its sector next passes in'],
    rows: queue.map(({ seekMs, passMs }, i) => [String(i + 1), `${seekMs} ms`, ms(passMs)]),
    choices: queue.map((_, i) => `Read ${i + 1}`),
    answer,
    reason: `Read ${answer + 1} can begin soonest: ${storyOf(queue[answer])}.`,
    whyWrong: queue.map((read, i) =>
      i === answer ? '' : `Read ${i + 1} is not the quickest: ${storyOf(read)}.`,
    ),
  };
}

const WRITES = [1, 2, 3, 4, 5];

export function lostWrites(below: Below): Exercise {
  const changes = { 'volume.size': '8M', 'disk.kind': 'conventional', 'workload.requests': '0' };
  const simulation = start('smr-drive-managed', changes, below);
  // Each of these three follows a write of its own.
  const [flushed, rested, read] = shuffled(WRITES, below);
  const steps = WRITES.flatMap((write) => [
    [`write ${1000 * write} 8`, `Write number ${write}`],
    ...(write === flushed ? [['flush', 'A flush']] : []),
    ...(write === rested ? [['wait 1s', 'A pause of one second']] : []),
    ...(write === read
      ? [[`read ${1000 * write} 8`, `A read, which returns the data of write ${write}`]]
      : []),
  ]);
  const console = new Console(simulation);
  for (const line of [...steps.map(([command]) => command), 'powercut']) console.execute(line);
  const kept = WRITES.filter((write) => {
    const data: Payload = [];
    simulation.stack.volumes[0].volume.peek(1000 * write, 1, data);
    return data[0].content !== Content.Zeros;
  }).length;
  const saver = kept === flushed ? 'flush' : 'pause';
  const textOf = (count: number): string =>
    ['None of them', 'Only write 1', 'Writes 1 and 2', 'Writes 1 to 3', 'Writes 1 to 4', 'All five'][count];
  const optionOf = (count: number): Option => {
    if (count < kept)
      return [
        textOf(count),
        `The ${saver} after write ${kept} got every earlier write to the platter, so this choice leaves out a write that survives.`,
      ];
    const why =
      count === read
        ? 'The read was answered from the write cache, which saves nothing.'
        : 'A write that is reported as done may still be only in memory.';
    return [textOf(count), `${why} No flush and no pause came after write ${kept + 1}, so it is lost.`];
  };
  const options = optionsOf(textOf(kept), [flushed, rested, read, WRITES.length, 0].map(optionOf));
  return {
    title: 'Which writes reach the platter?',
    text: paragraphs(
      'A hard disk stores its data on a turning platter, which is slow. So this drive puts each write in its own memory, called the write cache, and reports it as done at once. A read of such data is answered from that memory. A power cut erases the memory, but not the platter.',
      'The drive copies a write to the platter once it has waited for 100 ms, which takes a few milliseconds more. It also copies all waiting writes when it is sent a command called a flush, and ends the flush only when they are on the platter.',
      'Five writes go to five different places. Each step follows the one before it at once, and right after the last step the power fails. Which writes survive?',
    ),
    heads: ['Step', 'What happens'],
    rows: steps.map(([, words], i) => [String(i + 1), words]),
    ...choicesOf(textOf(kept), shuffled(options, below)),
    reason: `Both the flush and the pause get all earlier writes to the platter. The later of the two is the ${saver}, after write ${kept}. ${kept < WRITES.length ? 'Whatever was written after it was only in memory when the power failed.' : 'Nothing was written after it.'}`,
  };
}
