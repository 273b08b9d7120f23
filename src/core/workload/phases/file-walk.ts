// Where in one file the next request goes. The file's pass is over when there is no such place.

import { randomBelow, randomFraction } from '../../base/random.ts';
import type { StreamCursor } from '../cursor.ts';
import type { SlotPicker } from '../slots.ts';
import { freeRun, nextFreeBlock, takeBlocks } from './block-map.ts';
import { amountOf, type SizePart } from './notation.ts';
import type { FileCursor, PassCursor, Wish } from './pass-cursor.ts';
import { sizeMixesOf, sizeRangeOf, type FullStream } from './phases.ts';
import { drawSize, pickerOf } from './requests.ts';

type Place = { offset: number; bytes: number };

/** A size that does not fit is drawn again, and after so many draws the least is taken. */
const MOST_DRAWS = 16;

export class FileWalk {
  private readonly mixes: SizePart[][];
  private readonly leastOf: number[];
  private readonly least: number;
  private readonly slotBytes: number;
  private readonly isStrided: boolean;
  /** The whole region, or one strided zone. */
  private readonly windowBytes: number;
  private readonly zoneBytes: number;
  private readonly skipBytes: number;
  private readonly slots: number;
  /** A shuffle cannot know which blocks are left if requests differ in size, or are moved to a write pointer. */
  private readonly keepsMap: boolean;
  private picker: { key: number; pick: SlotPicker } | null = null;

  constructor(
    private readonly settings: FullStream,
    private readonly spanBytes: number,
  ) {
    const { pattern, zone_mode, zone_size, align } = settings;
    const { least, most } = sizeRangeOf(settings);
    this.mixes = sizeMixesOf(settings);
    this.leastOf = this.mixes.map((mix) => Math.min(...mix.map((part) => part.least)));
    this.least = least;
    this.slotBytes = align || least;
    this.isStrided = zone_mode === 'strided';
    this.windowBytes = this.isStrided ? Math.min(spanBytes, zone_size) : spanBytes;
    this.zoneBytes = settings.zone_bytes || zone_size;
    this.skipBytes = amountOf(settings.zone_skip, spanBytes);
    this.slots = Math.max(1, Math.floor((this.windowBytes - least) / this.slotBytes) + 1);
    this.keepsMap = pattern === 'shuffled' && align === 0 && (least < most || zone_mode === 'zbd');
  }

  next(cursor: StreamCursor, state: PassCursor, file: FileCursor, direction: 0 | 1): Place | null {
    if (this.isStrided && file.windowBytes >= this.zoneBytes) this.stride(file);
    const { pattern, run_length, run_repeats, random_percent } = this.settings;
    const inOrder = (): Place | null => this.fit(cursor, file, direction, this.following(file, direction));
    if (pattern === 'sequential') return inOrder();
    if (state.runLeft > 0) {
      state.runLeft--;
      const place = run_repeats ? this.fit(cursor, file, direction, file.lastOffset) : inOrder();
      if (place) return place;
    } else {
      state.runLeft = run_length - 1;
      const place =
        random_percent < 100 && randomFraction(cursor.random) * 100 >= random_percent && inOrder();
      if (place) return place;
    }
    return this.keepsMap
      ? this.unmapped(cursor, file, direction)
      : this.drawn(cursor, state, file, direction);
  }

  /** `position` is where a sequential stream goes on. */
  advance(file: FileCursor, { operation, offset, bytes }: Wish, position: number): void {
    file.positions[operation === 'read' ? 0 : 1] = position - file.window;
    file.lastOffset = offset - file.window;
    file.windowBytes += bytes;
    if (file.taken)
      takeBlocks(file.taken, Math.floor(file.lastOffset / this.least), Math.ceil(bytes / this.least));
  }

  private stride(file: FileCursor): void {
    const window = file.window + this.windowBytes + this.skipBytes;
    file.window = window < this.spanBytes ? window : 0;
    file.windowBytes = file.lastOffset = 0;
    file.positions = [0, 0];
    file.drawn = Math.ceil(file.drawn / this.slots) * this.slots;
    file.taken?.clear();
  }

  private following({ positions }: FileCursor, direction: 0 | 1): number | null {
    const { gap, gap_wraps } = this.settings;
    const position = positions[direction];
    const wraps = this.isStrided && this.zoneBytes > this.windowBytes;
    if (position >= this.windowBytes && (gap >= 0 || wraps)) return wraps ? 0 : null;
    if (position === 0) return 0;
    if (position + gap < 0) return Math.max(0, this.windowBytes + gap);
    return position + gap < this.windowBytes ? position + gap : gap_wraps ? 0 : null;
  }

  private fit(cursor: StreamCursor, file: FileCursor, direction: 0 | 1, within: number | null): Place | null {
    if (within === null) return null;
    const offset = file.window + within;
    const [room, least] = [this.spanBytes - offset, this.leastOf[direction]];
    if (room < least) return null;
    for (let draws = 0; draws < MOST_DRAWS; draws++) {
      const bytes = drawSize(this.mixes[direction], cursor.random);
      if (bytes <= room) return { offset, bytes };
    }
    return { offset, bytes: least };
  }

  private drawn(
    cursor: StreamCursor,
    { pass }: PassCursor,
    file: FileCursor,
    direction: 0 | 1,
  ): Place | null {
    const { key, random } = cursor;
    const { pattern, files } = this.settings;
    if (pattern === 'shuffled' && !this.isStrided && file.drawn >= this.slots) return null;
    if (this.picker?.key !== key) this.picker = { key, pick: pickerOf(this.settings, this.slots, key) };
    // A shuffle has another order for each file and each pass.
    const slot = this.picker.pick(random, (pass * files + file.index) * this.slots + file.drawn++);
    const lastSlot = Math.max(0, Math.floor((this.windowBytes - this.leastOf[direction]) / this.slotBytes));
    return this.fit(cursor, file, direction, Math.min(slot, lastSlot) * this.slotBytes);
  }

  /** A block that is not on the map yet. The request is cut short where it would run into one that is. */
  private unmapped(cursor: StreamCursor, file: FileCursor, direction: 0 | 1): Place | null {
    const { least, slots } = this;
    const taken = (file.taken ??= new Map<number, number>());
    const own = this.leastOf[direction];
    const starts = Math.max(1, slots - Math.ceil(own / least) + 1);
    const drawn = randomBelow(cursor.random, starts);
    let block = nextFreeBlock(taken, drawn, starts);
    if (block === null && this.isStrided) {
      taken.clear();
      block = drawn;
    }
    const place = this.fit(cursor, file, direction, block === null ? null : block * least);
    if (block === null || !place) return null;
    const free = freeRun(taken, block, Math.ceil(place.bytes / least)) * least;
    return { offset: place.offset, bytes: Math.max(own, Math.min(place.bytes, free)) };
  }
}
