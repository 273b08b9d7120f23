// The rebalancer. It sweeps the backpointers of each member whose replicas do not belong there: one that is outside
// the background target, is being evacuated, or has failed. A last sweep, over the extents, adds missing replicas.
// New writes are moved at the pace of a controller while the host is busy. All else goes as fast as it can.

import { clamp, MIB, SECOND, SECTOR_BYTES } from '../../base/units.ts';
import { NEVER } from '../../base/world.ts';
import { latestOf, type Completion } from '../../media/completion.ts';
import { durabilityOf } from '../alloc/allocator.ts';
import { settle } from '../alloc/buckets.ts';
import {
  MAX_EXTENT_SECTORS,
  MAX_POSITION,
  offsetOf,
  positionOf,
  startOf,
  type ExtentKey,
} from '../format/keys.ts';
import { commitIfFull } from '../journal/commit.ts';
import type { Member } from '../member.ts';
import { charge, PACE_TICK_US, resetPace, steer } from '../pace.ts';
import type { Pool } from '../pool.ts';
import { IDLE_US, type Sweep } from '../state.ts';
import { MOST_MEMBERS } from '../settings.ts';
import { isHome, isStaging, scheduleSweeps, stagedSectors } from './homes.ts';
import { holdersOf, move, planMove, shortSectors } from './move.ts';
import { readExtent } from './read.ts';

const KEYS_IN_A_STEP = 256;
const SECTORS_IN_A_STEP = MIB / SECTOR_BYTES;
const LONGEST_DELAY_US = 600 * SECOND;

/** Returns the sectors that it read. */
function visit(pool: Pool, sweep: Sweep, key: ExtentKey): number {
  const holders = holdersOf(pool, key);
  const isShort = durabilityOf(holders) < pool.settings.data_replicas;
  if (!isShort && holders.every((member) => isHome(pool, member))) return 0;
  const plan = planMove(pool, key);
  const reading = plan?.add.length ? readExtent(pool, key) : { data: [], hadBadCopy: false };
  if (!plan || !reading) return (sweep.stuck++, 0);
  sweep.moved++;
  // The plan may count on the copy that has just turned out bad, so the next pass makes another.
  if (!reading.hadBadCopy) move(pool, key, plan, reading.data, isShort ? 'repair' : 'rebalance');
  commitIfFull(pool);
  return plan.add.length > 0 ? key.size : 0;
}

/** Returns false at the end of the pass. */
function advance(pool: Pool, sweep: Sweep, member: Member | undefined, isPaced: boolean): boolean {
  const { rebalancePace: pace } = pool.state;
  const most = isPaced ? clamp(pace.credit, MAX_EXTENT_SECTORS, SECTORS_IN_A_STEP) : SECTORS_IN_A_STEP;
  const [start, end] = member
    ? [positionOf(member.index, 0), positionOf(member.index + 1, 0)]
    : [0, MAX_POSITION];
  const startUs = pool.timeUs;
  const ends: Completion[] = [startUs];
  let [sectors, isOver] = [0, false];
  if (sweep.cursor === null) Object.assign(sweep, { moved: 0, stuck: 0, skipped: 0 });
  for (let keys = 0; keys < KEYS_IN_A_STEP && sectors < most; keys++) {
    const from = sweep.cursor ?? start;
    const backpointer = member && pool.trees.backpointers.first(from, end);
    const key = member
      ? backpointer && pool.trees.extents.at(backpointer.owner - 1)
      : pool.trees.extents.first(from, end);
    if ((isOver = !key) || !key) break;
    sweep.cursor = (backpointer ?? key).end;
    // What is still being filled is left until the pool is idle: it may yet be overwritten.
    if (
      backpointer &&
      !pool.isIdle &&
      member.isOpen(member.bucketOf({ sector: offsetOf(startOf(backpointer)) }))
    )
      sweep.skipped++;
    else sectors += visit(pool, sweep, key);
    ends.push(pool.progress);
    pool.progress = startUs;
  }
  pool.progress = latestOf(ends);
  if (isPaced) charge(pace, sectors);
  if (sectors > 0) pool.world.emit?.({ type: 'rebalanced', from: member?.index ?? null, sectors });
  return !isOver;
}

/** Once, when a pass over the extents first finds that it can do no more. */
function tellOfShortage(pool: Pool): void {
  const sectors = pool.world.emit ? shortSectors(pool) : 0;
  if (sectors > 0) pool.world.emit?.({ type: 'replicas-missing', sectors });
}

function hasCredit(pool: Pool): boolean {
  const { level, target } = stagedSectors(pool);
  return steer(pool.state.rebalancePace, level - target, pool.world.clock.nowUs);
}

export function rebalanceStep(pool: Pool): void {
  const { sweeps } = pool.state;
  const index = sweeps.reduce((first, { dueUs }, i) => (dueUs < sweeps[first].dueUs ? i : first), 0);
  const [sweep, member] = [sweeps[index], pool.members.find((each) => each.index === index)];
  const applies = member ? !isHome(pool, member) : index === MOST_MEMBERS;
  const isPaced = member !== undefined && !pool.isIdle && isStaging(pool, member);
  if (pool.isIdle) resetPace(pool.state.rebalancePace);
  if (isPaced && !hasCredit(pool)) sweep.dueUs = pool.timeUs + PACE_TICK_US;
  else if (applies && pool.inBatch(() => advance(pool, sweep, member, isPaced))) sweep.dueUs = pool.timeUs;
  else {
    if (!member && sweep.stuck > 0 && sweep.moved === 0 && sweep.delayUs === IDLE_US) tellOfShortage(pool);
    // A pass that found no room is tried again after a request, and less and less often.
    sweep.delayUs =
      sweep.stuck > 0 && sweep.moved === 0 ? Math.min(LONGEST_DELAY_US, 2 * sweep.delayUs) : IDLE_US;
    sweep.dueUs =
      applies && sweep.moved + sweep.skipped > 0
        ? pool.timeUs + sweep.delayUs / ((sweep.moved > 0 || isPaced) && sweep.stuck === 0 ? 10 : 1)
        : NEVER;
    sweep.cursor = null;
  }
  settle(pool);
  scheduleSweeps(pool);
}
