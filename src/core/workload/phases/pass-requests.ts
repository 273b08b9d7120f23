// A stream that plays in passes, as a fio job does. A pass ends when each of its files has no place left for a
// request, or at a limit. What it wrote may then be read back, and then the next pass starts afresh.
//
// A request is first a wish. It is counted only once it has been sent, because until then another stream may move
// the write pointer that it has to follow.

import type { Operation } from '../../base/events.ts';
import { randomBelow } from '../../base/random.ts';
import type { StreamCursor, WorkloadCursor } from '../cursor.ts';
import { FileWalk } from './file-walk.ts';
import { amountOf } from './notation.ts';
import { startPasses, type FileCursor, type Offer, type PassCursor, type Wish } from './pass-cursor.ts';
import { homeOfFile, sizeRangeOf, type FullStream, type Region } from './phases.ts';
import { dueUsOf, noteRated } from './rates.ts';
import { dropOverwritten, noteWritten, takeCheck } from './read-back.ts';
import { countRequest, drawOperation, requestOf, type Request, type Requests } from './requests.ts';
import { ZoneWalk } from './zone-walk.ts';
import type { DiskZonesAt } from './zone-view.ts';

const stateOf = (cursor: StreamCursor): PassCursor => (cursor.passes ??= startPasses());

export class PassRequests implements Requests {
  readonly count = null;
  private readonly walk: FileWalk;
  private readonly zones: ZoneWalk | null;
  private readonly operations: Operation[];
  private readonly mostBytes: number;
  /** It makes another pass while it has moved no more than this. */
  private readonly furtherBytes: number;
  private readonly sortsChecks: boolean;

  constructor(
    private readonly settings: FullStream,
    private readonly region: Region,
    zonesAt: DiskZonesAt,
  ) {
    const { read_percent, discard_percent, files, pattern, gap, zone_mode, passes } = settings;
    this.walk = new FileWalk(settings, region.bytes);
    this.zones = zone_mode === 'zbd' ? new ZoneWalk(settings, region, zonesAt) : null;
    const shares = {
      read: read_percent,
      write: 100 - read_percent - discard_percent,
      discard: discard_percent,
    };
    this.operations = (['read', 'write', 'discard'] as const).filter((operation) => shares[operation] > 0);
    const [bytes, leastBytes] = [settings.bytes, settings.least_bytes].map((text) =>
      amountOf(text, files * region.bytes),
    );
    // Some patterns never come to the end of the region, so passes alone must limit the data too.
    this.mostBytes = bytes || (passes > 0 ? Math.max(leastBytes, passes * files * region.bytes) : Infinity);
    this.furtherBytes = leastBytes - sizeRangeOf(settings).most;
    this.sortsChecks = files > 1 || gap !== 0 || (pattern !== 'sequential' && pattern !== 'shuffled');
  }

  isSpent(cursor: StreamCursor): boolean {
    return stateOf(cursor).isOver;
  }

  private isAtLimit({ sent, bytes, passes }: StreamCursor): boolean {
    return sent + (passes?.checks ?? 0) >= (this.settings.requests || Infinity) || bytes >= this.mostBytes;
  }

  dueUs(cursor: StreamCursor): number {
    const state = stateOf(cursor);
    if (state.wish) return state.wish.isCheck ? 0 : dueUsOf(cursor, state.wish.operation);
    if (!cursor.ratedUs || state.isChecking || this.isAtLimit(cursor) || this.owesCheck(state)) return 0;
    return Math.min(...this.operations.map((operation) => dueUsOf(cursor, operation)));
  }

  next(cursor: StreamCursor, atUs: number, all: WorkloadCursor): Request | null {
    const state = stateOf(cursor);
    while (!state.isOver) {
      const wish = (state.wish ??= this.draw(cursor, state, atUs));
      const placed = wish && this.zones && !wish.isCheck ? this.zones.place(state, wish, all) : wish;
      if (placed) return this.offer(state, placed);
      state.wish = null;
      if (wish) this.closeFile(state);
      else this.endStage(cursor, state);
    }
    return null;
  }

