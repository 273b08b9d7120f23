import { expect, test } from 'vitest';
import { randomBelow, seedRandom } from '../../base/random.ts';
import { Btree, createTreeState, nodesOf } from './btree.ts';

test('it holds what a plain map holds, while it grows to three levels and shrinks to one', () => {
  const [tree, model, random] = [new Btree(createTreeState()), new Map(), seedRandom(1, 0)];
  for (const [steps, putPercent, level] of [
    [60_000, 90, 2],
    [400_000, 0, 0],
  ]) {
    for (let i = 0; i < steps; i++) {
      const end = 2 * (1 + randomBelow(random, 30_000));
      const key = randomBelow(random, 100) < putPercent ? { end, size: 1 + (i % 2) } : null;
      tree.set(end, key);
      if (key) model.set(end, key);
      else model.delete(end);
      if (i % 97 === 0) expect(tree.at(end - 2)).toBe(key?.size === 2 ? key : undefined);
    }
    const { root, keys, nodes } = tree.state;
    expect(tree.list()).toEqual([...model.values()].sort((a, b) => a.end - b.end));
    expect([root.level, keys, nodes]).toEqual([level, model.size, [...nodesOf(root)].length]);
  }
});
