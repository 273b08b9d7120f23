// How fast to write back: a PI controller steers the dirty data towards writeback_percent of the cache.
// It hurries when dirty data is spread thinly over many buckets, and lifts the limit when the device is idle.

import { clamp, MS, SECOND } from '../../base/units.ts';
import { idleTimer, NEVER, wake, type Task, type Timer } from '../../base/world.ts';
import type { SetContext } from '../context.ts';
import type { DeviceSettings } from '../settings.ts';

const MAX_RATE = 1e9;
export const IDLE_RATE = 0x7fffffff;
const IDLE_TICKS = 6;
const SHARES = 16384;
const ARM_GC_PERCENT = 50;

export interface RateState {
  timer: Timer;
  /** Sectors a second. */
  rate: number;
  proportional: number;
  /** 0 while it does not apply. */
  fragmentation: number;
  integral: number;
  /** When the limiter allows the next batch. */
  nextBatchUs: number;
}

/** One for the whole set. */
export interface IdleState {
  /** Ticks of all controllers since the last request. */
  ticks: number;
  /** gc_after_writeback has seen the cache half full. */
  isGcArmed: boolean;
}

export interface RateProbes {
  readonly deviceSectors: number;
  readonly shared: IdleState;
  dirtySectors(): number;
  isGcRunning(): boolean;
  attachedDevices(): number;
  attachedSectors(): number;
  /** The data of flash-only volumes, which is never written back. */
  flashSectors(): number;
}

export function createRateState(): RateState {
  return {
    timer: idleTimer(),
    rate: 1024,
    fragmentation: 0,
    proportional: 0,
    integral: 0,
    nextBatchUs: 0,
  };
}

export class RateController implements Task {
  readonly timer: Timer;

  constructor(
    readonly state: RateState,
    private readonly set: SetContext,
    private readonly settings: DeviceSettings,
    private readonly probes: RateProbes,
  ) {
    this.timer = state.timer;
  }

  /** Ticks only while there is dirty data, so that a long idle time costs nothing. */
  start(nowUs: number): void {
    if (this.timer.dueUs !== NEVER) return;
    const periodUs = this.settings.writeback_rate_update_seconds * SECOND;
    wake(this.timer, (Math.floor(nowUs / periodUs) + 1) * periodUs);
  }

  leaveIdleMode(): void {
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
    const { state, settings, probes } = this;
    const { world, buckets, settings: shared } = this.set;
    const dirty = probes.dirtySectors();
    if (dirty === 0 || !settings.writeback_running) return;
    if (shared.gc_after_writeback && buckets.inUsePercent >= ARM_GC_PERCENT) probes.shared.isGcArmed = true;
    const devices = probes.attachedDevices();
    const isIdle =
      shared.idle_max_writeback_rate &&
      !probes.isGcRunning() &&
      ++probes.shared.ticks >= IDLE_TICKS * devices * devices;
    if (settings.writeback_percent > 0)
      state.rate = isIdle ? IDLE_RATE : this.steer(dirty, world.clock.nowUs);
    this.start(world.clock.nowUs);
  }

  /** The dirty sectors to steer for: this device's part, by size, of writeback_percent of the cache. */
  get target(): number {
    const { settings, probes } = this;
    const { layout } = this.set;
    const usable = layout.buckets * layout.bucketSectors - probes.flashSectors();
    const share = Math.max(
      1,
      Math.floor((probes.deviceSectors * SHARES) / Math.max(probes.deviceSectors, probes.attachedSectors())),
    );
    return Math.floor((Math.floor((usable * settings.writeback_percent) / 100) * share) / SHARES);
  }

  get integralTerm(): number {
    return Math.trunc(this.state.integral / this.settings.writeback_rate_i_term_inverse);
  }

  private steer(dirty: number, nowUs: number): number {
    const { state, settings } = this;
    const error = dirty - this.target;
    state.proportional = Math.trunc(error / settings.writeback_rate_p_term_inverse);
    state.fragmentation = this.fragmentationTerm(dirty);
    const isKeepingUp = nowUs < state.nextBatchUs + MS;
    if (error < 0 ? state.integral > 0 : isKeepingUp)
      state.integral += error * settings.writeback_rate_update_seconds;
    return clamp(this.leadingTerm + this.integralTerm, settings.writeback_rate_minimum, MAX_RATE);
  }

  /** The fragmentation term takes the proportional one's place when it is larger. */
  get leadingTerm(): number {
    const { proportional, fragmentation } = this.state;
    return fragmentation > 0 ? Math.max(proportional, fragmentation) : proportional;
  }

  private fragmentationTerm(dirty: number): number {
    const { settings } = this;
    const { layout, buckets } = this.set;
    const inUse = buckets.inUsePercent;
    const usedBuckets = layout.buckets - buckets.state.available;
    const isFragmented = Math.floor((usedBuckets * layout.bucketSectors) / dirty) > 3;
    if (!settings.writeback_consider_fragment || inUse <= 50 || !isFragmented) return 0;
    const weight =
      inUse <= 57
        ? settings.writeback_rate_fp_term_low * (inUse - 50)
        : inUse <= 64
          ? settings.writeback_rate_fp_term_mid * (inUse - 57)
          : settings.writeback_rate_fp_term_high * (inUse - 64);
    return Math.floor(dirty / usedBuckets) * weight;
  }
}
