// Generated workloads. The volume is cut into slots of one request each, and a pattern picks the slot.

import { randomBelow, randomFraction } from '../base/random.ts';
import { SECTOR_BYTES } from '../base/units.ts';
import type { WorkloadCursor } from './cursor.ts';
import { zipfSlots, type SlotPicker } from './slots.ts';
import type { Io, Workload } from './workload.ts';

export const PATTERN_NAMES = ['sequential', 'uniform', 'zipf', 'hot-cold', 'append'] as const;

/** Sizes are in bytes and times in microseconds. */
export interface GeneratorSettings {
  pattern: (typeof PATTERN_NAMES)[number];
  requests: number;
  request_size: number;
  read_percent: number;
  zipf_theta: number;
  hot_space_percent: number;
  hot_request_percent: number;
  streams: number;
  /** Write the whole volume once, in order, before the pattern starts. */
  fill: boolean;
  flush_every: number;
  think_time: number;
  burst_requests: number;
  burst_pause: number;
}

/** Each stream goes round its own part of the volume. The parts are whole numbers of `unit` slots. */
function inTurn(slots: number, streams: number, unit: number): SlotPicker {
  const parts = Math.min(streams, Math.floor(slots / unit));
  const partSlots = Math.floor(slots / unit / parts) * unit;
  return (_random, request) => (request % parts) * partSlots + (Math.floor(request / parts) % partSlots);
}

const PATTERNS: Record<
  GeneratorSettings['pattern'],
  (slots: number, settings: GeneratorSettings, bandSlots: number) => SlotPicker
> = {
  sequential: (slots, { streams }) => inTurn(slots, streams, 1),
  // As a host that knows about zones: it fills a band in order, and discards it before filling it again.
  append: (slots, { streams }, bandSlots) => inTurn(slots, streams, bandSlots),
  uniform: (slots) => (random) => randomBelow(random, slots),
  zipf: (slots, { zipf_theta }) => zipfSlots(slots, zipf_theta),
  'hot-cold'(slots, settings) {
    const hot = Math.max(1, Math.round((slots * settings.hot_space_percent) / 100));
    return (random) =>
      hot === slots || randomFraction(random) * 100 < settings.hot_request_percent
        ? randomBelow(random, hot)
        : hot + randomBelow(random, slots - hot);
  },
};

export interface Target {
  /** The size of each volume. They get requests in turn; a fill goes to the first. */
  volumeSectors: number[];
  bandSectors: number;
}

export function createGenerator(
  settings: GeneratorSettings,
  { volumeSectors, bandSectors }: Target,
): Workload {
  const sectors = settings.request_size / SECTOR_BYTES;
  const volumes = volumeSectors.length;
  const slots = volumeSectors.map((size) => Math.max(1, Math.floor(size / sectors)));
  const pickers = slots.map((count) => PATTERNS[settings.pattern](count, settings, bandSectors / sectors));
  const fillRequests = settings.fill ? slots[0] : 0;
  const requests = fillRequests + settings.requests;

  function next(cursor: WorkloadCursor): Io | null {
    const request = cursor.index;
    const isFlushDue = settings.flush_every > 0 && request > 0 && request % settings.flush_every === 0;
    const flushes = isFlushDue ? volumes : 0;
    if (cursor.preludes < flushes) {
      return {
        operation: 'flush',
        volume: cursor.preludes++,
        task: 0,
        sector: 0,
        sectors: 0,
        notBeforeUs: 0,
        pauseUs: 0,
      };
    }
    if (request >= requests) return null;

    const isFill = request < fillRequests;
    const volume = isFill ? 0 : (request - fillRequests) % volumes;
    const turn = Math.floor((request - fillRequests) / volumes);
    const task = isFill ? 0 : (turn % settings.streams) * volumes + volume;
    const sector = (isFill ? request : pickers[volume](cursor.random, turn)) * sectors;
    const appends = settings.pattern === 'append';
    if (appends && !isFill && sector % bandSectors === 0 && cursor.preludes === flushes) {
      cursor.preludes++;
      return { operation: 'discard', volume, task, sector, sectors: bandSectors, notBeforeUs: 0, pauseUs: 0 };
    }
    cursor.index++;
    cursor.preludes = 0;
    const isRead = !isFill && !appends && randomFraction(cursor.random) * 100 < settings.read_percent;
    const startsBurst = settings.burst_requests > 0 && request % settings.burst_requests === 0;
    const pauseUs = request === 0 ? 0 : settings.think_time + (startsBurst ? settings.burst_pause : 0);
    return { operation: isRead ? 'read' : 'write', volume, task, sector, sectors, notBeforeUs: 0, pauseUs };
  }
  return { requests, next };
}
