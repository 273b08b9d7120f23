// Bringing one extent's copies to where they belong: enough replicas, on working members, in the background target.

import type { Payload } from '../../media/payload.ts';
import { chooseMembers, durabilityOf } from '../alloc/allocator.ts';
import { roomOf } from '../alloc/capacity.ts';
import { pointForMove } from '../alloc/placement.ts';
import { changeCopies } from '../extents.ts';
import { startOf, type ExtentKey } from '../format/keys.ts';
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
  return pointers.flatMap(({ member, isCached }) => (isCached ? [] : pool.member(member)));
}

/** Null if nothing is to be done, or nothing can be. A replica is given up only when there are enough without it. */
export function planMove(pool: Pool, key: ExtentKey): Move | null {
  const { data_replicas: replicas, background_target: target } = pool.settings;
  const holders = holdersOf(pool, key);
  const [home, away] = [true, false].map((side) => holders.filter((member) => isHome(pool, member) === side));
  const choose = (fits: (member: Member) => boolean, held: Member[]): Member[] => {
    const candidates = pool.working.filter(
      (member) => fits(member) && !holders.includes(member) && roomOf(pool, member) >= key.size,
    );
    return chooseMembers(pool, candidates, replicas - durabilityOf(held), target, pointForMove(pool, key));
  };
  const staying = away.filter((member) => member.isWorking);
  const add = choose((member) => isHome(pool, member), home);
  add.push(...choose((member) => !isHome(pool, member), [...home, ...add, ...staying]));
  const kept = [...home, ...add];
  const leave = [...staying, ...away.filter((member) => !member.isWorking)].filter(
    (member) => durabilityOf(kept) >= replicas || (kept.push(member), false),
  );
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
  const index = (fresh: ExtentKey): void =>
    changeCopies(pool, fresh, (pointer) => {
      const member = pool.member(pointer.member);
      return !leave.includes(member) ? pointer : member.isWorking ? { ...pointer, isCached: true } : [];
    });
  if (add.length === 0) index({ ...key, pointers: [] });
  else writeCopies(pool, startOf(key), data, { replicas: add, point: pointForMove(pool, key), flow }, index);
}

/** Makes up for replicas that a read found bad or gone, from the data that it got. */
export function repair(pool: Pool, position: number, data: Payload): void {
  const key = pool.trees.extents.at(position);
  if (!key || durabilityOf(holdersOf(pool, key)) >= pool.settings.data_replicas) return;
  const plan = planMove(pool, key);
  if (plan) move(pool, key, plan, data, 'repair');
  if (plan)
    pool.world.emit?.({ type: 'repaired', sectors: key.size, members: plan.add.map(({ index }) => index) });
}
