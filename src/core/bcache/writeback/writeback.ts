// Background writeback. It sweeps the tree in key order, so the disk sees ascending writes. Each batch is
// read from the cache and written to the backing device; then its keys are replaced by clean copies,
// and the data stays cached. One batch is in flight at a time, because the disks have no command queue.

import { MS, SECOND } from '../../base/units.ts';
import { idleTimer, wake, type Task, type Timer } from '../../base/world.ts';
import type { Payload } from '../../media/payload.ts';
import type { Btree } from '../btree/btree.ts';
import { keyOfExtent, kindOfTag } from '../btree/node.ts';
import type { SetContext } from '../context.ts';
import { KeyKind, startOf, type BKey } from '../format/bkey.ts';
import { bucketOf } from '../format/layout.ts';
import type { Backing } from '../request/backing.ts';
import type { RateController } from './rate.ts';

const QUEUE_KEYS = 500;
const BATCH_KEYS = 5;
const BATCH_SECTORS = 5000;
/** Time passes even between scans that find only keys which cannot be written yet. */
const MIN_PAUSE_US = 10 * MS;

export interface WritebackState {
  timer: Timer;
  /** Dirty keys that the last scan found, the next one last. */
  queue: BKey[];
  inFlight: BKey[];
  scanFrom: number;
  /** Whether the last scan went all the way round. */
  scannedAll: boolean;
  /** The ranges of writes that are on the backing device and still wait for the tree. Older data must not follow them. */
  held: { start: number; end: number }[];
}

export function createWritebackState(): WritebackState {
  return { timer: idleTimer(), queue: [], inFlight: [], scanFrom: 0, scannedAll: false, held: [] };
}

export class Writeback implements Task {
  readonly timer: Timer;

  constructor(
    readonly state: WritebackState,
    private readonly set: SetContext,
    private readonly parts: { btree: Btree; backing: Backing; rate: RateController },
  ) {
    this.timer = state.timer;
  }

  start(nowUs: number): void {
    if (!this.set.settings.writeback_running) return;
    wake(this.timer, nowUs);
    this.parts.rate.start(nowUs);
  }

  hold(start: number, end: number, isHeld: boolean): void {
    const { held } = this.state;
    if (isHeld) held.push({ start, end });
    else
      held.splice(
        held.findIndex((range) => range.start === start && range.end === end),
        1,
      );
  }

  isWriting(start: number, end: number): boolean {
    for (const key of this.state.inFlight) if (startOf(key) < end && key.end > start) return true;
    return false;
  }

  step(): void {
    const { state } = this;
    const { io, world, settings } = this.set;
    const { backing, rate } = this.parts;
    const { nowUs } = world.clock;
    io.begin(nowUs);
    if (state.inFlight.length > 0) {
      this.finishBatch();
      this.timer.dueUs = Math.max(io.timeUs, settings.writeback_percent > 0 ? rate.state.nextBatchUs : 0);
    } else if (!settings.writeback_running) {
      return;
    } else if (state.queue.length > 0) {
      const doneUs = this.startBatch();
      this.timer.dueUs = state.inFlight.length > 0 ? doneUs : nowUs + MIN_PAUSE_US;
    } else if (state.scannedAll) {
      state.scannedAll = false;
      this.timer.dueUs = rate.state.nextBatchUs = nowUs + settings.writeback_delay * SECOND;
    } else {
      this.scan();
      if (state.queue.length > 0) this.timer.dueUs = nowUs;
      else backing.setState('clean', nowUs);
    }
  }

  private scan(): void {
    const { state } = this;
    const { btree, backing } = this.parts;
    const found: BKey[] = [];
    const collect = (start: number, end: number): boolean =>
      btree.visit(start, end, (from, to, shift, tag) => {
        if (kindOfTag(tag) !== KeyKind.Dirty || !btree.nodes.isLive(tag)) return false;
        state.scanFrom = to;
        return found.push(keyOfExtent(from, to, shift, tag)) === QUEUE_KEYS;
      });
    const from = Math.max(state.scanFrom, backing.start);
    const isFull = collect(from, backing.end) || collect(backing.start, from);
    state.scannedAll = !isFull && found.length > 0;
    state.queue = found.reverse();
  }

  /** A queued key that a write has touched since the scan is dropped. What is left of it is found next time. */
  private isStillWanted(key: BKey): boolean {
    const isHeld = this.state.held.some(({ start, end }) => startOf(key) < end && key.end > start);
    return !isHeld && this.parts.btree.matchedSectors(key, key) === key.sectors;
  }

  private startBatch(): number {
    const { queue, inFlight } = this.state;
    const { io } = this.set;
    const { backing, rate } = this.parts;
    let doneUs = io.timeUs;
    let sectors = 0;
    for (
      let key = queue.at(-1);
      key && inFlight.length < BATCH_KEYS && sectors < BATCH_SECTORS;
      key = queue.at(-1)
    ) {
      if (inFlight.length > 0 && inFlight[inFlight.length - 1].end !== startOf(key)) break;
      queue.pop();
      if (!this.isStillWanted(key)) continue;
      const data: Payload = [];
      doneUs = backing.device.write(
        io.read(key.cacheSector, key.sectors, data),
        backing.sectorOf(startOf(key)),
        data,
      );
      inFlight.push(key);
      sectors += key.sectors;
    }
    rate.charge(sectors, io.timeUs);
    return doneUs;
  }

  private finishBatch(): void {
    const { counters, layout, world } = this.set;
    const { btree, backing } = this.parts;
    for (const key of this.state.inFlight.splice(0)) {
      const collided =
        !btree.makeRoom(startOf(key), key.end) || btree.replace({ ...key, kind: KeyKind.Clean }, key) === 0;
      counters[collided ? 'writeback_keys_failed' : 'writeback_keys_done']++;
      world.emit?.({
        type: 'written-back',
        sector: startOf(key) - backing.positionOf(0),
        sectors: key.sectors,
        bucket: bucketOf(layout, key.cacheSector),
        collided,
      });
    }
  }
}
