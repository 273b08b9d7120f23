// Sequential detection. Disks are good at long runs, so those should not push other data out of the cache.

import { SECOND } from '../../base/units.ts';

const MAX_STREAMS = 128;
const MAX_TASKS = 8192;
const STREAM_LIFE_US = 5 * SECOND;
const UNUSED = -1;
const HASH_BITS = 11;

/** A backing device's recent streams. Each has a place in these lists, and is known by the sector at which it ended. */
export interface Streams {
  end: Float64Array;
  sectors: Float64Array;
  expiresUs: Float64Array;
  /** A ring in the order of use, which starts after `newest`. Unused places come first. */
  next: Uint8Array;
  previous: Uint8Array;
  newest: number;
  /** How many streams end at the sectors of each hash, which saves most searches. */
  hashed: Uint8Array;
}

export function createStreams(): Streams {
  const ring = (step: number): Uint8Array =>
    Uint8Array.from({ length: MAX_STREAMS }, (_, place) => (place + step) % MAX_STREAMS);
  return {
    end: new Float64Array(MAX_STREAMS).fill(UNUSED),
    sectors: new Float64Array(MAX_STREAMS),
    expiresUs: new Float64Array(MAX_STREAMS),
    next: ring(1),
    previous: ring(MAX_STREAMS - 1),
    newest: 0,
    hashed: new Uint8Array(1 << HASH_BITS),
  };
}

function hashOf(sector: number): number {
  return Math.imul(sector, 0x9e3779b1) >>> (32 - HASH_BITS);
}

function find(streams: Streams, sector: number): number {
  return streams.hashed[hashOf(sector)] === 0 ? -1 : streams.end.indexOf(sector);
}

/** Empties a place, and makes it the next to be used. */
function drop(streams: Streams, place: number): void {
  const { end, next, previous } = streams;
  if (end[place] !== UNUSED) streams.hashed[hashOf(end[place])]--;
  end[place] = UNUSED;
  if (place === streams.newest) streams.newest = previous[place];
  if (next[streams.newest] === place) return;
  next[previous[place]] = next[place];
  previous[next[place]] = previous[place];
  previous[(next[place] = next[streams.newest])] = place;
  next[(previous[place] = streams.newest)] = place;
}

/** A task's current run, and a moving average of its earlier ones. They hold for all devices. */
export interface TaskRuns {
  sectors: number;
  average: number;
  /** Whose they are, if that is not the task with the number of their place in the list. */
  task?: number;
}

/**
 * Linux keeps a task's runs in the task, and they end with it. A trace does not say when a task ends, so tasks
 * take turns at a bounded list. One that has lost its place starts again from nothing, as a new task does.
 */
export function runsOfTask(tasks: TaskRuns[], task: number): TaskRuns {
  const place = task % MAX_TASKS;
  while (tasks.length <= place) tasks.push({ sectors: 0, average: 0 });
  if ((tasks[place].task ?? place) !== task) tasks[place] = { sectors: 0, average: 0, task };
  return tasks[place];
}

/** Records a request, and returns how long a run it is taken to be part of, in sectors. */
export function trackRun(
  streams: Streams,
  task: TaskRuns,
  sector: number,
  sectors: number,
  nowUs: number,
): number {
  const continued = find(streams, sector);
  if (continued >= 0 && streams.expiresUs[continued] > nowUs) {
    task.sectors = streams.sectors[continued] + sectors;
    drop(streams, continued);
  } else {
    task.average = (7 * task.average + task.sectors) / 8;
    task.sectors = sectors;
    drop(streams, streams.next[streams.newest]);
  }
  const twin = find(streams, sector + sectors);
  if (twin >= 0) drop(streams, twin);
  const place = (streams.newest = streams.next[streams.newest]);
  streams.end[place] = sector + sectors;
  streams.sectors[place] = task.sectors;
  streams.expiresUs[place] = nowUs + STREAM_LIFE_US;
  streams.hashed[hashOf(sector + sectors)]++;
  return Math.max(task.sectors, Math.floor(task.average));
}
