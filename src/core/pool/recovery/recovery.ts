// Recovery after a power cut, one pass in each step, and fsck of a running pool.

import { InputError } from '../../base/errors.ts';
import { plural } from '../../base/units.ts';
import { addSectors, bucketOfKey, settle } from '../alloc/buckets.ts';
import { wakeRebalance } from '../data/homes.ts';
import { POOL_PASSES, type PoolPass } from '../events.ts';
import { inodeOf } from '../format/keys.ts';
import { checkpoint } from '../journal/commit.ts';
import { PoolFailure, type Pool } from '../pool.ts';
import { checkAllocation, indexMembers } from './check-allocation.ts';
import { readBtrees, readJournal, readSuperblocks, replayJournal } from './passes.ts';

/** Rebuilds the allocation information from the extents, and returns what was wrong. A checkpoint must follow. */
function rebuild(pool: Pool): string[] {
  const corrections = checkAllocation(pool);
  for (const { tree, key } of corrections) pool.put(tree, key);
  indexMembers(pool);
  // Buckets that were open, and hold nothing.
  for (const key of pool.trees.alloc
    .list()
    .filter(({ type, dirty }) => dirty === 0 && (type === 'user' || type === 'btree'))) {
    const { index, bucketSectors } = pool.member(inodeOf(key.end));
    addSectors(pool, { member: index, sector: bucketOfKey(key) * bucketSectors, isCached: false }, 0);
  }
  settle(pool);
  return corrections.map(({ fault }) => fault);
}

export function repairAllocation(pool: Pool): string[] {
  if (checkAllocation(pool).length === 0) return [];
  const faults = rebuild(pool);
  checkpoint(pool, true);
  return faults;
}

const PASSES: Record<PoolPass, (pool: Pool) => string> = {
  'read-superblocks': readSuperblocks,
  'read-journal': (pool) => readJournal(pool),
  'read-btrees': readBtrees,
  'replay-journal': replayJournal,
  'check-allocation': (pool) => {
    const faults = rebuild(pool);
    return faults.length === 0
      ? 'The buckets’ counts, the free space, the LRU and the backpointers agree with the extents.'
      : `${plural(faults.length, 'key')} disagreed with the extents, and ${faults.length === 1 ? 'was' : 'were'} rebuilt.`;
  },
  resume: (pool) => {
    // The newest entry may have reached only some of its members, and this one reaches all.
    checkpoint(pool, true);
    pool.state.status = 'running';
    wakeRebalance(pool, 'change');
    return 'A checkpoint has emptied the journal, and the pool takes requests.';
  },
};

export function recoveryStep(pool: Pool): void {
  const { recovery, timers } = pool.state;
  const phase = POOL_PASSES[recovery.found.length];
  let found: string;
  try {
    found = PASSES[phase](pool);
  } catch (error) {
    throw error instanceof InputError ? new PoolFailure(error.message) : error;
  }
  recovery.found.push(found);
  pool.world.emit?.({ type: 'recovery-step', phase, found });
  if (recovery.found.length < POOL_PASSES.length) timers.recovery.dueUs = pool.timeUs;
}
