import { beforeAll, expect, test } from 'vitest';
import { Console } from '../core/console/console.ts';
import { POLICY_TEMPLATES } from '../core/policy/templates.ts';
import { figuresOf } from '../core/report/report.ts';
import { policyStatesOf } from '../core/run/policy-state.ts';
import { idlePartsOf } from '../core/scenario/idle-policy-parts.ts';
import { fsckOf, isWhole, SMALL_POOL } from '../core/testing/pools.ts';
import { preparePolicies } from './policies.ts';
import { BUSY, decisionsOf, eventsOf, hashAtEnd, SMALL_LOG, start } from './testing/runs.ts';

beforeAll(() => preparePolicies('any'));

const QUIET = {
  'disk.kind': 'conventional',
  'volume.size': '16M',
  'disk.band_size': '1M',
  'cache.size': '8M',
  'cache.bucket_size': '64k',
};
const logsOf = (simulation) => eventsOf(simulation, 'policy-logged').map(({ text }) => text);

/** Runs console commands, and gives what the policy has logged. */
function script(changes, source, commands, preset = undefined) {
  const simulation = start(changes, source, preset);
  const [session, logs] = [new Console(simulation), []];
  simulation.world.onPolicy = ({ text }) => logs.push(text);
  const lines = commands.split(';').flatMap((line) => session.execute(line));
  expect(lines.filter((line) => line.startsWith('error'))).toEqual([]);
  return { simulation, logs };
}

test.each([
  ['writeback', 'writeback', ['round.pace();', '']],
  ['admission', 'admit', ["'cache';", "'writethrough';"]],
  ['steering', 'steer', [': data.task', ': data.band']],
  ['merging', 'merge', ['take(round.oldest)', 'take(round.candidates.at(-1))']],
  ['scheduling', 'schedule', ['ageing * waitedUs[command]', '2 * reachUs[command]']],
])(
  'the %s template gives the built-in run and its decisions, and a changed one does not',
  (name, hook, change) => {
    const [source, builtIn] = [POLICY_TEMPLATES[name], hashAtEnd(start(BUSY))];
    const runs = [start(BUSY), start(BUSY, source)];
    const [theirs, ours] = runs.map((run) => decisionsOf(run, hook));
    expect(runs.map(hashAtEnd)).toEqual([builtIn, builtIn]);
    expect(ours.length).toBeGreaterThan(0);
    expect(ours.map(({ answer }) => answer)).toEqual(theirs.map(({ answer }) => answer));
    expect([ours[0].policy, theirs[0].policy === ours[0].policy]).toEqual(['Your policy', false]);
    expect(Object.keys(ours[0].grounds.facts)).not.toEqual([]);
    expect(hashAtEnd(start(BUSY, source.replace(...change)))).not.toBe(builtIn);
  },
);

test.each(['arrival', 'elevator'])('the short cut of %s serves what its round would', (scheduler) => {
  const changes = { ...BUSY, 'disk.scheduler': scheduler, 'workload.requests': 600 };
  const watched = start(changes);
  expect(decisionsOf(watched, 'schedule').length).toBeGreaterThan(scheduler === 'arrival' ? 0 : 10);
  expect(hashAtEnd(watched)).toBe(hashAtEnd(start(changes)));
});

test('schedule is never offered a write that would overtake another to the same sectors', () => {
  const source = `export function schedule(round) {
    const { sector, candidates } = round;
    for (let i = 0; i < sector.length; i++) if (sector.indexOf(sector[i]) < i) console.log(candidates.includes(i));
    round.take(candidates.at(-1));
  }`;
  const changes = {
    ...QUIET,
    'cache.enabled': 0,
    'disk.write_cache_size': 0,
    'workload.pattern': 'zipf',
    'workload.read_percent': 0,
    'workload.request_size': '4k',
    'workload.queue_depth': 16,
    'workload.requests': 200,
  };
  expect(new Set(logsOf(start(changes, source)))).toEqual(new Set(['false']));
});

test('writeback sees each band’s dirty data, age and hits, and evicts what it asks to', () => {
  const source = `export function writeback(round) {
      if (round.idleSeconds < 2) return;
      const { candidates, dirtyBlocks, cachedBlocks, dirtySince, lastAccess, oldestAccess, hits } = round;
      for (const b of candidates) console.log(b, dirtyBlocks[b], cachedBlocks[b], dirtySince[b], lastAccess[b], oldestAccess[b], hits[b]);
      console.log(round.blocks(candidates[0]).map(({ number, isDirty }) => number + (isDirty ? 'd' : 'c')).join());
      round.evict(candidates[0]);
      round.wait(100);
    }
    export const onEvict = (data) => console.log('evicted', data.block, data.blocks, data.band);`;
  // The header shifts the volume by two blocks, so band 0 ends with block 253.
  const { logs, simulation } = script(
    QUIET,
    source,
    'read 80 8; wait 1s; write 2024 16; write 8192 8; read 2024 8; wait 10s',
  );
  expect(logs).toEqual([
    '0 1 2 2 5 1 1',
    '1 1 1 3 3 3 0',
    '4 1 1 4 4 4 0',
    '10c,253d',
    'evicted 10 1 0',
    'evicted 253 1 0',
  ]);
  expect(simulation.stack.bcache.devices[0].dirtySectors).toBe(16);
  expect(isWhole(simulation)).toBe(true);
});

