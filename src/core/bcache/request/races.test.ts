import { expect, test } from 'vitest';
import { figuresOf } from '../../report/report.ts';
import { simulate, TINY } from '../../testing/scenarios.ts';

/** A slow SSD, and a cache so small that its buckets are reused all the time. */
const RACY = {
  ...TINY,
  'cache.cache_mode': 'writethrough',
  'cache.cache_replacement_policy': 'random',
  'cache.congested_read_threshold_us': 0,
  'cache.congested_write_threshold_us': 0,
  'ssd.read_latency': '400ms',
  'volume.size': '2M',
  'workload.pattern': 'uniform',
  'workload.request_size': '4k',
  'workload.read_percent': 60,
  'workload.queue_depth': 64,
  'workload.requests': 3000,
};

test('a read whose bucket is reused meanwhile goes to the disk, and is counted', () => {
  const simulation = simulate(RACY, null, 'bcache-cmr');
  const slowHits = [];
  let raced = 0;
  simulation.listen(({ event }) => {
    if (event.type === 'read-raced') raced++;
    if (event.type === 'request-done' && event.route === 'hit' && event.latencyUs > 400_100)
      slowHits.push(event);
  });
  simulation.run();
  const { cache, mismatches } = figuresOf(simulation);
  expect(raced).toBeGreaterThan(5);
  expect([cache.cache_read_races, mismatches, simulation.state.host.served]).toEqual([raced, 0, 3000]);
  expect(slowHits.length).toBeGreaterThanOrEqual(raced);
});

test('a read that is under way when the set fails still ends', () => {
  const simulation = simulate(RACY, null, 'bcache-cmr');
  while (simulation.stack.bcache.state.set.races.reading.length < 3) simulation.step();
  simulation.stack.state.cache.faults.isLost = true;
  simulation.run();
  expect([simulation.stack.bcache.state.set.status, simulation.state.host.untimed]).toEqual(['failed', []]);
});
