import { expect, test } from 'vitest';
import { MIB, SECOND } from '../base/units.ts';
import { consoleOf } from '../testing/console.ts';
import { diagnoseBcache } from './diagnosis.ts';

test('data that has just been written is not said to have stayed dirty', () => {
  const { simulation, run } = consoleOf({ 'cache.sequential_cutoff': 0 });
  run('write 0 10240');
  const samples = [1, 1, 1, 5].map((mib) => ({ dirtyBytes: mib * MIB, writebackRate: 0 }));
  const symptoms = {
    bytesRead: 0,
    bytesWritten: 0,
    longestWaitUs: 0,
    history: { stepUs: 200 * SECOND, samples },
  };
  expect(simulation.stack.levels().dirtyBytes).toBeGreaterThan(4 * MIB);
  expect(diagnoseBcache(simulation.stack.bcache, simulation.state.scenario, symptoms)).toEqual([
    { case: 'never-idle', text: expect.stringContaining('1 MiB has stayed dirty for over ten minutes.') },
  ]);
});
