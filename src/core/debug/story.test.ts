import { expect, test } from 'vitest';
import { stateHash } from '../run/state-hash.ts';
import { simulate } from '../testing/scenarios.ts';
import { perform } from './story.ts';

test('a stored story with a command of another system replays to the hash that the first release gave', () => {
  const simulation = simulate(
    { 'workload.queue_depth': 4, 'workload.requests': 200, 'workload.think_time': '0us' },
    null,
    'smr-drive-managed',
  );
  for (const command of ['play 50', 'gc', 'play 50', 'member fail dev0', 'play 50', 'scrub', 'play 50'])
    perform(simulation, { command, volume: 0 });
  expect(stateHash(simulation)).toBe('394eadc80e15f080');
});
