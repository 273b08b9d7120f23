// Bringing one extent's copies to where they belong: enough replicas, on working members, in the background target.

import type { Payload } from '../../media/payload.ts';
import { chooseMembers, durabilityOf } from '../alloc/allocator.ts';
import { roomOf } from '../alloc/capacity.ts';
import { pointForMove } from '../alloc/placement.ts';
import { changeCopies, changeOldCopies, liveCopies } from '../extents.ts';
import { changedPointer, MAX_POSITION, startOf, type ExtentKey, type Pointer } from '../format/keys.ts';
import type { Member } from '../member.ts';
import type { Pool } from '../pool.ts';
import { isHome } from './homes.ts';
import { writeCopies } from './write.ts';

export interface Move {
  add: Member[];
  /** Their replicas become cached copies, or go if the member is not working. */
  leave: Member[];
}

export function holdersOf(pool: Pool, { pointers }: ExtentKey): Member[] {
  const holders: Member[] = [];
  for (const { member, isCached } of pointers) if (!isCached) holders.push(pool.member(member));
  return holders;
}

/** Sectors that can still be read, but have fewer replicas than are wanted. It looks at every extent. */
export function shortSectors(pool: Pool): number {
  let sectors = 0;
  pool.trees.extents.visit(0, MAX_POSITION, (key) => {
    const isShort = durabilityOf(holdersOf(pool, key)) < pool.settings.data_replicas;
    if (isShort && liveCopies(pool, key).length > 0) sectors += key.size;
  });
  return sectors;
}

/** Null if nothing is to be done, or nothing can be. A replica is given up only when there are enough without it. */
export function planMove(pool: Pool, key: ExtentKey): Move | null {
  const { data_replicas: replicas, background_target: target } = pool.settings;
  const holders = holdersOf(pool, key);
  const home: Member[] = [];
  const staying: Member[] = [];
  const gone: Member[] = [];
  for (const member of holders)
    (isHome(pool, member) ? home : member.isWorking ? staying : gone).push(member);
  const choose = (isAtHome: boolean, missing: number): Member[] => {
    if (missing <= 0) return [];
    const candidates = pool.working.filter(
      (member) =>
        !holders.includes(member) && roomOf(pool, member) >= key.size && isHome(pool, member) === isAtHome,
    );
    return chooseMembers(pool, candidates, missing, target, pointForMove(pool, key));
  };
  const add = choose(true, replicas - durabilityOf(home));
  for (const member of choose(
    false,
    replicas - durabilityOf(home) - durabilityOf(add) - durabilityOf(staying),
  ))
    add.push(member);
  let kept = durabilityOf(home) + durabilityOf(add);
  const leave: Member[] = [];
  for (const member of gone.length > 0 ? staying.concat(gone) : staying) {
    if (kept >= replicas) leave.push(member);
    else kept += durabilityOf([member]);
  }
  return add.length + leave.length > 0 ? { add, leave } : null;
}

/** The data is needed only if a copy is added. */
export function move(
  pool: Pool,
  key: ExtentKey,
  { add, leave }: Move,
  data: Payload,
  flow: 'rebalance' | 'repair',
): void {
  const keep = (pointer: Pointer): Pointer | null => {
    const member = pool.member(pointer.member);
    if (!leave.includes(member)) return pointer;
    return member.isWorking ? changedPointer(pointer, pointer.skip, true) : null;
  };
  if (add.length === 0) return changeOldCopies(pool, key, keep);
  const placing = { replicas: add, point: pointForMove(pool, key), flow };
  writeCopies(pool, startOf(key), data, placing, (fresh, piece) => changeCopies(pool, fresh, keep, piece));
}

/** Makes up for replicas that a read found bad or gone, from the data that it got. */
export function repair(pool: Pool, position: number, data: Payload): void {
  const key = pool.trees.extents.at(position);
  if (!key || durabilityOf(holdersOf(pool, key)) >= pool.settings.data_replicas) return;
  const plan = planMove(pool, key);
  if (!plan) return;
  move(pool, key, plan, data, 'repair');
  pool.world.emit?.({ type: 'repaired', sectors: key.size, members: plan.add.map(({ index }) => index) });
}
