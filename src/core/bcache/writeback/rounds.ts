// What writeback does once its queue is empty: it evicts what the policy has asked it to, rests, or holds the next round.
//
// A user's policy may take nothing. It is then asked again as soon as one bucket more or less is dirty, and
// otherwise after a second, or less often while the host is idle.

import { MS, SECOND } from '../../base/units.ts';
import { FULL_PERCENT } from '../alloc/buckets.ts';
import type { CacheSet } from '../cache-set.ts';
import type { CachedDeviceState } from '../device/device-state.ts';
import type { DeviceHooks } from '../policy/device-hooks.ts';
import type { DiskMap } from '../policy/disk-map.ts';
import { heldPercentOf } from '../policy/facts.ts';
import { chooseDirty } from './choose-dirty.ts';
import { dropClean } from './evict.ts';
import type { RateController } from './rate.ts';
import type { Stripes } from './stripes.ts';
import type { Survey } from './survey.ts';
import type { Wishes, WritebackState } from './writeback-state.ts';

const ASK_AGAIN_US = SECOND;
/** While the host is idle, a rest is this share of the time since its last request. */
const IDLE_REST_SHARE = 1 / 8;
/** Time passes even between rounds that only evict, or that ask for no wait at all. */
const LEAST_REST_US = MS;

export interface RoundParts {
  cache: CacheSet;
  map: DiskMap;
  survey: Survey;
  hooks: DeviceHooks;
  stripes: Stripes;
  rate: RateController;
  device: Pick<CachedDeviceState, 'index' | 'inode' | 'status' | 'settings'>;
  becameClean(): void;
}

export class Rounds {
  constructor(
    private readonly state: WritebackState,
    private readonly parts: RoundParts,
  ) {}

  private get nowUs(): number {
    return this.parts.cache.context.world.clock.nowUs;
  }

  /** A request waits for a bucket that only writeback can free, or the device waits to be detached. */
  private get isAwaited(): boolean {
    const { cache, device } = this.parts;
    return (
      device.status === 'detaching' ||
      (cache.state.cacheData.busyUntilUs === Infinity && cache.allocator.isStarved)
    );
  }

  step(): void {
    const { wishes, scannedAll } = this.state;
    if (wishes && wishes.evicting.length > 0) this.evict(wishes);
    else if (scannedAll) this.wait();
    else this.play();
  }

  private evict(wishes: Wishes): void {
    const { cache, hooks, device } = this.parts;
    const dropped = dropClean(cache, wishes.evicting.splice(0));
    const sectors = dropped.reduce((sum, { start, end }) => sum + end - start, 0);
    if (sectors > 0) cache.context.world.emit?.({ type: 'evicted', volume: device.index, sectors });
    for (const piece of dropped) hooks.evicted(piece);
    if (sectors > 0 || this.state.scannedAll)
      this.state.timer.dueUs = cache.context.io.timeUs + LEAST_REST_US;
    else this.rest(wishes);
  }

  private wait(): void {
    const { state, nowUs } = this;
    const { wishes } = state;
    const { device, rate } = this.parts;
    const waitUs = wishes?.waitUs ?? device.settings.writeback_delay * SECOND;
    state.scannedAll = false;
    state.timer.dueUs = rate.state.nextBatchUs = nowUs + (device.status === 'detaching' ? 0 : waitUs);
    if (wishes && wishes.waitUs !== null) wishes.rest = { sinceUs: nowUs, dirtyBuckets: null };
  }

  private rest(wishes: Wishes): void {
    const { nowUs } = this;
    const { state, context } = this.parts.cache;
    const idleUs = nowUs - (state.usage?.lastRequestUs ?? 0);
    wishes.rest = { sinceUs: nowUs, dirtyBuckets: context.buckets.dirtyBuckets };
    this.state.timer.dueUs = nowUs + Math.max(ASK_AGAIN_US, idleUs * IDLE_REST_SHARE);
  }

  wakeIfNeeded({ sinceUs, dirtyBuckets }: NonNullable<Wishes['rest']>): void {
    const { timer } = this.state;
    const { state, context } = this.parts.cache;
    const hasChanged = dirtyBuckets !== null && dirtyBuckets !== context.buckets.dirtyBuckets;
    if (hasChanged || this.isAwaited) timer.dueUs = Math.min(timer.dueUs, this.nowUs);
    else if (dirtyBuckets !== null && (state.usage?.lastRequestUs ?? 0) > sinceUs)
      timer.dueUs = Math.min(timer.dueUs, this.nowUs + ASK_AGAIN_US);
  }

  private play(): void {
    const { state, nowUs } = this;
    const { cache, map, survey, stripes, device } = this.parts;
    // The allocator need not sit out its pause, now that there is something for a GC to find.
    if (state.wishes?.isAwaited && cache.allocator.isStarved) cache.allocator.timer.dueUs = nowUs;
    const dirtySectors = cache.btree.dirtySectors(device.inode);
    const { writeback_delay: delaySeconds, partial_stripes_expensive: hasStripes } = device.settings;
    const hasOwn = cache.context.world.policy.writeback !== undefined;
    const isUrgent = this.isAwaited || (hasOwn && heldPercentOf(cache) > FULL_PERCENT);
    const situation = { scanFrom: state.scanFrom, dirtySectors, delaySeconds, isUrgent };
    const { round, movesSweep } = chooseDirty(cache, map, survey, situation, () =>
      hasStripes ? stripes.complete() : [],
    );
    const { keys, evicting, waitSeconds } = round;
    if (movesSweep) state.scanFrom = keys.at(-1)?.end ?? map.positionOf(round.cursor);
    state.queue = keys.toReversed();
    if (state.wishes) state.wishes = undefined;
    const isOwn = hasOwn && dirtySectors > 0;
    if (!isOwn && keys.length === 0) return this.parts.becameClean();
    state.scannedAll = waitSeconds !== null;
    state.timer.dueUs = nowUs;
    if (!isOwn) return;
    const isLinuxWait = waitSeconds === null || (waitSeconds === delaySeconds && keys.length > 0);
    const waitUs = isLinuxWait ? null : Math.max(LEAST_REST_US, waitSeconds * SECOND);
    state.wishes = {
      isHurried: !round.isPaced,
      isAwaited: round.isUrgent && !round.isPaced,
      evicting,
      waitUs,
      rest: null,
    };
    if (keys.length + evicting.length === 0 && waitSeconds === null) this.rest(state.wishes);
  }
}
