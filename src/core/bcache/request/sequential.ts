// Sequential detection. Disks are good at long runs, so those should not push other data out of the cache.

import { SECOND } from '../../base/units.ts';

const MAX_STREAMS = 128;
const STREAM_LIFE_US = 5 * SECOND;

/** A backing device's recent streams, by the sector at which they ended, least recently used first. */
export type Streams = Map<number, { sectors: number; expiresUs: number }>;

/** A task's current run, and a moving average of its earlier ones. They hold for all devices. */
export interface TaskRuns {
  sectors: number;
  average: number;
}

/** Records a request, and returns how long a run it is taken to be part of, in sectors. */
export function trackRun(
  streams: Streams,
  task: TaskRuns,
  sector: number,
  sectors: number,
  nowUs: number,
): number {
  let stream = streams.get(sector);
  if (stream && stream.expiresUs > nowUs) {
    streams.delete(sector);
  } else {
    stream = { sectors: 0, expiresUs: 0 };
    task.average = (7 * task.average + task.sectors) / 8;
    if (streams.size >= MAX_STREAMS) streams.delete(streams.keys().next().value ?? 0);
  }
  stream.sectors += sectors;
  stream.expiresUs = nowUs + STREAM_LIFE_US;
  streams.delete(sector + sectors);
  streams.set(sector + sectors, stream);
  task.sectors = stream.sectors;
  return Math.max(task.sectors, Math.floor(task.average));
}
