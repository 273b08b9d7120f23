import { expect, test } from 'vitest';
import { consoleOf } from '../../testing/console.ts';

/** Scattered dirty data, which is then written back at full speed. */
function drain(batches) {
  const { simulation, run, of } = consoleOf({
    'cache.writeback_running': 0,
    'cache.writeback_percent': 0,
    'cache.writeback_batches': batches,
    'workload.pattern': 'uniform',
    'workload.read_percent': 0,
    'workload.requests': 400,
  });
  run('play 400; set cache.writeback_running=1');
  const [device] = simulation.stack.bcache.devices;
  const startUs = simulation.world.clock.nowUs;
  let most = 0;
  for (; device.dirtySectors > 0; simulation.step())
    most = Math.max(most, device.writeback.state.inFlight.length);
  const sectors = of('written-back').map(({ sector }) => sector);
  return { us: simulation.world.clock.nowUs - startUs, most, sectors };
}

test('several batches in flight let the disk sort them, and keys still become clean in order', () => {
  const [one, many] = [drain(1), drain(64)];
  expect(one.most).toBeLessThanOrEqual(5);
  expect(many.most).toBeGreaterThan(50);
  expect(many.most).toBeLessThanOrEqual(64);
  expect(many.us).toBeLessThan(0.8 * one.us);
  expect(many.sectors).toEqual(many.sectors.toSorted((a, b) => a - b));
});

test.each([
  ['is written back', 'set cache.writeback_percent=0; wait 20ms; wait 20ms'],
  ['is hidden by a write that goes round the cache', 'set cache.cache_mode=writearound; write 0 8'],
])('flushed data that %s is not left in the disk’s write cache alone', (_, then) => {
  const { simulation, run } = consoleOf({ 'disk.write_cache_delay': '1h', 'cache.writeback_delay': 0 });
  run(`write 0 8; flush; ${then}; wait 40s; gc; powercut; recover`);
  expect(run('read 0 8')).toEqual([expect.stringMatching(/8 sectors of write [12]/)]);
  const data = [];
  simulation.stack.disks[0].peek(16, 8, data);
  expect(data[0].content).toBeGreaterThan(0);
});
