// A thin volume in the pool: one inode of the extents btree.

import { formatSectors } from '../base/units.ts';
import { wake } from '../base/world.ts';
import { later } from '../media/completion.ts';
import { destroyedRun, overlay, slicePayload, zeroRun, type Patch, type Payload } from '../media/payload.ts';
import { Refusal, Sense } from '../media/refusal.ts';
import type { Request, Volume } from '../media/volume.ts';
import { sumOf } from '../system/figures.ts';
import { chooseMembers, durabilityOf } from './alloc/allocator.ts';
import { touch } from './alloc/buckets.ts';
import { capacityOf, isDegraded, roomOf, treeReplicas } from './alloc/capacity.ts';
import { pointForWrite } from './alloc/placement.ts';
import { repair } from './data/move.ts';
import { readExtent, type Reading } from './data/read.ts';
import { wakeRebalance } from './data/homes.ts';
import { writeCopies, writePiece } from './data/write.ts';
import { changeCopies, changeExtents, liveCopies, trimExtent } from './extents.ts';
import { checksumOf } from './format/checksum.ts';
import { MAX_EXTENT_SECTORS, offsetOf, positionOf, startOf, type ExtentKey } from './format/keys.ts';
import { commit, commitIfFull } from './journal/commit.ts';
import { Point, type Member } from './member.ts';
import type { Pool } from './pool.ts';
import { IDLE_US } from './state.ts';

function isSameRange(now: ExtentKey | undefined, key: ExtentKey): boolean {
  return now?.end === key.end && now.size === key.size;
}

export class PoolVolume implements Volume {
  constructor(
    private readonly pool: Pool,
    private readonly inode: number,
    readonly sizeSectors: number,
  ) {}

  private assemble(
    start: number,
    sectors: number,
    whole: { key: ExtentKey; data: Payload }[],
    into: Payload,
  ): void {
    const patches = whole.map(({ key, data }): Patch => {
      const part = trimExtent(key, start, start + sectors);
      return { sector: startOf(part), data: slicePayload(data, startOf(part) - startOf(key), part.size) };
    });
    for (const run of overlay([zeroRun(sectors)], start, patches)) into.push(run);
  }

  peek(sector: number, sectors: number, into: Payload): void {
    const { pool } = this;
    const start = positionOf(this.inode, sector);
    const dataOf = (key: ExtentKey): Payload => {
      for (const pointer of liveCopies(pool, key)) {
        const data: Payload = [];
        pool.member(pointer.member).device?.peek(pointer.sector, pointer.length, data);
        if (checksumOf(data) === pointer.checksum) return slicePayload(data, pointer.skip, key.size);
      }
      return [destroyedRun(key.size)];
    };
    const whole = pool.trees.extents.list(start, start + sectors).map((key) => ({ key, data: dataOf(key) }));
    this.assemble(start, sectors, whole, into);
  }

  /** Unless the target has a copy already. */
  private promote(key: ExtentKey, data: Payload): void {
    const { pool } = this;
    const { promote_target: target } = pool.settings;
    const [now] = pool.trees.extents.list(startOf(key), key.end, 1);
    const candidates = pool.working.filter((member) => member.isIn(target));
    if (
      candidates.length === 0 ||
      !isSameRange(now, key) ||
      liveCopies(pool, now).some(({ member }) => pool.member(member).isIn(target))
    )
      return;
    const served = ({ index, state }: Member): number =>
      pool.record.members[index].promote / state.superblock.buckets;
    const caches = [
      candidates.find(({ state }) => state.open.has(Point.Promote)) ??
        candidates.sort((a, b) => served(a) - served(b))[0],
    ];
    writeCopies(
      pool,
      startOf(key),
      data,
      { replicas: [], caches, point: Point.Promote, flow: 'promote' },
      (fresh, piece) => changeCopies(pool, fresh, null, piece),
    );
  }

  private read(request: Request, start: number): void {
    const { pool } = this;
    const { counts, members } = pool.record;
    pool.state.journal.clocks.read += request.sectors;
    const keys = pool.trees.extents.list(start, start + request.sectors);
    const whole = pool.inParallel(keys, (key): Reading & { key: ExtentKey } => {
      const reading = readExtent(pool, key);
      if (reading) return { ...reading, key };
      throw new Refusal(
        Sense.UnrecoveredRead,
        `no sound copy is left of the ${formatSectors(key.size)} at sector ${offsetOf(startOf(key))}`,
      );
    });
    this.assemble(start, request.sectors, whole, request.data);
    const isHit = whole.every(({ from }) => pool.member(from.member).isFlash);
    request.route = keys.length === 0 ? 'direct' : isHit ? 'hit' : 'miss';
    counts[keys.length === 0 ? 'holeReads' : isHit ? 'readHits' : 'readMisses']++;
    request.endUs = pool.progress;
    // What follows needs no time from the disk, which can therefore leave the read in its queue.
    if (typeof pool.progress !== 'number') pool.progress = pool.world.clock.nowUs;
    for (const { key, from } of whole) {
      members[from.member].read += key.size;
      if (pool.member(from.member).isIn(pool.settings.promote_target)) touch(pool, from);
    }
    // Making room for one copy can have copygc cut or merge the next extent, which is then left for another read.
    for (const { key, data } of whole) {
      if (isSameRange(pool.trees.extents.at(startOf(key)), key)) repair(pool, startOf(key), data);
      this.promote(key, data);
    }
    commitIfFull(pool);
  }

