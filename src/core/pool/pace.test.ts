import { expect, test } from 'vitest';
import { poolFixture } from '../testing/pools.ts';

const STEADY = {
  'volume.size': '32M',
  'pool.bucket_size': '256k',
  'disk.band_size': '256k',
  'workload.request_size': '64k',
  'workload.read_percent': '0',
  'workload.pattern': 'uniform',
  'workload.think_time': '50ms',
  'workload.requests': '100000',
};

/** The mean of each level over the next requests, and how much each flow wrote in a second meanwhile. */
function watch({ run, simulation, pool }, flow) {
  const [startUs, before] = [simulation.world.clock.nowUs, pool().record.sectors[flow]];
  const samples = Array.from({ length: 100 }, () => (run('play 3'), simulation.stack.levels()));
  const seconds = (simulation.world.clock.nowUs - startUs) / 1e6;
  return {
    mean: (name) => samples.reduce((sum, sample) => sum + sample[name], 0) / samples.length,
    bytesPerSecond: ((pool().record.sectors[flow] - before) * 512) / seconds,
  };
}

test('the rebalancer holds the waiting data at its target, at the rate that is charted, and moves all when idle', () => {
  const fixture = poolFixture({ ...STEADY, 'pool.members': 'ssd:16M+conventional:128M' });
  fixture.run('play 600');
  const { mean, bytesPerSecond } = watch(fixture, 'rebalance');
  expect(mean('dirtyBytes') / mean('dirtyTargetBytes')).toBeCloseTo(1, 1);
  expect(mean('writebackRate') / bytesPerSecond).toBeCloseTo(1, 1);
  expect(mean('integralTerm')).toBeGreaterThan(0.8 * bytesPerSecond);
  fixture.run('wait 5s');
  expect(fixture.simulation.stack.levels()).toMatchObject({ dirtyBytes: 0, writebackRate: NaN });
});

test('copygc’s controller learns how fast the host uses space, so that no write waits for a bucket', () => {
  const fixture = poolFixture({ ...STEADY, 'pool.members': 'ssd' });
  fixture.run('play 1200');
  const blocked = () => fixture.pool().record.times.blockedAllocation.count;
  const before = blocked();
  const { mean, bytesPerSecond } = watch(fixture, 'user');
  expect(Math.abs(mean('cleaningRate') / bytesPerSecond - 1)).toBeLessThan(0.25);
  expect(blocked()).toBe(before);
});

test('a member that is being evacuated is not paced', () => {
  const { run, pool } = poolFixture({ ...STEADY, 'pool.members': 'ssd:16M+conventional:128M' });
  run('play 200; member evacuate dev0; play 20');
  expect(pool().member(0).state.sectors.user).toBe(0);
});
