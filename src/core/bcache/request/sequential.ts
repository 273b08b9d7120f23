// Sequential detection. Disks are good at long runs, so those should not push other data out of the cache.

import { SECOND } from '../../base/units.ts';

const MAX_STREAMS = 128;
const STREAM_LIFE_US = 5 * SECOND;

export interface SequentialState {
  /** Recent streams by the sector at which they ended, least recently used first. */
  streams: Map<number, { sectors: number; expiresUs: number }>;
  /** The submitting task's current run, and a moving average of its earlier ones. */
  taskSectors: number;
  taskAverage: number;
}

export function createSequentialState(): SequentialState {
  return { streams: new Map(), taskSectors: 0, taskAverage: 0 };
}

/** Records a request, and returns how long a run it is taken to be part of, in sectors. */
export function trackRun(state: SequentialState, sector: number, sectors: number, nowUs: number): number {
  const { streams } = state;
  let stream = streams.get(sector);
  if (stream && stream.expiresUs > nowUs) {
    streams.delete(sector);
  } else {
    stream = { sectors: 0, expiresUs: 0 };
    state.taskAverage = (7 * state.taskAverage + state.taskSectors) / 8;
    if (streams.size >= MAX_STREAMS) streams.delete(streams.keys().next().value ?? 0);
  }
  stream.sectors += sectors;
  stream.expiresUs = nowUs + STREAM_LIFE_US;
  streams.delete(sector + sectors);
  streams.set(sector + sectors, stream);
  state.taskSectors = stream.sectors;
  return Math.max(state.taskSectors, Math.floor(state.taskAverage));
}
