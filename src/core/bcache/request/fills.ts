// Read-miss fills. A miss first puts a check key over the hole. When the disk has answered, the data goes
// into the cache as a replace of that key. If a write came in between, the check key is gone, the replace
// collides, and the old data is never indexed.

import { randomWord } from '../../base/random.ts';
import { idleTimer, NEVER, type Task, type Timer } from '../../base/world.ts';
import { timeOf, type Completion } from '../../media/completion.ts';
import type { Payload } from '../../media/payload.ts';
import type { Btree } from '../btree/btree.ts';
import { IO_FAILED } from '../cache-io.ts';
import type { SetContext } from '../context.ts';
import { inodeOf, KeyKind, startOf, type BKey } from '../format/bkey.ts';
import type { CacheData } from './cache-data.ts';

export const MAX_FILL_SECTORS = 2048;

interface Fill {
  checkKey: BKey;
  data: Payload;
  task: number;
}

export interface FillsState {
  timer: Timer;
  /** One for each read in flight at most, earliest first. */
  pending: (Fill & { dueUs: number })[];
  /** Those whose read still waits in the disk's queue. */
  queued: (Fill & { done: Completion })[];
}

export function createFillsState(): FillsState {
  return { timer: idleTimer(), pending: [], queued: [] };
}

export class Fills implements Task {
  readonly timer: Timer;

  constructor(
    private readonly state: FillsState,
    private readonly set: SetContext,
    private readonly btree: Btree,
    private readonly cacheData: CacheData,
    private readonly onCollision: (inode: number) => void,
  ) {
    this.timer = state.timer;
  }

  /** Arranges for `data`, which the disk delivers at `done`, to be cached from position `start`. */
  expect({
    start,
    sectors,
    data,
    done,
    task,
  }: {
    start: number;
    sectors: number;
    data: Payload;
    done: Completion;
    task: number;
  }): void {
    const end = start + sectors;
    const { layout, world } = this.set;
    const isAligned = start % layout.blockSectors === 0 && end % layout.blockSectors === 0;
    if (!isAligned || !this.btree.makeRoom(start, end)) return;
    const checkKey: BKey = {
      end,
      sectors,
      kind: KeyKind.Check,
      cacheSector: randomWord(world.random),
      gen: randomWord(world.random) & 0xff,
    };
    this.btree.insert(checkKey, 0);
    this.state.queued.push({ checkKey, data, task, done });
    this.noteCompletions();
  }

  noteCompletions(): void {
    const { pending, queued } = this.state;
    for (let i = 0; i < queued.length; i++) {
      const { checkKey, data, task, done } = queued[i];
      const dueUs = timeOf(done);
      if (dueUs === NEVER) continue;
      queued.splice(i--, 1);
      pending.splice(pending.findLastIndex((fill) => fill.dueUs <= dueUs) + 1, 0, {
        dueUs,
        checkKey,
        data,
        task,
      });
      this.timer.dueUs = pending[0].dueUs;
    }
  }

  step(): void {
    const { pending } = this.state;
    const { io, world } = this.set;
    const { checkKey, data, task } = pending[0];
    pending.shift();
    if (pending.length > 0) this.timer.dueUs = pending[0].dueUs;
    io.begin(world.clock.nowUs);

    const incoming = {
      data,
      position: startOf(checkKey),
      kind: KeyKind.Clean,
      writePoint: task,
      isFlashOnly: false,
    };
    let collided = false;
    // A fill never waits: without a free bucket it gives up the rest.
    for (let start = startOf(checkKey); start < checkKey.end && this.btree.makeRoom(start, checkKey.end);) {
      const key = this.cacheData.append(incoming, start, checkKey.end);
      if (!key || this.cacheData.appendedUs === IO_FAILED) break;
      if (this.btree.replace(key, checkKey) === 0) collided = true;
      start = key.end;
    }
    if (!collided) return;
    this.onCollision(inodeOf(checkKey.end));
    world.emit?.({ type: 'fill-collided', sectors: checkKey.sectors });
  }
}
