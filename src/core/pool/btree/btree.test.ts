import { expect, test } from 'vitest';
import { randomBelow, seedRandom } from '../../base/random.ts';
import { keyBytes } from '../format/key-format.ts';
import { Btree, createTreeState } from './btree.ts';
import { nodesOf } from './node.ts';

const pointer = (sector) => ({
  member: 1,
  sector,
  length: 2,
  skip: 0,
  checksum: 2 ** 32 - 1,
  gen: 3,
  isCached: false,
});

test.each([
  { keys: 32, bytes: Infinity },
  { keys: Infinity, bytes: 2048 },
])('it holds what a plain map holds, while it grows to three levels and shrinks to one (%o)', (limits) => {
  const [tree, model, random] = [new Btree(createTreeState(), 0, limits), new Map(), seedRandom(1, 0)];
  for (const [steps, putPercent, level] of [
    [12_000, 90, 2],
    [60_000, 0, 0],
  ]) {
    for (let i = 0; i < steps; i++) {
      const end = 2 ** 48 + 2 * (1 + randomBelow(random, 4000));
      const pointers = Array.from({ length: i % 3 }, () => pointer(2 ** 40 + i));
      const key = randomBelow(random, 100) < putPercent ? { end, size: 1 + (i % 2), pointers } : null;
      tree.set(end, key);
      if (key) model.set(end, key);
      else model.delete(end);
      if (i % 97 === 0) expect(tree.at(end - 2)).toEqual(key?.size === 2 ? key : undefined);
    }
    const { root, keys, nodes, bytes } = tree.state;
    const held = [...model.values()].sort((a, b) => a.end - b.end);
    expect(tree.list()).toEqual(held);
    expect([root.level, keys, nodes]).toEqual([level, model.size, [...nodesOf(root)].length]);
    expect(bytes).toBe(held.reduce((sum, key) => sum + keyBytes(key), 0));
  }
});
