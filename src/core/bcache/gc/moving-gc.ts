// Moving GC. Ordinary GC frees a bucket only when nothing in it is needed, so one dirty sector holds a whole
// bucket. After a GC this copies the live data of the emptiest buckets together. The next GC finds them empty.

import { SECTOR_BYTES } from '../../base/units.ts';
import { idleTimer, wake, type Task, type Timer } from '../../base/world.ts';
import type { Payload } from '../../media/payload.ts';
import { Holder, Mark } from '../alloc/buckets.ts';
import type { Btree } from '../btree/btree.ts';
import { bucketOfTag, genOfTag, keyOfExtent } from '../btree/node.ts';
import { IO_FAILED } from '../cache-io.ts';
import type { SetContext } from '../context.ts';
import { MAX_POSITION, startOf, type BKey } from '../format/bkey.ts';
import { bucketOf } from '../format/layout.ts';
import { MOVING_GC_WRITE_POINT, type CacheData } from '../request/cache-data.ts';

export interface MovingGcState {
  timer: Timer;
  /** The buckets being emptied, with their generations. */
  chosen: Map<number, number>;
  position: number;
}

export function createMovingGcState(): MovingGcState {
  return { timer: idleTimer(), chosen: new Map(), position: 0 };
}

export class MovingGc implements Task {
  readonly timer: Timer;

  constructor(
    readonly state: MovingGcState,
    private readonly set: SetContext,
    private readonly btree: Btree,
    private readonly cacheData: CacheData,
  ) {
    this.timer = state.timer;
  }

  /** Chooses the emptiest buckets whose data fits in the moving reserve. */
  start(): void {
    const { state } = this;
    const { layout, buckets, freeLists, settings, io, world } = this.set;
    if (!settings.copy_gc_enabled || state.chosen.size > 0) return;
    const { sectorsUsed, holder, mark, gen } = buckets.state;
    const isPartlyUsed = (bucket: number): boolean =>
      holder[bucket] === Holder.None &&
      mark[bucket] !== Mark.Metadata &&
      sectorsUsed[bucket] > 0 &&
      sectorsUsed[bucket] < layout.bucketSectors;
    const emptiest = [...gen.keys()].filter(isPartlyUsed).sort((a, b) => sectorsUsed[a] - sectorsUsed[b]);
    let sectors = 0;
    for (const bucket of emptiest.slice(0, 8 * freeLists.unit)) {
      if (sectors + sectorsUsed[bucket] > freeLists.count('moving') * layout.bucketSectors) break;
      sectors += sectorsUsed[bucket];
      state.chosen.set(bucket, gen[bucket]);
    }
    if (state.chosen.size === 0) return;
    state.position = 0;
    wake(this.timer, io.timeUs);
    world.emit?.({ type: 'moving-gc-started', buckets: state.chosen.size, sectors });
  }

  private nextKey(): BKey | null {
    const { state, btree } = this;
    let found: BKey | null = null;
    btree.visit(state.position, MAX_POSITION, (start, end, shift, tag) => {
      if (!btree.nodes.isLive(tag) || state.chosen.get(bucketOfTag(tag)) !== genOfTag(tag)) return false;
      found = keyOfExtent(start, end, shift, tag);
      return true;
    });
    return found;
  }

  /** Moves one key, or as much of it as one open bucket takes. */
  step(): void {
    const { state, btree, cacheData } = this;
    const { io, world, layout, counters } = this.set;
    io.begin(world.clock.nowUs);
    const old = this.nextKey();
    if (!old || !btree.makeRoom(startOf(old), old.end)) return state.chosen.clear();
    const data: Payload = [];
    const readUs = cacheData.read(old.cacheSector, old.sectors, data);
    io.waitUntil(readUs);
    const incoming = {
      data,
      position: startOf(old),
      kind: old.kind,
      writePoint: MOVING_GC_WRITE_POINT,
      isFlashOnly: false,
    };
    const key = readUs === IO_FAILED ? null : cacheData.append(incoming, startOf(old), old.end);
    if (!key || cacheData.appendedUs === IO_FAILED) return state.chosen.clear();
    btree.replace(key, old);
    counters.moved += key.sectors * SECTOR_BYTES;
    world.emit?.({
      type: 'data-moved',
      fromBucket: bucketOf(layout, old.cacheSector),
      bucket: bucketOf(layout, key.cacheSector),
      sectors: key.sectors,
    });
    state.position = key.end;
    this.timer.dueUs = cacheData.appendedUs;
  }
}