  private offer(state: PassCursor, placed: Offer): Request {
    const isDiscardDue = placed.owesDiscard && !placed.isReset;
    state.offer = isDiscardDue ? { ...placed, operation: 'discard', isPrelude: true } : placed;
    if (placed.isReset && this.zones) return this.zones.resetOf(placed);
    const { volume, start } = homeOfFile(this.settings, this.region, placed.file);
    return requestOf(state.offer.operation, volume, start + placed.offset, placed.bytes);
  }

  settle(cursor: StreamCursor, all: WorkloadCursor): void {
    const state = stateOf(cursor);
    const { wish, offer } = state;
    if (!wish || !offer) return;
    const { operation, bytes } = offer;
    const position =
      this.zones && !wish.isCheck ? this.zones.settle(state, wish, offer, all) : offer.offset + bytes;
    if (offer.isPrelude && offer.isReset) return;
    state.allBytes += bytes;
    if (offer.isPrelude) return void (wish.owesDiscard = false);
    state.wish = state.offer = null;
    state.hasJustRead = operation === 'read';
    if (wish.isCheck) return void state.checks++;
    state.hasSent = true;
    countRequest(cursor, operation, bytes);
    noteRated(this.settings, cursor, operation, bytes);
    this.walk.advance(state.files[state.turn], offer, position);
    if (operation === 'write' && this.settings.verify) noteWritten(state.unchecked, offer);
  }

  private owesCheck({ unchecked: { count }, batchLeft, hasJustRead }: PassCursor): boolean {
    const { verify_every } = this.settings;
    return count > 0 && verify_every > 0 && (batchLeft > 0 || (count % verify_every === 0 && !hasJustRead));
  }

  /** Null at the end of a pass, and of its reading back. */
  private draw(cursor: StreamCursor, state: PassCursor, atUs: number): Wish | null {
    const { verify_every, verify_batch, discard_first } = this.settings;
    if (state.isChecking) return takeCheck(state.unchecked);
    if (this.isAtLimit(cursor)) return null;
    if (this.owesCheck(state)) {
      state.batchLeft = (state.batchLeft || verify_batch || verify_every) - 1;
      return takeCheck(state.unchecked);
    }
    // As in fio, the rates outweigh the shares: what is not due yet gives way to what is.
    const drawn = drawOperation(this.settings, cursor.random);
    const operation = [drawn, ...this.operations].find((each) => dueUsOf(cursor, each) <= atUs) ?? drawn;
    for (let file; (file = this.pickFile(cursor, state)); this.closeFile(state)) {
      const place = this.walk.next(cursor, state, file, operation === 'read' ? 0 : 1);
      if (place)
        return { operation, file: file.index, ...place, owesDiscard: discard_first && operation === 'write' };
    }
    return null;
  }

  private pickFile({ random }: StreamCursor, state: PassCursor): FileCursor | undefined {
    const { files, open_files, file_order, file_turn } = this.settings;
    while (state.opened < files && state.files.length < (open_files || files)) {
      const index = state.opened++;
      state.files.push({ index, positions: [0, 0], lastOffset: 0, window: 0, windowBytes: 0, drawn: 0 });
    }
    const open = state.files.length;
    if (open > 0 && state.turnLeft === 0) {
      state.turn = file_order === 'random' ? randomBelow(random, open) : (state.turn + 1) % open;
      state.turnLeft = file_turn || Number.MAX_SAFE_INTEGER;
    }
    if (open > 0) state.turnLeft--;
    return state.files.at(state.turn);
  }

  private closeFile(state: PassCursor): void {
    state.files.splice(state.turn--, 1);
    state.turnLeft = 0;
  }

  private endStage(cursor: StreamCursor, state: PassCursor): void {
    state.isChecking = state.unchecked.count > 0;
    if (state.isChecking) return void (this.sortsChecks && dropOverwritten(state.unchecked));
    const wantsMore =
      ++state.pass < (this.settings.passes || Infinity) || state.allBytes <= this.furtherBytes;
    state.isOver = !wantsMore || !state.hasSent || this.isAtLimit(cursor);
    Object.assign(state, { hasSent: false, files: [], opened: 0, turn: -1, turnLeft: 0, batchLeft: 0 });
    state.uncheckedZones.clear();
  }
}
