import { expect, test } from 'vitest';
import { encodeUtf8 } from '../base/text.ts';
import { Console } from '../console/console.ts';
import { Simulation } from '../run/simulation.ts';
import { stateHash } from '../run/state-hash.ts';
import { decodeScenario, encodeScenario } from './scenario-file.ts';

const decode = (file) => decodeScenario(encodeUtf8(JSON.stringify(file)));

const STREAMS = [
  { pattern: 'uniform', requests: 1500, queue_depth: 4, flush_every: 100, copies: 2, read_percent: 30 },
  { pattern: 'sequential', burst_requests: 77, burst_pause: '2s' },
];

// The hashes are those that the first release gives.
test.each([
  [{ preset: 'smr-drive-managed', workload: { requests: 4000 } }, 'f0b6bba5b1a6fc62'],
  [{ preset: 'smr-drive-managed', phases: [{ streams: STREAMS }] }, 'd0f49f042b9855f3'],
  [
    { preset: 'smr-host-aware', workload: { requests: 2500 }, disk: { inner_track_size: '512k' } },
    '7350cba597d51720',
  ],
  [{ preset: 'smr-host-managed', workload: { requests: 1000 } }, '2a9e8b7b73dff436'],
  [{ preset: 'smr-set-associative', workload: { requests: 2000 } }, '9d2cae16be6153b3'],
  [{ preset: 'smr-in-place', workload: { requests: 800 } }, '014141051c6b5484'],
  [
    { preset: 'bcache-smr', workload: { requests: 5000, queue_depth: 8 }, cache: { writeback_percent: 0 } },
    '3d55772103f3ff79',
  ],
  [{ preset: 'bcache-many', workload: { requests: 3000 } }, 'e3add30e634bbf09'],
  [{ preset: 'shingledfs', workload: { requests: 800 } }, '0c72e3c18dce07ab'],
  [{ preset: 'pool', workload: { requests: 1000 }, volume: { size: '32M' } }, '4f41e4409cb50cc8'],
])('a file of version 1 with %j plays as it did', (file, hash) => {
  const simulation = Simulation.create(decode({ version: 1, ...file }));
  const session = new Console(simulation);
  for (const line of ['play 300', 'powercut', 'play 400', 'wait 3s', 'flush', 'play 100000'])
    session.execute(line);
  expect(stateHash(simulation)).toBe(hash);
});

test('a file without a version is of version 1, and one of version 2 has the queue and the caches', () => {
  const disks = [{}, { version: 1 }, { version: 2 }].map((file) => decode(file).disk);
  expect(disks.map(({ queue_depth, write_cache_size }) => [queue_depth, write_cache_size > 0])).toEqual([
    [1, false],
    [1, false],
    [32, true],
  ]);
});

test('a preset that the first release lacked is the same in versions 1 and 2', () =>
  expect(decode({ preset: 'exos-x24' })).toEqual(decode({ version: 2, preset: 'exos-x24' })));

test('an old file that is saved again keeps its disk', () => {
  const old = decode({ version: 1, preset: 'smr-host-aware', disk: { inner_track_size: '512k' } });
  expect(decodeScenario(encodeUtf8(encodeScenario(old)))).toEqual(old);
});
