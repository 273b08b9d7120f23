// Background writeback. In each round a policy chooses dirty keys, which are then written in batches. Each batch is
// read from the cache and written to the backing device; then its keys are replaced by clean copies,
// and the data stays cached. Several batches are in flight at once, which lets the disk's queue sort them.
//
// A clean copy may be dropped at any time, so a key must not become clean while its data is only in the disk's write
// cache. The writes therefore have FUA. Linux sends neither that nor a flush.

import { MS } from '../../base/units.ts';
import { NEVER, wake, type Task, type Timer } from '../../base/world.ts';
import { later, timeOf, type Completion } from '../../media/completion.ts';
import type { Payload } from '../../media/payload.ts';
import type { Btree } from '../btree/btree.ts';
import { IO_FAILED } from '../cache-io.ts';
import type { SetContext } from '../context.ts';
import type { Backing } from '../device/backing.ts';
import { KeyKind, startOf, withKind, type BKey } from '../format/bkey.ts';
import { bucketOf } from '../format/layout.ts';
import { Rounds, type RoundParts } from './rounds.ts';
import { createWritebackState, type WritebackState } from './writeback-state.ts';

const MOST_KEYS_IN_FLIGHT = 64;
const BATCH_KEYS = 5;
const BATCH_SECTORS = 5000;
/** Time passes even between scans that find only keys which cannot be written yet. */
const MIN_PAUSE_US = 10 * MS;

export interface WritebackParts extends RoundParts {
  btree: Btree;
  backing: Backing;
}

export class Writeback implements Task {
  readonly timer: Timer;
  private readonly rounds: Rounds;

  constructor(
    readonly state: WritebackState,
    private readonly set: SetContext,
    private readonly parts: WritebackParts,
  ) {
    this.timer = state.timer;
    this.rounds = new Rounds(state, parts);
  }

  private get isDetaching(): boolean {
    return this.parts.device.status === 'detaching';
  }

  private get isRunning(): boolean {
    const { status, settings } = this.parts.device;
    return this.isDetaching || (status === 'cached' && settings.writeback_running);
  }

  start(nowUs: number): void {
    if (!this.isRunning) return;
    wake(this.timer, nowUs);
    this.parts.rate.start(nowUs);
  }

  /** Starts at once, even from a pause. */
  restart(nowUs: number): void {
    if (this.state.inFlight.length === 0) this.timer.dueUs = NEVER;
    this.start(nowUs);
  }

  /** The device has left the cache. Keys in flight stay dirty. */
  forget(): void {
    Object.assign(this.state, { ...createWritebackState(), timer: this.timer, wishes: undefined });
    this.timer.dueUs = NEVER;
  }

  /** The policy that chose to rest is no longer there. */
  endRest(): void {
    if (this.state.wishes?.rest) this.restart(this.set.world.clock.nowUs);
  }

  hold(range: WritebackState['held']): void {
    this.state.held = range;
  }

  isWriting(start: number, end: number): boolean {
    for (const key of this.state.inFlight) if (startOf(key) < end && key.end > start) return true;
    return false;
  }

  /** When the rate limit lets the next batch start. */
  private get allowedUs(): number {
    const { rate, device } = this.parts;
    const isLimited =
      device.settings.writeback_percent > 0 && !this.isDetaching && !this.state.wishes?.isHurried;
    return Math.max(this.set.io.timeUs, isLimited ? rate.state.nextBatchUs : 0);
  }

  /** When another batch can join those in flight. */
  private get nextStartUs(): number {
    const { queue, batches, inFlight } = this.state;
    const hasRoom =
      batches.length < this.set.settings.writeback_batches &&
      inFlight.length + BATCH_KEYS <= MOST_KEYS_IN_FLIGHT;
    return hasRoom && queue.length > 0 && this.isRunning ? this.allowedUs : NEVER;
  }

  /** Batches end in the order in which they began. */
  private get nextInFlightUs(): number {
    return Math.min(timeOf(this.state.batches[0].done), this.nextStartUs);
  }

  noteCompletions(): void {
    const { batches, wishes } = this.state;
    if (wishes?.rest) this.rounds.wakeIfNeeded(wishes.rest);
    if (batches.length > 0) this.timer.dueUs = Math.min(this.timer.dueUs, timeOf(batches[0].done));
  }

  step(): void {
    const { state } = this;
    const { nowUs } = this.set.world.clock;
    this.set.io.begin(nowUs);
    if (state.wishes) state.wishes.rest = null;
    if (state.batches.length > 0) {
      if (timeOf(state.batches[0].done) <= nowUs) this.finishBatch();
      else if (this.nextStartUs <= nowUs) this.startBatch();
      this.timer.dueUs = state.batches.length > 0 ? this.nextInFlightUs : this.allowedUs;
    } else if (!this.isRunning) {
      return;
    } else if (state.queue.length > 0) {
      this.startBatch();
      this.timer.dueUs = state.inFlight.length > 0 ? this.nextInFlightUs : nowUs + MIN_PAUSE_US;
    } else {
      this.rounds.step();
    }
  }

  /** A queued key that a write has touched since the scan is dropped. What is left of it is found next time. */
  private isStillWanted(key: BKey): boolean {
    const { held } = this.state;
    const isHeld = held !== null && startOf(key) < held.end && key.end > held.start;
    return !isHeld && this.parts.btree.matchedSectors(key, key) === key.sectors;
  }

  /** After an I/O error a key stays dirty. */
  private startBatch(): void {
    const { state } = this;
    const { io } = this.set;
    const { backing, rate } = this.parts;
    const keys: BKey[] = [];
    let done: Completion = io.timeUs;
    let sectors = 0;
    for (
      let key = state.queue.at(-1);
      key && keys.length < BATCH_KEYS && sectors < BATCH_SECTORS;
      key = state.queue.at(-1)
    ) {
      if ((keys.at(-1)?.end ?? startOf(key)) !== startOf(key)) break;
      state.queue.pop();
      if (!this.isStillWanted(key)) continue;
      const data: Payload = [];
      const readUs = io.read(key.cacheSector, key.sectors, data);
      const sector = backing.sectorOf(startOf(key));
      const written =
        readUs === IO_FAILED ? null : backing.attempt(() => backing.device.write(readUs, sector, data, true));
      if (written === null) break;
      done = later(done, written);
      keys.push(key);
      sectors += key.sectors;
    }
    rate.charge(sectors, io.timeUs);
    // A failed write may have stopped the device, and writeback with it.
    if (keys.length === 0 || !this.isRunning) return;
    state.inFlight.push(...keys);
    state.batches.push({ keys: keys.length, done });
  }

  private finishBatch(): void {
    const { counters, layout, world } = this.set;
    const { btree, backing, device } = this.parts;
    const [{ keys }] = this.state.batches.splice(0, 1);
    for (const key of this.state.inFlight.splice(0, keys)) {
      const collided =
        !btree.makeRoom(startOf(key), key.end) || btree.replace(withKind(key, KeyKind.Clean), key) === 0;
      counters[collided ? 'writeback_keys_failed' : 'writeback_keys_done']++;
      world.emit?.({
        type: 'written-back',
        volume: device.index,
        sector: startOf(key) - backing.positionOf(0),
        sectors: key.sectors,
        bucket: bucketOf(layout, key.cacheSector),
        collided,
      });
    }
  }
}
