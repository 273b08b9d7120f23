// A built workload: phases that follow one another, each of streams that run at the same time.
// Sizes are in bytes and times in microseconds. Texts are in the notations of notation.ts.

import { roundUp, SECTOR_BYTES } from '../../base/units.ts';
import type { Demand } from '../workload.ts';
import { EXTRA_DEFAULTS, type StreamExtras } from './extras.ts';
import { amountOf, parseSizeMix, type SizePart } from './notation.ts';
import { parseList } from './request-list.ts';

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

export interface StreamBasics {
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

export type StreamSettings = StreamBasics & Partial<StreamExtras>;
export type FullStream = StreamBasics & StreamExtras;

export interface Region {
  start: number;
  bytes: number;
}

export interface Phase {
  name: string;
  idle_time: number;
  streams: StreamSettings[];
}

export function withDefaults(stream: StreamSettings): FullStream {
  return { ...EXTRA_DEFAULTS, ...stream };
}

/** A stream without a limit of its own runs until the others of its phase have ended. */
export function hasLimit({ requests, bytes, runtime, passes = 0 }: StreamSettings): boolean {
  return requests > 0 || runtime > 0 || passes > 0 || amountOf(bytes, Number.MAX_SAFE_INTEGER) > 0;
}

/** For reads, and for the others. */
export function sizeMixesOf({ sizes, write_sizes }: StreamSettings): SizePart[][] {
  return [sizes, write_sizes === 'same' ? sizes : write_sizes].map(parseSizeMix);
}

export function sizeRangeOf(stream: StreamSettings): { least: number; most: number } {
  const all = sizeMixesOf(stream).flat();
  return {
    least: Math.min(...all.map(({ least }) => least)),
    most: Math.max(...all.map(({ most }) => most)),
  };
}

/**
 * Where one copy of a stream works, in its first file. Shares of the volume are rounded down to the stream's
 * alignment, and in fio's zoned mode the region shrinks to whole zones.
 */
export function regionOf(stream: StreamSettings, copy: number, volumeBytes: number): Region {
  const step = stream.align || sizeRangeOf(stream).least;
  const of = (text: string): number => {
    const unit = text.endsWith('%') ? step : stream.unaligned ? 1 : SECTOR_BYTES;
    return Math.floor(amountOf(text, volumeBytes) / unit) * unit;
  };
  const start = of(stream.offset) + copy * of(stream.copy_offset);
  if (stream.list)
    return {
      start,
      bytes: parseList(stream.list).reduce((end, each) => Math.max(end, each.offset + each.bytes), 0),
    };
  const room = Math.max(0, volumeBytes - start);
  const bytes = stream.span.endsWith('%') ? Math.min(room, of(stream.span)) : of(stream.span);
  const zone = stream.zone_mode === 'zbd' && stream.zone_size;
  if (!zone) return { start, bytes };
  const end = start + (stream.span === '100%' ? room : bytes);
  return { start: roundUp(start, zone), bytes: Math.max(0, end - (end % zone) - roundUp(start, zone)) };
}

/** Without a spacing, each further file is the same region of the next volume. */
export function homeOfFile(
  { volume, file_spacing = 0 }: StreamSettings,
  { start }: Region,
  file: number,
): { volume: number; start: number } {
  return file_spacing > 0 ? { volume, start: start + file * file_spacing } : { volume: volume + file, start };
}

/** The last volume that a stream uses, and the region of its last file in its last copy. */
export function reachOf(stream: StreamSettings, volumeBytes: number): Region & { volume: number } {
  const region = regionOf(stream, stream.copies - 1, volumeBytes);
  if (!stream.list) return { ...region, ...homeOfFile(stream, region, (stream.files ?? 1) - 1) };
  const further = parseList(stream.list).reduce((most, { volume }) => Math.max(most, volume), 0);
  return { ...region, volume: stream.volume + further };
}

export function demandOfPhases(phases: Phase[]): Demand {
  const streams = phases.flatMap((phase) => phase.streams);
  const most = (of: (stream: StreamSettings) => number): number =>
    streams.reduce((max, stream) => Math.max(max, of(stream)), 0);
  return {
    volumes: most((stream) => reachOf(stream, 0).volume + 1),
    endBytes: most((stream) => {
      const { start, bytes } = reachOf(stream, 0);
      const zone = stream.zone_mode === 'zbd' ? (stream.zone_size ?? 0) : 0;
      return start + Math.max(bytes, zone, sizeRangeOf(stream).most);
    }),
    largestRequestBytes: most((stream) => sizeRangeOf(stream).most),
  };
}
