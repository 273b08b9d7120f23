// Where replicas belong, and waking the rebalancer for those that are elsewhere.

import { NEVER } from '../../base/world.ts';
import type { Member } from '../member.ts';
import { IDLE_US, type Pool } from '../pool.ts';
import { MOST_MEMBERS } from '../settings.ts';

export function isHome(pool: Pool, member: Member): boolean {
  const { background_target: target, rebalance } = pool.settings;
  const hasTarget =
    rebalance && pool.members.some((each) => each.isWorking && each.durability > 0 && each.isIn(target));
  return member.isWorking && member.durability > 0 && (!hasTarget || member.isIn(target));
}

export function scheduleSweeps({ state }: Pool): void {
  state.timers.rebalance.dueUs = Math.min(...state.sweeps.map(({ dueUs }) => dueUs));
}

/** After a request, sweeps start in their own time. When the members or the settings have changed, all start now. */
export function wakeRebalance(pool: Pool, why: 'request' | 'missing-replica' | 'change'): void {
  const { sweeps } = pool.state;
  const { nowUs } = pool.world.clock;
  const extents = sweeps[MOST_MEMBERS];
  const due = pool.members.flatMap((member) =>
    member.state.sectors.user > 0 && !isHome(pool, member) ? sweeps[member.index] : [],
  );
  if (why !== 'request' || extents.stuck > 0) due.push(extents);
  if (why === 'missing-replica') extents.skipped++;
  for (const sweep of due) {
    if (why === 'change') Object.assign(sweep, { dueUs: nowUs, cursor: null, delayUs: IDLE_US });
    else if (sweep.dueUs === NEVER) sweep.dueUs = nowUs + sweep.delayUs;
  }
  if (due.length > 0) scheduleSweeps(pool);
}
