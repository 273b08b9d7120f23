import { expect, test } from 'vitest';
import { checkpoint } from '../../core/pool/journal/commit.ts';
import { poolFixture } from '../../core/testing/pools.ts';
import { inspectExtent, inspectPoolBucket } from './inspect.ts';

test('an extent shows the bsets of its leaf, and each leads to the bucket that lists it', () => {
  const { run, pool, simulation } = poolFixture({ 'workload.requests': '0', 'workload.fill': '0' });
  const save = () => pool().run(() => checkpoint(pool()));
  const leaf = () =>
    inspectExtent(simulation.stack, 0, 0).facts.filter(({ label }) => !label.startsWith('dev'));
  for (let i = 0; i < 40; i++) run(`write ${16 * i} 8`);
  save();
  run('write 0 8; discard 16 8');
  expect(leaf()[0].text).toBe('holds 39 keys, with changes that await a checkpoint');
  save();
  expect(leaf().map(({ text }) => text.replace(/, in bucket \d+ of dev0/, ''))).toEqual([
    'holds 39 keys',
    '40 keys',
    '1 key and 1 deletion',
  ]);
  const { disk, band } = leaf()[2].link;
  expect(inspectPoolBucket(simulation.stack, disk, band).rows).toContainEqual(
    expect.objectContaining({ range: 'extents root, 2 of 2', target: '512 B' }),
  );
});
