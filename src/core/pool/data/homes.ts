// Where replicas belong, and waking the rebalancer for those that are elsewhere.

import { NEVER } from '../../base/world.ts';
import { sumOf } from '../../system/figures.ts';
import { usableOf } from '../alloc/capacity.ts';
import type { Member } from '../member.ts';
import { PACE_TICK_US } from '../pace.ts';
import type { Pool } from '../pool.ts';
import { IDLE_US, type Sweep } from '../state.ts';
import { MOST_MEMBERS } from '../settings.ts';

/** Data that waits may yet be overwritten, and then need not be moved. The rest of the room is for bursts and cached copies. */
const STAGED_SHARE = 0.25;

export function isHome(pool: Pool, member: Member): boolean {
  const { background_target: target, rebalance } = pool.settings;
  if (!member.isWorking || member.durability === 0) return false;
  return (
    !rebalance ||
    member.isIn(target) ||
    !pool.working.some((each) => each.durability > 0 && each.isIn(target))
  );
}

/** Whether the rebalancer may take its time over this member's replicas: they are new writes, and safe where they are. */
export function isStaging(pool: Pool, member: Member): boolean {
  const { isWorking, durability } = member;
  return (
    pool.format.isPaced &&
    isWorking &&
    durability > 0 &&
    member.isIn(pool.settings.foreground_target) &&
    !isHome(pool, member)
  );
}

/** The sectors of replicas on those members, and how many the rebalancer aims to leave there. */
export function stagedSectors(pool: Pool): { level: number; target: number } {
  const staging = pool.members.filter((member) => isStaging(pool, member));
  return {
    level: sumOf(staging, ({ state }) => state.sectors.user),
    target: sumOf(staging, (member) => Math.floor(STAGED_SHARE * usableOf(pool, member))),
  };
}

export function scheduleSweeps({ state }: Pool): void {
  let firstUs = NEVER;
  for (const { dueUs } of state.sweeps) firstUs = Math.min(firstUs, dueUs);
  state.timers.rebalance.dueUs = firstUs;
}

/** After a request, sweeps start in their own time. When the members or the settings have changed, all start now. */
export function wakeRebalance(pool: Pool, why: 'request' | 'missing-replica' | 'change'): void {
  const { sweeps } = pool.state;
  const { nowUs } = pool.world.clock;
  const extents = sweeps[MOST_MEMBERS];
  const due: Sweep[] = [];
  for (const member of pool.members) {
    const sweep = sweeps[member.index];
    if (member.state.sectors.user === 0 || isHome(pool, member)) continue;
    // Its controller decides when the work starts.
    if (sweep.dueUs === NEVER && sweep.stuck === 0 && isStaging(pool, member))
      sweep.dueUs = nowUs + PACE_TICK_US;
    due.push(sweep);
  }
  if (why !== 'request' || extents.stuck > 0) due.push(extents);
  if (why === 'missing-replica') extents.skipped++;
  for (const sweep of due) {
    if (why === 'change') Object.assign(sweep, { dueUs: nowUs, cursor: null, delayUs: IDLE_US });
    else if (sweep.dueUs === NEVER) sweep.dueUs = nowUs + sweep.delayUs;
  }
  if (due.length > 0) scheduleSweeps(pool);
}
