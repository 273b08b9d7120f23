import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { encodeUtf8 } from '../base/text.ts';
import { Console } from '../console/console.ts';
import { Simulation } from '../run/simulation.ts';
import { stateHash } from '../run/state-hash.ts';
import { decodeScenario } from '../scenario/scenario-file.ts';

const small = ({ pool, disk, workload, ...rest }) => ({
  version: 2,
  preset: 'pool',
  volume: { size: '2M' },
  pool: { members: 'ssd:2M+host-managed+host-managed', bucket_size: '64k', ...pool },
  disk: { band_size: '64k', ...disk },
  workload: { request_size: '4k', think_time: '5ms', requests: 1500, ...workload },
  ...rest,
});

const CUT = 'play 600; powercut; play 300; wait 3s; powercut after 40; play 300; play 100000';
const TROUBLE =
  'play 600; corrupt dev1; scrub; member fail dev2; member add conventional; play 300; wait 1m; ' +
  'member remove dev2 force; member evacuate dev0; corrupt dev1 alloc; fsck; play 100000';

// The hashes are those that the releases with only version 1 of the members gave.
test.each([
  ['tiers', small({}), 'play 100000; wait 1m', '1c260c395d2e012f'],
  ['one replica and power cuts', small({}), CUT, '1ec83220f837744f'],
  [
    'two replicas and power cuts',
    small({ pool: { data_replicas: 2 }, disk: { torn_writes: 1 } }),
    CUT,
    '006639c402cee7d5',
  ],
  [
    'failures',
    small({ pool: { data_replicas: 2 }, workload: { request_size: '6k' } }),
    TROUBLE,
    'a2063bd6a4cd7552',
  ],
  [
    'greedy copygc',
    small({ pool: { members: 'host-managed' }, workload: { read_percent: 0 } }),
    CUT,
    '4361c8a6608db57f',
  ],
  ['fifo copygc', small({ pool: { members: 'ssd' }, disk: { cleaner: 'fifo' } }), CUT, '5c23eecc0f5e2964'],
  [
    'cost-benefit copygc on two volumes',
    small({
      pool: { members: 'ssd:2M:ssd:0+drive-managed' },
      disk: { cleaner: 'cost-benefit', count: 2, cache_size: '1M' },
      workload: { request_size: '20k', flush_every: 7, requests: 700 },
    }),
    CUT,
    '30f644b78ca90aed',
  ],
  ['scenario version 1', small({ version: 1, pool: { data_replicas: 2 } }), CUT, '3b9322994540efa8'],
  [
    'a later preset in scenario version 1',
    {
      preset: 'exos-x24',
      pool: { enabled: 1 },
      volume: { size: '64M' },
      workload: { requests: 300, read_percent: 0 },
    },
    'play 200; powercut; play 1000',
    '01566c72cb3e560f',
  ],
])('a released file with %s plays as it did', (_, file, lines, hash) => {
  const simulation = Simulation.create(decodeScenario(encodeUtf8(JSON.stringify(file))));
  const session = new Console(simulation);
  for (const line of lines.split('; ')) session.execute(line);
  expect(stateHash(simulation)).toBe(hash);
});

test('the sample of scenario version 3 plays as it did, on a pool of version 2', () => {
  const simulation = Simulation.create(
    decodeScenario(gunzipSync(readFileSync('e2e/samples/v3/scenario.json.gz'))),
  );
  simulation.run();
  expect([simulation.stack.pool.format.version, stateHash(simulation)]).toEqual([2, '2e1ba4a5adaa062d']);
});

test('a file of version 3 gets the new pool without asking for it', () => {
  const formatOf = (version) =>
    decodeScenario(encodeUtf8(JSON.stringify({ version, preset: 'pool' }))).pool.format;
  expect([1, 2, 3].map(formatOf)).toEqual([1, 1, 2]);
});