test('the notices have addresses, and a second disk’s blocks and bands follow the first’s', () => {
  const source = `export const onAccess = (a) => console.log(a.route, a.volume, a.block, a.blocks, a.band, a.cachedBlocks, a.now);
    export const onOverwrite = (d) => console.log('over', d.block, d.blocks, d.isDirty);`;
  const { logs } = script(
    { ...QUIET, 'disk.count': 2 },
    source,
    'write 0 32; write 24 16; read 0 8; use backing1; read 8 8',
  );
  expect(logs).toEqual([
    'writeback 0 0 4 0 0 4',
    'over 3 1 true',
    'writeback 0 3 2 0 1 6',
    'hit 0 0 1 0 1 7',
    'miss 1 4097 1 17 0 8',
  ]);
});

test('onEvict is told of all the data in each bucket that is reused', () => {
  const source = 'export const onEvict = (data) => console.log(8 * data.blocks);';
  const sum = (numbers) => numbers.reduce((total, each) => total + Number(each), 0);
  const stale = sum(eventsOf(start(BUSY), 'bucket-invalidated').map(({ staleSectors }) => staleSectors));
  expect(stale).toBeGreaterThan(1000);
  expect(sum(logsOf(start(BUSY, source)))).toBe(stale);
});

test('a writeback that never takes anything is overruled when the cache is full, and when the disk is detached', () => {
  const source = "export function writeback() {}\nexport const admit = () => 'writeback';";
  const simulation = start({ ...BUSY, 'workload.read_percent': 0, 'workload.pattern': 'uniform' }, source);
  expect(eventsOf(simulation, 'policy-overruled')[0].text).toContain('isUrgent');
  expect(figuresOf(simulation)).toMatchObject({ mismatches: 0, errors: 0 });
  const detached = script(QUIET, source, 'write 0 64; detach backing0; wait 5s');
  expect(detached.simulation.stack.statusOf(0)).toBe('uncached');
});

test('a write that the policy sends past the cache hides what was cached', () => {
  const source =
    "export const admit = (request) => (request.isWrite && request.cachedBlocks > 0 ? 'bypass' : 'cache');";
  const simulation = start(BUSY, source);
  expect(eventsOf(simulation, 'bypass').filter(({ reason }) => reason === 'policy').length).toBeGreaterThan(
    50,
  );
  expect([simulation.state.host.mismatches, isWhole(simulation)]).toEqual([0, true]);
});

test('steer keeps its streams in buckets of their own', () => {
  const source = `export const arrays = { stream: { per: 'bucket', initial: -1 } };
    export const steer = (data) => data.band % 3;
    export function writeback(round) {
      const streams = new Map();
      for (const { bucket, band } of round.blocks()) streams.set(bucket, (streams.get(bucket) ?? new Set()).add(band % 3));
      console.log(Math.max(...[...streams.values()].map(({ size }) => size)), streams.size > 5);
      round.wait(1);
    }`;
  const logs = logsOf(start({ ...QUIET, 'workload.request_size': '4k', 'workload.requests': 600 }, source));
  expect(new Set(logs.map((line) => line[0]))).toEqual(new Set(['1']));
  expect(logs.at(-1)).toBe('1 true');
});

test('place knows the stream that it overwrites, the fill of the open bands and the time', () => {
  const source = `export const streams = ['a', 'b'];
    export function place(block) {
      console.log(block.overwrittenStream, block.openBlocks, block.now, block.blocksPerBand);
      return block.overwrittenStream === 0 ? 1 : 0;
    }`;
  const { logs } = script(
    { ...SMALL_LOG, 'disk.write_cache_size': 0 },
    source,
    'write 0 8; write 0 8; write 0 8',
    'smr-log',
  );
  expect(logs).toEqual(['-1 [0, 0] 0 16', '0 [1, 0] 1 16', '1 [1, 1] 2 16']);
});

test('a pool places by the policy, which can spare copygc much of its work', () => {
  const changes = {
    ...SMALL_POOL,
    'pool.foreground_target': 'hdd',
    'pool.promote_target': 'none',
    'workload.read_percent': 0,
    'workload.requests': 2500,
  };
  const source = `export const streams = ['hot', 'cold'];
    export function place(block) {
      if (block.fromStream >= 0) block.memory.moved = true;
      return block.number < 0.15 * block.volumeBlocks ? 0 : 1;
    }`;
  const [mixed, sorted] = ['', source].map((each) => start(changes, each, 'pool'));
  const copied = (run) =>
    eventsOf(run, 'band-reclaimed').reduce((sum, { liveBlocks }) => sum + liveBlocks, 0);
  expect(copied(sorted)).toBeLessThan(copied(mixed));
  expect(policyStatesOf(sorted)).toMatchObject([{ part: 'pool', memory: { moved: true } }]);
  sorted.flush();
  expect([fsckOf(sorted), isWhole(sorted)]).toEqual([[], true]);
  const { world, state } = start({ ...changes, 'pool.write_points': 1 }, source, 'pool');
  expect(idlePartsOf(world.policy, state.scenario)).toEqual([
    expect.stringContaining('set pool.write_points=2'),
  ]);
});
