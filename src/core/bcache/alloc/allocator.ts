// The allocator's cycle: invalidate a batch of victims, write the priority table so that their new
// generations are on disk, then release them to the reserves. If there are too few victims, ask for a GC.

import { assert } from '../../base/errors.ts';
import { SECOND } from '../../base/units.ts';
import { idleTimer, NEVER, wake, type Task, type Timer } from '../../base/world.ts';
import { FRESH_PRIO } from '../../policy/replacement.ts';
import type { SetContext } from '../context.ts';
import { encodePrioSet } from '../format/prio-set.ts';
import type { Journal } from '../journal/journal.ts';
import { Mark } from './buckets.ts';
import { NO_BUCKET, type FreeList } from './free-lists.ts';
import { chooseVictims } from './victims.ts';

/** Linux asks again at once after a GC that did not help. A pause keeps a starved cache cheap to simulate. */
const STARVED_PAUSE_US = SECOND;

export interface AllocatorState {
  timer: Timer;
  phase: 'invalidate' | 'awaiting-gc' | 'writing-priorities';
  /** That of the built-in replacement policy. */
  policyMemory: Record<string, unknown>;
  prioChain: number[];
  prioSeq: number;
}

export function createAllocatorState(): AllocatorState {
  return { timer: idleTimer(), phase: 'invalidate', policyMemory: {}, prioChain: [], prioSeq: 0 };
}

export interface Collector {
  readonly running: boolean;
  request(reason: 'allocator'): void;
}

export class Allocator implements Task {
  readonly timer: Timer;

  constructor(
    readonly state: AllocatorState,
    private readonly set: SetContext,
    private readonly journal: Journal,
    private readonly gc: Collector,
    private readonly willReuse: (victims: Set<number>) => void,
  ) {
    this.timer = state.timer;
  }

  step(): void {
    const { state } = this;
    const { io, world, freeLists } = this.set;
    io.begin(world.clock.nowUs);
    if (state.phase === 'writing-priorities') {
      state.phase = 'invalidate';
      return freeLists.release();
    }
    // During a GC the marks are incomplete, and `resumeAfterGc` follows.
    if (this.gc.running || freeLists.state.incomingDurable) return;

    this.takeVictims();
    if (freeLists.room('incoming') === 0) {
      this.writePriorities();
      state.phase = 'writing-priorities';
      this.timer.dueUs = io.timeUs;
    } else if (state.phase === 'awaiting-gc') {
      state.phase = 'invalidate';
      this.timer.dueUs = io.timeUs + STARVED_PAUSE_US;
    } else {
      state.phase = 'awaiting-gc';
      this.gc.request('allocator');
    }
  }

  /** One whole cycle at once, for recovery. False if there are too few victims. */
  cycleNow(): boolean {
    const { freeLists } = this.set;
    if (freeLists.state.incomingDurable || this.state.phase === 'writing-priorities') return false;
    this.takeVictims();
    if (freeLists.room('incoming') > 0) return false;
    this.writePriorities();
    freeLists.release();
    return true;
  }

  /** A GC has not helped, and it pauses before it asks for another. */
  get isStarved(): boolean {
    const { phase, timer } = this.state;
    const isPausing =
      phase === 'invalidate' && timer.dueUs > this.set.world.clock.nowUs + STARVED_PAUSE_US / 2;
    return isPausing && timer.dueUs < NEVER;
  }

  resumeAfterGc(): void {
    wake(this.timer, this.set.io.timeUs);
  }

  private takeVictims(): void {
    const victims = chooseVictims(this.set, this.state.policyMemory);
    if (this.set.world.policy.onEvict && victims.size > 0) this.willReuse(victims);
    for (const bucket of victims) this.invalidate(bucket, 'incoming');
  }

  private invalidate(bucket: number, list: FreeList): void {
    const { buckets, freeLists, counters, world } = this.set;
    const { gen, prio, liveSectors, dirtySectors } = buckets.state;
    assert(
      buckets.canInvalidate(bucket) && dirtySectors[bucket] === 0,
      'a victim holds nothing that is needed',
    );
    const [fromGen, staleSectors] = [gen[bucket], liveSectors[bucket]];
    buckets.nextGeneration(bucket);
    prio[bucket] = FRESH_PRIO;
    freeLists.add(list, bucket);
    counters.buckets_invalidated++;
    if (gen[bucket] === 0) counters.generation_wraps++;
    world.emit?.({ type: 'bucket-invalidated', bucket, fromGen, toGen: gen[bucket], staleSectors });
  }

  /** At registration. No live key points into an unmarked bucket, so it needs no priority write. */
  fillFirstReserves(): void {
    const { buckets, layout, freeLists } = this.set;
    for (let bucket = layout.firstBucket; bucket < layout.buckets; bucket++) {
      const reserve = freeLists.room('prio') > 0 ? 'prio' : 'btree';
      if (freeLists.room(reserve) === 0) break;
      if (buckets.state.mark[bucket] === Mark.None && buckets.canInvalidate(bucket))
        this.invalidate(bucket, reserve);
    }
    wake(this.timer, this.set.io.timeUs);
  }

  /** Writes the whole table to new buckets, last link first, and returns the chain that it replaces. */
  writePrioChain(): number[] {
    const { state } = this;
    const { buckets, layout, magics, freeLists, io } = this.set;
    const chain: number[] = [];
    state.prioSeq++;
    for (let index = layout.prioBuckets - 1; index >= 0; index--) {
      const bucket = freeLists.take('prio');
      assert(bucket !== NO_BUCKET, 'the prio reserve was checked');
      const link = { index, seq: state.prioSeq, nextBucket: chain.at(0) ?? 0 };
      const bytes = encodePrioSet(buckets.state, link, layout, magics);
      io.waitUntil(io.writeMetadata(bucket * layout.bucketSectors, layout.metaSectors, bytes));
      chain.unshift(bucket);
    }
    const previous = state.prioChain;
    state.prioChain = chain;
    this.journal.state.anchors.firstPrioBucket = chain[0];
    return previous;
  }

  private writePriorities(): void {
    const { buckets, freeLists, io, counters, world, settings, layout } = this.set;
    // The prio reserve is refilled first, so only a registration that found no unmarked bucket leaves it short.
    if (freeLists.count('prio') + freeLists.count('general') < freeLists.capacity.prio) return;
    const previous = this.writePrioChain();
    io.waitUntil(this.journal.write('metadata'));
    for (const bucket of previous) buckets.free(bucket);
    for (const bucket of settings.discard ? freeLists.state.lists.incoming : []) {
      io.device.discard(io.timeUs, bucket * layout.bucketSectors, layout.bucketSectors);
    }
    counters.priority_writes++;
    world.emit?.({
      type: 'priorities-written',
      bucket: this.state.prioChain[0],
      releasedBuckets: freeLists.count('incoming'),
    });
  }
}
