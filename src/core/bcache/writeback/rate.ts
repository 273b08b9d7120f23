// How fast to write back: a PI controller steers the dirty data towards writeback_percent of the cache.
// It hurries when dirty data is spread thinly over many buckets, and lifts the limit when the device is idle.

import { clamp, MS, SECOND } from '../../base/units.ts';
import { idleTimer, NEVER, wake, type Task, type Timer } from '../../base/world.ts';
import type { SetContext } from '../context.ts';

const MAX_RATE = 1e9;
const IDLE_RATE = 0x7fffffff;
const IDLE_TICKS = 6;

export interface RateState {
  timer: Timer;
  /** Sectors a second. */
  rate: number;
  target: number;
  proportional: number;
  integral: number;
  /** When the limiter allows the next batch. */
  nextBatchUs: number;
  idleTicks: number;
}

export function createRateState(): RateState {
  return {
    timer: idleTimer(),
    rate: 1024,
    target: 0,
    proportional: 0,
    integral: 0,
    nextBatchUs: 0,
    idleTicks: 0,
  };
}

export class RateController implements Task {
  readonly timer: Timer;

  constructor(
    readonly state: RateState,
    private readonly set: SetContext,
    private readonly probes: { dirtySectors(): number; isGcRunning(): boolean },
  ) {
    this.timer = state.timer;
  }

  /** Ticks only while there is dirty data, so that a long idle time costs nothing. */
  start(nowUs: number): void {
    if (this.timer.dueUs !== NEVER) return;
    const periodUs = this.set.settings.writeback_rate_update_seconds * SECOND;
    wake(this.timer, (Math.floor(nowUs / periodUs) + 1) * periodUs);
  }

  noteRequest(): void {
    this.state.idleTicks = 0;
    if (this.state.rate === IDLE_RATE) this.state.rate = 1;
  }

  /** Charges a batch to the limiter. However low the rate, one goes out every 2.5 seconds. */
  charge(sectors: number, nowUs: number): void {
    const { state } = this;
    state.nextBatchUs = clamp(
      state.nextBatchUs + (sectors * SECOND) / state.rate,
      nowUs - 2 * SECOND,
      nowUs + 2.5 * SECOND,
    );
  }

  step(): void {
    const { state } = this;
    const { settings, world } = this.set;
    const dirty = this.probes.dirtySectors();
    if (dirty === 0 || settings.writeback_percent === 0 || !settings.writeback_running) return;
    const isIdle =
      settings.idle_max_writeback_rate && !this.probes.isGcRunning() && ++state.idleTicks >= IDLE_TICKS;
    state.rate = isIdle ? IDLE_RATE : this.steer(dirty, world.clock.nowUs);
    this.start(world.clock.nowUs);
  }

  private steer(dirty: number, nowUs: number): number {
    const { state } = this;
    const { settings, layout } = this.set;
    state.target = Math.floor((layout.buckets * layout.bucketSectors * settings.writeback_percent) / 100);
    const error = dirty - state.target;
    state.proportional = Math.max(
      Math.trunc(error / settings.writeback_rate_p_term_inverse),
      this.fragmentationTerm(dirty),
    );
    const isKeepingUp = nowUs < state.nextBatchUs + MS;
    if (error < 0 ? state.integral > 0 : isKeepingUp)
      state.integral += error * settings.writeback_rate_update_seconds;
    const rate = state.proportional + Math.trunc(state.integral / settings.writeback_rate_i_term_inverse);
    return clamp(rate, settings.writeback_rate_minimum, MAX_RATE);
  }

  private fragmentationTerm(dirty: number): number {
    const { settings, layout, buckets } = this.set;
    const inUse = buckets.inUsePercent;
    const usedBuckets = layout.buckets - buckets.state.available;
    const isFragmented = Math.floor((usedBuckets * layout.bucketSectors) / dirty) > 3;
    if (!settings.writeback_consider_fragment || inUse <= 50 || !isFragmented) return -Infinity;
    const weight =
      inUse <= 57
        ? settings.writeback_rate_fp_term_low * (inUse - 50)
        : inUse <= 64
          ? settings.writeback_rate_fp_term_mid * (inUse - 57)
          : settings.writeback_rate_fp_term_high * (inUse - 64);
    return Math.floor(dirty / usedBuckets) * weight;
  }
}