  /** The reservation: a write that does not fit is refused before any of it is done. Returns by how much it adds to the data. */
  private reserve(start: number, end: number): number {
    const { pool } = this;
    const held = sumOf(
      pool.trees.extents.list(start, end),
      (key) => Math.min(end, key.end) - Math.max(start, startOf(key)),
    );
    const growth = end - start - held;
    const { sectors } = capacityOf(pool);
    if (growth > 0 && pool.state.storedSectors + growth > sectors)
      throw new Refusal(
        Sense.NoSpace,
        `the pool is full, at ${formatSectors(sectors)}; discard some data or add a member`,
      );
    if (
      treeReplicas(pool) <
      (isDegraded(pool) ? 1 : Math.min(pool.settings.data_replicas, pool.settings.metadata_replicas))
    )
      throw new Refusal(
        Sense.NoSpace,
        'the btrees are full of small extents; discard some data, add a member or raise pool.btree_reserve',
      );
    return growth;
  }

  private write(request: Request, start: number): void {
    const { pool } = this;
    const { foreground_target: target, data_replicas } = pool.settings;
    const growth = this.reserve(start, start + request.sectors);
    const point = pointForWrite(pool, start, request.sectors, request.task);
    const [startUs, isWhole] = [pool.timeUs, !isDegraded(pool)];
    const caches = pool.working
      .filter((member) => member.durability === 0 && member.isIn(target))
      .slice(0, 1);
    let isShort = false;
    pool.state.journal.clocks.write += request.sectors;
    while (request.doneSectors < request.sectors) {
      const data = slicePayload(request.data, request.doneSectors, MAX_EXTENT_SECTORS);
      const size = Math.min(MAX_EXTENT_SECTORS, request.sectors - request.doneSectors);
      // An overwrite frees as much as it takes, but only afterwards, so each member has a bucket beyond its capacity.
      const choose = (count: number, mayExceed: boolean): Member[] => {
        const candidates = pool.working.filter(
          (member) => roomOf(pool, member) + (mayExceed ? member.bucketSectors : 0) >= size,
        );
        return chooseMembers(pool, candidates, count, target, point);
      };
      let replicas = choose(data_replicas, false);
      if (isWhole && durabilityOf(replicas) < data_replicas) replicas = choose(data_replicas, true);
      else if (replicas.length === 0 && growth === 0) replicas = choose(1, true);
      if (replicas.length === 0) throw new Refusal(Sense.NoSpace, 'no working member has room');
      isShort ||= durabilityOf(replicas) < data_replicas;
      if (replicas.some((member) => member.isFlash)) request.route = 'writeback';
      pool.progress = startUs;
      request.doneSectors += writePiece(
        pool,
        start + request.doneSectors,
        data,
        { replicas, caches, point, flow: 'user' },
        (key, piece) => changeExtents(pool, startOf(key), key.end, () => [key], piece),
      );
      request.mayHaveChanged = true;
      request.endUs = later(request.endUs, pool.progress);
    }
    if (request.fua) {
      pool.progress = request.endUs;
      commit(pool, 'fua');
      request.endUs = pool.timeUs;
    }
    if (isShort) pool.record.counts.degradedWrites++;
    wakeRebalance(pool, isShort ? 'missing-replica' : 'request');
  }

  private discard(request: Request, start: number): void {
    const { pool } = this;
    const end = start + request.sectors;
    for (const key of pool.trees.extents.list(start, end)) {
      changeExtents(pool, Math.max(start, startOf(key)), Math.min(end, key.end), () => []);
      request.mayHaveChanged = true;
      commitIfFull(pool);
    }
    wakeRebalance(pool, 'request');
  }

  serve(request: Request, nowUs: number): boolean {
    const { pool } = this;
    const { state } = pool;
    const start = positionOf(this.inode, request.sector);
    request.route = 'direct';
    state.lastRequestUs = nowUs;
    wake(state.timers.reclaim, nowUs + IDLE_US);
    if (state.status === 'running')
      pool.run(() => {
        if (request.operation !== 'flush') return this[request.operation](request, start);
        if (state.journal.bytes > 0) commit(pool, 'flush');
        request.endUs = pool.timeUs;
      });
    if (state.status !== 'running')
      throw new Refusal(Sense.NotReady, `the pool has stopped: ${state.failure}`);
    return true;
  }
}
