// One copy of a stream: what it sends next, and when. It draws its own random numbers, so its requests are
// the same on any device, and only their interleaving with other streams differs.

import type { Operation } from '../../base/events.ts';
import { randomBelow, randomFraction, randomWord, seedRandom, type Random } from '../../base/random.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import { NEVER } from '../../base/world.ts';
import type { StreamCursor } from '../cursor.ts';
import {
  heatedSlots,
  normalSlots,
  paretoSlots,
  shuffledSlots,
  zipfSlots,
  type SlotPicker,
} from '../slots.ts';
import type { Io } from '../workload.ts';
import { amountOf, parseHeat, parseSizeMix, type SizePart } from './notation.ts';
import { hasLimit, regionOf, sizeRangeOf, type StreamSettings } from './phases.ts';

export function startStream(settings: StreamSettings, phaseStartUs: number, parent: Random): StreamCursor {
  const startUs = phaseStartUs + settings.start_delay;
  return {
    random: seedRandom(randomWord(parent), 0),
    key: randomWord(parent),
    startUs,
    freeUs: new Array<number>(settings.queue_depth).fill(startUs),
    drainedUs: startUs,
    sent: 0,
    bytes: 0,
    unflushedWrites: 0,
    positions: [0, 0],
    isFlushing: false,
  };
}

function pickerOf(settings: StreamSettings, slots: number, key: number): SlotPicker {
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

function drawSize(mix: SizePart[], random: Random): number {
  let [roll, i] = [mix.length > 1 ? randomFraction(random) * 100 : 0, 0];
  while (i + 1 < mix.length && roll >= mix[i].percent) roll -= mix[i++].percent;
  const { least, most } = mix[i];
  return least === most ? least : least * (1 + randomBelow(random, Math.floor(most / least)));
}

export class StreamCopy {
  readonly hasLimit: boolean;
  /** Null if only playing it will tell. */
  readonly requests: number | null;
  private readonly region: { start: number; bytes: number };
  private readonly mixes: SizePart[][];
  private readonly slotBytes: number;
  private readonly slots: number;
  private readonly mostBytes: number;
  private picker: { key: number; pick: SlotPicker } | null = null;

  constructor(
    readonly settings: StreamSettings,
    copy: number,
    volumeBytes: number,
  ) {
    const { sizes, write_sizes, requests, runtime, discard_percent } = settings;
    const { least, most } = sizeRangeOf(settings);
    this.hasLimit = hasLimit(settings);
    this.region = regionOf(settings, copy, volumeBytes);
    this.mixes = [sizes, write_sizes === 'same' ? sizes : write_sizes].map(parseSizeMix);
    this.slotBytes = settings.align || least;
    this.slots = Math.floor((this.region.bytes - least) / this.slotBytes) + 1;
    this.mostBytes = amountOf(settings.bytes, Math.floor(this.region.bytes / least) * least) || Infinity;
    const isKnown =
      this.hasLimit &&
      runtime === 0 &&
      discard_percent === 0 &&
      (least === most || this.mostBytes === Infinity);
    this.requests = isKnown ? Math.min(requests || Infinity, Math.ceil(this.mostBytes / least)) : null;
  }

  private isSpent({ sent, bytes, freeUs, startUs }: StreamCursor): boolean {
    const { requests, runtime } = this.settings;
    return (
      sent >= (requests || Infinity) ||
      bytes >= this.mostBytes ||
      freeUs[0] >= startUs + (runtime || Infinity)
    );
  }

  private owesFlush(cursor: StreamCursor): boolean {
    const { flush_every, final_flush } = this.settings;
    const { unflushedWrites } = cursor;
    return (
      unflushedWrites >= (flush_every || Infinity) ||
      (final_flush && unflushedWrites > 0 && this.isSpent(cursor))
    );
  }

  /** Whether the end of something that it has sent is not known yet. */
  hasUntimed({ freeUs }: StreamCursor): boolean {
    return freeUs.length < this.settings.queue_depth;
  }

  hasEnded(cursor: StreamCursor): boolean {
    return !cursor.held && !this.owesFlush(cursor) && this.isSpent(cursor);
  }

  /** NEVER once it has ended, and while it cannot know. A flush waits for all that is in flight. */
  readyUs(cursor: StreamCursor): number {
    if (this.hasEnded(cursor) || cursor.pauseUs !== undefined) return NEVER;
    const isFlush = cursor.held ? cursor.isFlushing : this.owesFlush(cursor);
    if (isFlush) return this.hasUntimed(cursor) ? NEVER : cursor.drainedUs;
    return cursor.freeUs.at(0) ?? NEVER;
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

  send(cursor: StreamCursor, task: number): Io {
    const { volume, read_percent, discard_percent } = this.settings;
    const notBeforeUs = this.readyUs(cursor);
    const { held } = cursor;
    if (held) {
      cursor.held = undefined;
      return { ...held, volume, task, notBeforeUs, pauseUs: 0 };
    }
    cursor.isFlushing = this.owesFlush(cursor);
    if (cursor.isFlushing) {
      cursor.unflushedWrites = 0;
      return { operation: 'flush', volume, task, sector: 0, sectors: 0, notBeforeUs, pauseUs: 0 };
    }
    const roll = randomFraction(cursor.random) * 100;
    const operation: Operation =
      roll < read_percent ? 'read' : roll < read_percent + discard_percent ? 'discard' : 'write';
    const direction = operation === 'read' ? 0 : 1;
    const bytes = drawSize(this.mixes[direction], cursor.random);
    const sector = (this.region.start + this.offsetOf(cursor, direction, bytes)) / SECTOR_BYTES;
    cursor.sent++;
    cursor.bytes += bytes;
    if (operation === 'write') cursor.unflushedWrites++;
    return { operation, volume, task, sector, sectors: bytes / SECTOR_BYTES, notBeforeUs, pauseUs: 0 };
  }

  /** The I/O that it sent last completes then. With NEVER, `release` follows. */
  complete(cursor: StreamCursor, endUs: number): void {
    const { burst_requests, burst_pause } = this.settings;
    const endsBurst = burst_requests > 0 && cursor.sent % burst_requests === 0;
    if (cursor.isFlushing || endsBurst) cursor.pauseUs = endsBurst ? burst_pause : 0;
    // At least a microsecond, so that a limit of time is reached even if every request is refused at once.
    const leastUs = (cursor.freeUs.shift() ?? 0) + 1;
    if (endUs < NEVER) this.release(cursor, endUs, leastUs);
  }

  /** A place in its queue is free again. */
  release(cursor: StreamCursor, endUs: number, leastUs: number = 0): void {
    const { think_time } = this.settings;
    const { freeUs } = cursor;
    cursor.drainedUs = Math.max(cursor.drainedUs, endUs);
    const againUs = Math.max(endUs + think_time, leastUs);
    let place = freeUs.length;
    for (; place > 0 && freeUs[place - 1] > againUs; place--) freeUs[place] = freeUs[place - 1];
    freeUs[place] = againUs;
    if (cursor.pauseUs === undefined || this.hasUntimed(cursor)) return;
    freeUs.fill(cursor.drainedUs + think_time + cursor.pauseUs);
    cursor.pauseUs = undefined;
  }
}
