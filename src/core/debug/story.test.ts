import { expect, test } from 'vitest';
import { Simulation } from '../run/simulation.ts';
import { stateHash } from '../run/state-hash.ts';
import { scenarioOfVersion } from '../scenario/first-release.ts';
import { perform } from './story.ts';

test('a stored story with a command of another system replays to the hash that the first release gave', () => {
  const simulation = Simulation.create(
    scenarioOfVersion(1, 'smr-drive-managed', {
      'workload.queue_depth': '4',
      'workload.requests': '200',
      'workload.think_time': '0us',
    }),
  );
  for (const command of ['play 50', 'gc', 'play 50', 'member fail dev0', 'play 50', 'scrub', 'play 50'])
    perform(simulation, { command, volume: 0 });
  expect(stateHash(simulation)).toBe('394eadc80e15f080');
});
