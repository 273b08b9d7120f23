// A scrub reads every copy of every extent and btree node, and replaces those that are bad.

import { nodesOf, pointersOf } from '../btree/node.ts';
import { MAX_POSITION, startOf, TREES } from '../format/keys.ts';
import { checkpoint, commitIfFull } from '../journal/commit.ts';
import type { Pool } from '../pool.ts';
import { repair } from './move.ts';
import { readCopy, readExtent } from './read.ts';

const KEYS_IN_A_STEP = 16;

export function startScrub({ state, world }: Pool): void {
  state.scrub ??= { cursor: 0, sectors: 0, badCopies: 0 };
  state.timers.scrub.dueUs = world.clock.nowUs;
}

function scrubNodes(pool: Pool): void {
  const copies = TREES.flatMap((tree) => [...nodesOf(pool.state.trees[tree].root)].flatMap(pointersOf));
  const alive = copies.filter(({ member }) => !pool.member(member).hasFailed);
  if (pool.inParallel(alive, (pointer) => readCopy(pool, pointer)).includes(null)) checkpoint(pool, true);
}

export function scrubStep(pool: Pool): void {
  const { state, record } = pool;
  const { scrub } = state;
  if (!scrub) return;
  const before = record.counts.badCopies;
  for (let keys = 0; keys < KEYS_IN_A_STEP && state.scrub; keys++) {
    const key = pool.trees.extents.list(scrub.cursor, MAX_POSITION, 1).at(0);
    if (key) {
      const reading = readExtent(pool, key, { all: true });
      if (reading) repair(pool, startOf(key), reading.data);
      commitIfFull(pool);
      Object.assign(scrub, { cursor: key.end, sectors: scrub.sectors + key.size });
    } else {
      scrubNodes(pool);
      state.scrub = null;
    }
  }
  scrub.badCopies += record.counts.badCopies - before;
  if (state.scrub) state.timers.scrub.dueUs = pool.timeUs;
  else pool.world.emit?.({ type: 'scrubbed', sectors: scrub.sectors, badCopies: scrub.badCopies });
}
