// Generated workloads. The volume is cut into slots of one request each, and a pattern picks the slot.

import { assert } from '../base/errors.ts';
import { copyOf } from '../base/plain-data.ts';
import { randomBelow, randomFraction } from '../base/random.ts';
import { SECTOR_BYTES } from '../base/units.ts';
import type { WorkloadCursor } from './cursor.ts';
import { randomZone, type Zones } from './random-zones.ts';
import { zipfSlots, type SlotPicker } from './slots.ts';
import type { Io, Workload } from './workload.ts';

export const PATTERN_NAMES = ['sequential', 'uniform', 'zipf', 'hot-cold', 'append', 'zone-append'] as const;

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
  Exclude<GeneratorSettings['pattern'], 'zone-append'>,
  (slots: number, settings: GeneratorSettings, bandSlots: number, usableSlots: number) => SlotPicker
> = {
  sequential: (slots, { streams }) => inTurn(slots, streams, 1),
  // As a host that knows about zones: it fills a band in order, and discards it before filling it again.
  append(slots, { streams }, bandSlots, usableSlots) {
    const pick = inTurn(Math.floor(slots / bandSlots) * usableSlots, streams, usableSlots);
    return (random, request) => {
      const slot = pick(random, request);
      return Math.floor(slot / usableSlots) * bandSlots + (slot % usableSlots);
    };
  },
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
  /** How much of a band can be written, if not all. */
  capacitySectors?: number;
  /** A volume's zones as they are now. Only `zone-append` asks. */
  zonesAt?: (volume: number) => Zones;
}

/** Resetting an active zone frees a place, so the choice may then fall on another zone that has no room either. */
const MOST_RESETS = 2;

export function createGenerator(
  settings: GeneratorSettings,
  { volumeSectors, bandSectors, capacitySectors = bandSectors, zonesAt }: Target,
): Workload {
  const sectors = settings.request_size / SECTOR_BYTES;
  const volumes = volumeSectors.length;
  const slots = volumeSectors.map((size) => Math.max(1, Math.floor(size / sectors)));
  const { pattern } = settings;
  const watchesZones = pattern === 'zone-append';
  const pickers = watchesZones
    ? []
    : slots.map((count) =>
        PATTERNS[pattern](count, settings, bandSectors / sectors, capacitySectors / sectors),
      );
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
    if (watchesZones && !isFill) return nextAppend(cursor, volume, task, cursor.preludes - flushes);
    const sector = (isFill ? request : pickers[volume](cursor.random, turn)) * sectors;
    const appends = pattern === 'append';
    if (appends && !isFill && sector % bandSectors === 0 && cursor.preludes === flushes)
      return discardBand(cursor, volume, task, sector);
    const isRead = !isFill && !appends && randomFraction(cursor.random) * 100 < settings.read_percent;
    return takeRequest(cursor, isRead ? 'read' : 'write', volume, task, sector);
  }

  /** A zone that has no room is reset first. The random numbers are used up only by the append, so that it finds that zone again. */
  function nextAppend(cursor: WorkloadCursor, volume: number, task: number, resets: number): Io {
    assert(zonesAt !== undefined, 'a workload of zone appends can see the zones');
    const zones = zonesAt(volume);
    const random = copyOf(cursor.random);
    const zone = randomZone(random, zones);
    const start = zone * bandSectors;
    const fits = zones.roomIn(zone) >= sectors;
    if (!fits && resets < MOST_RESETS) return discardBand(cursor, volume, task, start);
    cursor.random = random;
    return {
      ...takeRequest(cursor, 'write', volume, task, start + (fits ? zones.state.writePointer[zone] : 0)),
      zone,
    };
  }

  function discardBand(cursor: WorkloadCursor, volume: number, task: number, sector: number): Io {
    cursor.preludes++;
    return { operation: 'discard', volume, task, sector, sectors: bandSectors, notBeforeUs: 0, pauseUs: 0 };
  }

  function takeRequest(
    cursor: WorkloadCursor,
    operation: Io['operation'],
    volume: number,
    task: number,
    sector: number,
  ): Io {
    const request = cursor.index++;
    cursor.preludes = 0;
    const startsBurst = settings.burst_requests > 0 && request % settings.burst_requests === 0;
    const pauseUs = request === 0 ? 0 : settings.think_time + (startsBurst ? settings.burst_pause : 0);
    return { operation, volume, task, sector, sectors, notBeforeUs: 0, pauseUs };
  }
  return { requests, watchesZones, next };
}
