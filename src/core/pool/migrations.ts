// Bringing the state of a stored pool up to today's shape.

import { createNode, keyOfNode, listOf, type Node } from './btree/node.ts';
import { TREES, type Key } from './format/keys.ts';
import { createPace } from './pace.ts';
import type { PoolStackState } from './stack.ts';

/** Version 1 had a field for every system, and what it called the time of a split was the wait for the next checkpoint. */
function fromVersion1({ pool }: { pool: PoolStackState }): PoolStackState {
  const { times } = pool.record;
  Object.assign(times, { splitWait: times.split, split: { count: 0, sumUs: 0, maxUs: 0 } });
  return pool;
}

interface OldNode extends Pick<Node, 'end' | 'level' | 'copies' | 'isDirty'> {
  keys: Key[];
  children: OldNode[];
  isNewHalf?: boolean;
}

function packed(
  tree: number,
  { end, level, keys, copies, isDirty, isNewHalf = false, ...old }: OldNode,
): Node {
  const children = old.children.map((child) => packed(tree, child));
  const list = listOf(tree, level === 0 ? keys : children.map(keyOfNode));
  return { ...createNode(end, level, list, children), copies, isDirty, isNewHalf };
}

/** Up to version 2 all members had the first format, each key was an object, and nothing was paced. */
function fromVersion2(state: PoolStackState): PoolStackState {
  const { pool } = state;
  Object.assign(pool, { format: 1, rebalancePace: createPace() });
  TREES.forEach(
    (name, i) => (pool.trees[name].root = packed(i, pool.trees[name].root as unknown as OldNode)),
  );
  for (const member of pool.members)
    if (member) Object.assign(member, { full: new Set(member.full), copygcPace: createPace() });
  return state;
}

export const POOL_MIGRATIONS = [fromVersion1, fromVersion2];
