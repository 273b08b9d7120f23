// Generated workloads. The volume is cut into slots of one request each, and a pattern picks the slot.

import { randomBelow, randomFraction, type Random } from '../base/random.ts';
import { SECTOR_BYTES } from '../base/units.ts';
import type { Io, Workload, WorkloadCursor } from './workload.ts';
import { zipfSampler } from './zipf.ts';

export const PATTERN_NAMES = ['sequential', 'uniform', 'zipf', 'hot-cold'] as const;

/** Sizes are in bytes and times in microseconds. */
export interface GeneratorSettings {
  pattern: (typeof PATTERN_NAMES)[number];
  requests: number;
  request_size: number;
  read_percent: number;
  zipf_theta: number;
  hot_space_percent: number;
  hot_request_percent: number;
  /** Write the whole volume once, in order, before the pattern starts. */
  fill: boolean;
  flush_every: number;
  think_time: number;
  burst_requests: number;
  burst_pause: number;
}

type SlotPicker = (random: Random, request: number) => number;

/** A permutation that spreads neighbouring ranks over the volume: a stride with no factor in common with it. */
function scatterer(slots: number): (rank: number) => number {
  const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));
  let stride = Math.min(Math.floor(slots * 0.618), Math.floor(Number.MAX_SAFE_INTEGER / slots));
  while (stride > 1 && gcd(slots, stride) !== 1) stride--;
  return (rank) => (rank * Math.max(1, stride)) % slots;
}

const PATTERNS: Record<
  GeneratorSettings['pattern'],
  (slots: number, settings: GeneratorSettings) => SlotPicker
> = {
  sequential: (slots) => (_random, request) => request % slots,
  uniform: (slots) => (random) => randomBelow(random, slots),
  zipf(slots, settings) {
    const [draw, scatter] = [zipfSampler(slots, settings.zipf_theta), scatterer(slots)];
    return (random) => scatter(draw(random));
  },
  'hot-cold'(slots, settings) {
    const hot = Math.max(1, Math.round((slots * settings.hot_space_percent) / 100));
    return (random) =>
      hot === slots || randomFraction(random) * 100 < settings.hot_request_percent
        ? randomBelow(random, hot)
        : hot + randomBelow(random, slots - hot);
  },
};

export function createGenerator(settings: GeneratorSettings, volumeSectors: number): Workload {
  const sectors = settings.request_size / SECTOR_BYTES;
  const slots = Math.floor(volumeSectors / sectors);
  const pickSlot = PATTERNS[settings.pattern](slots, settings);
  const fillRequests = settings.fill ? slots : 0;
  const requests = fillRequests + settings.requests;
  const period = settings.flush_every > 0 ? settings.flush_every + 1 : Infinity;

  function next(cursor: WorkloadCursor): Io | null {
    const request = cursor.index - Math.floor(cursor.index / period);
    const isFlush = cursor.index % period === period - 1;
    if (request >= requests && !isFlush) return null;
    cursor.index++;
    if (isFlush) return { operation: 'flush', sector: 0, sectors: 0, notBeforeUs: 0, pauseUs: 0 };

    const isFill = request < fillRequests;
    const slot = isFill ? request : pickSlot(cursor.random, request - fillRequests);
    const isRead = !isFill && randomFraction(cursor.random) * 100 < settings.read_percent;
    const startsBurst = settings.burst_requests > 0 && request % settings.burst_requests === 0;
    const pauseUs = request === 0 ? 0 : settings.think_time + (startsBurst ? settings.burst_pause : 0);
    return { operation: isRead ? 'read' : 'write', sector: slot * sectors, sectors, notBeforeUs: 0, pauseUs };
  }
  return { requests, next };
}
