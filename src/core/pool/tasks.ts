// The pool's background work.

import type { Task } from '../base/world.ts';
import { reclaimStep } from './alloc/reclaim.ts';
import { rebalanceStep } from './data/rebalance.ts';
import { scrubStep } from './data/scrub.ts';
import { commit } from './journal/commit.ts';
import type { Pool } from './pool.ts';
import type { PoolState } from './state.ts';
import { recoveryStep } from './recovery/recovery.ts';

const STEPS: Record<keyof PoolState['timers'], (pool: Pool) => void> = {
  recovery: recoveryStep,
  journal: (pool) => commit(pool, 'delay'),
  reclaim: reclaimStep,
  rebalance: rebalanceStep,
  scrub: scrubStep,
};

export function tasksOf(pool: Pool): Task[] {
  return Object.entries(STEPS).map(([name, step]) => ({
    timer: pool.state.timers[name as keyof typeof STEPS],
    step(): void {
      if (pool.state.status === (name === 'recovery' ? 'recovering' : 'running')) pool.run(() => step(pool));
    },
  }));
}
