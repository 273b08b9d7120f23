import { expect, test } from 'vitest';
import { randomBelow, seedRandom } from '../base/random.ts';
import { fsckOf, poolFixture } from '../testing/pools.ts';

const FIRST = Number(process.env.SEED ?? 1);
const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 4) }, (_, i) => FIRST + i);

test.each(SEEDS)('random commands never give wrong data or wrong allocation (seed %i)', (seed) => {
  const random = seedRandom(seed, 0);
  const below = (n) => randomBelow(random, n);
  const pick = (...list) => list[below(list.length)];
  const kind = () =>
    pick('ssd:3M', 'host-managed:4M', 'host-managed:3M', 'conventional:3M', 'ssd:2560k:ssd:0');
  const { run, report, simulation, pool } = poolFixture({
    'pool.members': `ssd:3M+host-managed:5M+${kind()}`,
    'pool.data_replicas': pick('1', '2'),
    'disk.cleaner': pick('greedy', 'fifo', 'cost-benefit'),
    'workload.requests': '1000000',
    'workload.request_size': pick('4k', '20k', '100k'),
  });
  const member = () => `dev${below(4)}`;
  for (let i = 0; i < 120; i++) {
    const working = pool().working.filter(({ durability }) => durability > 0).length;
    const command = pick(
      `write ${below(8000)} ${1 + below(190)}`,
      `discard ${below(7000)} ${1 + below(1000)}`,
      `corrupt ${member()}`,
      pick('powercut', `powercut after ${below(300)}`),
      pick('flush', 'wait 3s', 'scrub background'),
      `member ${pick('resume', 'remove', working > 2 ? pick('fail', 'evacuate') : 'resume')} ${member()}`,
      below(3) === 0 && pool().members.length < 5
        ? `member add ${kind()}`
        : `member remove ${member()} force`,
      `set pool.${pick('foreground', 'background', 'promote', 'metadata')}_target=${pick('ssd', 'hdd', 'none', 'dev1')}`,
    );
    run(`${command}; play ${1 + below(80)}`);
    expect([pool().state.failure, report().mismatches], command).toEqual([null, 0]);
    if (i % 10 === 0)
      expect(
        fsckOf(simulation).filter((fault) => !/checksum|no sound copy is left of \d/.test(fault)),
      ).toEqual([]);
  }
});
