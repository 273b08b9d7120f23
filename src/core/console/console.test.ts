import { expect, test } from 'vitest';
import { Simulation } from '../run/simulation.ts';
import { stateHash } from '../run/state-hash.ts';
import { consoleOf } from '../testing/console.ts';
import { dice, TINY } from '../testing/scenarios.ts';

test('help lists every command, and blank lines and comments print nothing', () => {
  const { lines } = consoleOf({});
  expect(lines('help').map((line) => line.split(' ')[0])).toEqual(
    expect.arrayContaining(['write', 'read', 'flush', 'zone', 'gc', 'powercut', 'set']),
  );
  expect(lines('  # nothing')).toEqual([]);
  expect(lines('constructor')).toEqual(['error: "constructor" is not a command; help lists them']);
});

test('commands in any order, with faults and power cuts, never crash and never give wrong data', () => {
  const below = dice(Number(process.env.SEED ?? 1));
  const pick = (...choices) => choices[below(choices.length)];
  const disk = () => pick('backing0', 'backing1');
  const commands = [
    () => `${pick('write', 'write', 'read', 'read', 'discard')} ${below(60)} ${1 + below(20)}`,
    () => `play ${1 + below(150)}`,
    () =>
      pick(
        'flush',
        'gc',
        'wait 200ms',
        'wait 40s',
        'sysfs',
        'stats',
        'flash_vol_create 16k',
        'unregister flash1',
      ),
    () => `use ${pick('backing0', 'backing1', 'flash0')}`,
    () => `${pick('attach', 'attach', 'detach', 'stop', 'register', 'register')} ${disk()}`,
    () => pick('powercut', 'powercut hold', `powercut after ${below(30)}`, 'recover'),
    () =>
      `set ${pick('cache.journal=0', 'cache.journal=1', 'cache.cache_mode=none', 'backing0.cache_mode=writeback', 'cache.cache_mode=writeback', 'cache.writeback_running=0', 'cache.writeback_running=1', 'cache.copy_gc_enabled=1')}`,
    () =>
      pick(
        `fault cache ${pick('read', 'write', 'metadata')} 1`,
        `fault ${disk()} read 2`,
        'lose cache',
        'repair cache',
        'repair cache',
        'repair cache',
      ),
    () =>
      pick(
        `fault ${disk()} write 1`,
        `lose ${disk()}`,
        'repair backing0',
        'repair backing1',
        'repair backing0',
        'repair backing1',
      ),
  ];
  let answered = 0;
  for (let run = 0; run < Number(process.env.RUNS ?? 25); run++) {
    const changes = {
      ...TINY,
      'volume.size': '512k',
      'disk.count': 2,
      'cache.flash_volumes': 1,
      'cache.flash_size': '48k',
      'workload.request_size': 1024,
    };
    const { simulation, lines } = consoleOf(
      { ...changes, 'run.seed': run },
      pick('bcache-smr', 'bcache-cmr'),
    );
    const script = [];
    for (let i = 0; i < 150; i++) {
      script.push(pick(...commands, commands[0], commands[1])());
      if (lines(script.at(-1)).at(-1).startsWith('ok')) answered++;
      if (simulation.state.host.mismatches > 0)
        expect.fail(`wrong data in run ${run}, after: ${script.join('; ')}`);
    }
    expect(stateHash(Simulation.restore(simulation.checkpoint()))).toBe(stateHash(simulation));
  }
  expect(answered).toBeGreaterThan(1000);
});

test.each([
  ['shingledfs', 'write 0 8; powercut after 1; write 0 8'],
  ['pool-replicas', 'play 300; corrupt dev0; powercut after 0; scrub'],
  ['bcache-cmr', 'play 300; powercut after 0; gc'],
  ['smr-log', 'powercut after 5; play 9000'],
])('a command that a power cut ends says so: %s', (preset, script) => {
  expect(consoleOf({}, preset).last(script)).toContain('the power was cut');
});

test('a quoted > is text', () => {
  expect(consoleOf({}, 'shingledfs').last('echo a ">" b > f; cat f')).toBe('a > b');
});
