import { expect, test } from 'vitest';
import { figuresOf } from '../report/report.ts';
import { simulate } from '../testing/scenarios.ts';

test('the time of a split is that of writing its new node, and not its wait for a checkpoint', () => {
  const simulation = simulate({ 'workload.requests': 5000 }, null, 'pool');
  simulation.run();
  const { split, splitWait, checkpoint } = figuresOf(simulation).pool.timesMs;
  expect(split.count).toBeGreaterThan(10);
  expect(split.mean).toBeGreaterThan(0);
  expect(split.max).toBeLessThanOrEqual(checkpoint.max);
  expect(splitWait.mean).toBeGreaterThan(10 * split.mean);
});
