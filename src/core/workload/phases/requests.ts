// What a stream sends, apart from when. The simplest kind is here: it goes round its region until a limit is reached.

import type { Operation } from '../../base/events.ts';
import { randomBelow, randomFraction, type Random } from '../../base/random.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import type { StreamCursor, WorkloadCursor } from '../cursor.ts';
import {
  heatedSlots,
  normalSlots,
  paretoSlots,
  shuffledSlots,
  zipfSlots,
  type SlotPicker,
} from '../slots.ts';
import type { Io } from '../workload.ts';
import { amountOf, parseHeat, type SizePart } from './notation.ts';
import { hasLimit, sizeMixesOf, sizeRangeOf, type Region, type StreamSettings } from './phases.ts';

export type Request = Pick<Io, 'operation' | 'volume' | 'sector' | 'sectors' | 'zoneCommand'>;

export interface Requests {
  /** The reads and writes in all, or null if only playing will tell. */
  readonly count: number | null;
  isSpent(cursor: StreamCursor): boolean;
  /** The next one may not start before this. */
  dueUs?(cursor: StreamCursor): number;
  /** Null if it turns out that there is none, and from then on it is spent. */
  next(cursor: StreamCursor, atUs: number, all: WorkloadCursor): Request | null;
  /** What `next` gave has been sent. A kind with this method counts a request only now, and until then `next` gives it again. */
  settle?(cursor: StreamCursor, all: WorkloadCursor): void;
}

/** The whole sectors that these bytes touch. */
export function requestOf(operation: Operation, volume: number, offset: number, bytes: number): Request {
  const sector = Math.floor(offset / SECTOR_BYTES);
  return { operation, volume, sector, sectors: Math.ceil((offset + bytes) / SECTOR_BYTES) - sector };
}

export function countRequest(cursor: StreamCursor, operation: Operation, bytes: number): void {
  cursor.sent++;
  cursor.bytes += bytes;
  if (operation === 'write') cursor.unflushedWrites++;
}

export function pickerOf(settings: StreamSettings, slots: number, key: number): SlotPicker {
  switch (settings.pattern) {
    case 'shuffled':
      return shuffledSlots(slots, key);
    case 'hot-cold':
      return heatedSlots(slots, parseHeat(settings.heat));
    case 'zipf':
      return zipfSlots(slots, settings.zipf_theta);
    case 'pareto':
      return paretoSlots(slots, settings.pareto_h);
    case 'normal':
      return normalSlots(slots, settings.deviation_percent / 100);
    default:
      return (random) => randomBelow(random, slots);
  }
}

export function drawSize(mix: SizePart[], random: Random): number {
  let [roll, i] = [mix.length > 1 ? randomFraction(random) * 100 : 0, 0];
  while (i + 1 < mix.length && roll >= mix[i].percent) roll -= mix[i++].percent;
  const { least, most } = mix[i];
  return least === most ? least : least * (1 + randomBelow(random, Math.floor(most / least)));
}

export function drawOperation({ read_percent, discard_percent }: StreamSettings, random: Random): Operation {
  const roll = randomFraction(random) * 100;
  return roll < read_percent ? 'read' : roll < read_percent + discard_percent ? 'discard' : 'write';
}

export class SimpleRequests implements Requests {
  readonly count: number | null;
  private readonly mixes: SizePart[][];
  private readonly slotBytes: number;
  private readonly slots: number;
  private readonly mostBytes: number;
  private picker: { key: number; pick: SlotPicker } | null = null;

  constructor(
    private readonly settings: StreamSettings,
    private readonly region: Region,
  ) {
    const { requests, runtime, discard_percent } = settings;
    const { least, most } = sizeRangeOf(settings);
    this.mixes = sizeMixesOf(settings);
    this.slotBytes = settings.align || least;
    this.slots = Math.floor((region.bytes - least) / this.slotBytes) + 1;
    this.mostBytes = amountOf(settings.bytes, Math.floor(region.bytes / least) * least) || Infinity;
    const isKnown =
      hasLimit(settings) &&
      runtime === 0 &&
      discard_percent === 0 &&
      (least === most || this.mostBytes === Infinity);
    this.count = isKnown ? Math.min(requests || Infinity, Math.ceil(this.mostBytes / least)) : null;
  }

  isSpent({ sent, bytes }: StreamCursor): boolean {
    return sent >= (this.settings.requests || Infinity) || bytes >= this.mostBytes;
  }

  private offsetOf(cursor: StreamCursor, direction: 0 | 1, bytes: number): number {
    const { positions, key } = cursor;
    if (this.settings.pattern === 'sequential') {
      if (positions[direction] + bytes > this.region.bytes) positions[direction] = 0;
      return (positions[direction] += bytes) - bytes;
    }
    if (this.picker?.key !== key) this.picker = { key, pick: pickerOf(this.settings, this.slots, key) };
    const lastSlot = Math.floor((this.region.bytes - bytes) / this.slotBytes);
    return Math.min(lastSlot, this.picker.pick(cursor.random, cursor.sent)) * this.slotBytes;
  }

  next(cursor: StreamCursor): Request {
    const operation = drawOperation(this.settings, cursor.random);
    const direction = operation === 'read' ? 0 : 1;
    const bytes = drawSize(this.mixes[direction], cursor.random);
    const offset = this.region.start + this.offsetOf(cursor, direction, bytes);
    countRequest(cursor, operation, bytes);
    return requestOf(operation, this.settings.volume, offset, bytes);
  }
}
