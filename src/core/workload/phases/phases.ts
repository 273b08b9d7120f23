// A built workload: phases that follow one another, each of streams that run at the same time.
// Sizes are in bytes and times in microseconds. Texts are in the notations of notation.ts.

import { SECTOR_BYTES } from '../../base/units.ts';
import type { Demand } from '../workload.ts';
import { amountOf, parseSizeMix } from './notation.ts';

export const STREAM_PATTERNS = [
  'sequential',
  'uniform',
  'shuffled',
  'hot-cold',
  'zipf',
  'pareto',
  'normal',
] as const;
export const MAX_PHASES = 64;
/** In one phase, with their copies. */
export const MAX_STREAMS = 256;

export interface StreamSettings {
  pattern: (typeof STREAM_PATTERNS)[number];
  heat: string;
  zipf_theta: number;
  pareto_h: number;
  deviation_percent: number;
  sizes: string;
  write_sizes: string;
  read_percent: number;
  discard_percent: number;
  volume: number;
  offset: string;
  span: string;
  align: number;
  requests: number;
  bytes: string;
  runtime: number;
  queue_depth: number;
  copies: number;
  copy_offset: string;
  think_time: number;
  burst_requests: number;
  burst_pause: number;
  start_delay: number;
  flush_every: number;
  final_flush: boolean;
}

export interface Phase {
  name: string;
  idle_time: number;
  streams: StreamSettings[];
}

/** A stream without a limit of its own runs until the others of its phase have ended. */
export function hasLimit({ requests, bytes, runtime }: StreamSettings): boolean {
  return requests > 0 || runtime > 0 || amountOf(bytes, Number.MAX_SAFE_INTEGER) > 0;
}

export function sizeRangeOf({ sizes, write_sizes }: StreamSettings): { least: number; most: number } {
  const all = [sizes, write_sizes === 'same' ? sizes : write_sizes].flatMap(parseSizeMix);
  return {
    least: Math.min(...all.map(({ least }) => least)),
    most: Math.max(...all.map(({ most }) => most)),
  };
}

/** Where one copy of a stream works. Shares of the volume are rounded down to the stream's alignment. */
export function regionOf(
  stream: StreamSettings,
  copy: number,
  volumeBytes: number,
): { start: number; bytes: number } {
  const step = stream.align || sizeRangeOf(stream).least;
  const of = (text: string): number => {
    const unit = text.endsWith('%') ? step : SECTOR_BYTES;
    return Math.floor(amountOf(text, volumeBytes) / unit) * unit;
  };
  const start = of(stream.offset) + copy * of(stream.copy_offset);
  const room = Math.max(0, volumeBytes - start);
  return { start, bytes: stream.span.endsWith('%') ? Math.min(room, of(stream.span)) : of(stream.span) };
}

export function demandOfPhases(phases: Phase[]): Demand {
  const streams = phases.flatMap((phase) => phase.streams);
  const most = (of: (stream: StreamSettings) => number): number =>
    streams.reduce((max, stream) => Math.max(max, of(stream)), 0);
  return {
    volumes: most(({ volume }) => volume + 1),
    endBytes: most((stream) => {
      const { start, bytes } = regionOf(stream, stream.copies - 1, 0);
      return start + Math.max(bytes, sizeRangeOf(stream).most);
    }),
    largestRequestBytes: most((stream) => sizeRangeOf(stream).most),
  };
}
