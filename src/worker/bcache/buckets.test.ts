import { expect, test } from 'vitest';
import { reportOf } from '../../core/report/report.ts';
import { reportLines } from '../../core/report/report-text.ts';
import { simulate, TINY } from '../../core/testing/scenarios.ts';
import { bucketsView, BucketUse } from './buckets.ts';

test('at no step of a recovery is a bucket with dirty data shown as empty, or reported as clean', () => {
  const simulation = simulate({ ...TINY, 'workload.requests': 60 });
  simulation.run();
  simulation.flush();
  const uses = () => bucketsView(simulation.stack.bcache.set, [0, 1], () => 0).use;
  const { dirtySectors } = simulation.stack.bcache.set.state.buckets;
  const dirty = [...dirtySectors.keys()].filter((bucket) => dirtySectors[bucket] > 0);
  expect(dirty.length).toBeGreaterThan(10);
  const seen = new Set();
  for (simulation.cutPower(); simulation.isRecovering; simulation.step()) {
    for (const bucket of dirty) seen.add(uses()[bucket]);
    expect(reportLines(reportOf(simulation)).join('\n')).toMatch(/Cache now +unknown/);
  }
  expect([...seen]).toEqual([BucketUse.Unknown, BucketUse.Dirty]);
});
