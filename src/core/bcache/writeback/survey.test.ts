import { expect, test } from 'vitest';
import { Console } from '../../console/console.ts';
import { Simulation } from '../../run/simulation.ts';
import { stateHash } from '../../run/state-hash.ts';
import { reboot, scenarioWith, TINY } from '../../testing/scenarios.ts';
import { visitCached } from '../policy/facts.ts';
import { Use, useOf } from '../policy/usage.ts';

const AMOUNTS = ['dirtyBlocks', 'cachedBlocks'];
const USES = ['dirtySince', 'lastAccess', 'oldestAccess', 'hits'];

/** The plain way: every band's figures, from the whole index. */
function plainSurvey(round) {
  const { set, map } = round;
  const columns = [...AMOUNTS, ...USES].map((name) => [name, Array(set.policyPart.counts.band).fill(0)]);
  const plain = { candidates: [], ...Object.fromEntries(columns) };
  visitCached(set, map.backing.start, map.backing.end, ({ start, end, isDirty }) =>
    map.forEachBand(start, end, (band, from, to) => {
      plain.cachedBlocks[band] += (to - from) / 8;
      if (isDirty) plain.dirtyBlocks[band] += (to - from) / 8;
    }),
  );
  plain.cachedBlocks.forEach((cached, band) => {
    if (cached === 0) return;
    const blocks = round.blocks(band);
    const dirtied = blocks
      .filter(({ isDirty }) => isDirty)
      .map(({ number }) => useOf(set.state.usage, number, Use.DirtySince));
    if (dirtied.length > 0) plain.candidates.push(band);
    if (dirtied.length > 0) plain.dirtySince[band] = Math.min(...dirtied);
    plain.lastAccess[band] = Math.max(...blocks.map(({ lastAccess }) => lastAccess));
    plain.oldestAccess[band] = Math.min(...blocks.map(({ lastAccess }) => lastAccess));
    plain.hits[band] = blocks.reduce((sum, { hits }) => sum + hits, 0);
  });
  return plain;
}

/** A run whose policy chooses by the round's figures, which it checks, or else by the plain ones alone. */
function start(changes, isPlain) {
  const seen = { rounds: 0 };
  function writeback(round) {
    const plain = plainSurvey(round);
    // The uses are left unread for some rounds, so that changes pile up.
    const names = ['candidates', ...AMOUNTS, ...(++seen.rounds % 3 === 0 ? USES : [])];
    for (const name of isPlain ? [] : names) expect(round[name].join(), name).toBe(plain[name].join());
    const { candidates, dirtyBlocks } = isPlain ? plain : round;
    const band = candidates.reduce((a, b) => (dirtyBlocks[b] > dirtyBlocks[a] ? b : a));
    if (round.isShort) round[band % 3 === 0 ? 'evict' : 'take'](band);
  }
  const all = { ...TINY, 'cache.bucket_size': '8k', 'workload.requests': 1500, ...changes };
  const scenario = scenarioWith({ ...all, 'policy.source': 'the one above' });
  return { simulation: Simulation.create(scenario, { compile: () => ({ writeback }) }), seen };
}

const command = (line) => (simulation) => {
  expect(new Console(simulation).execute(line).join()).not.toMatch(/^error/);
};

/** Plays the run with one upset after another, and a rewind at the end. Gives its hash. */
function playUpset(changes, isPlain) {
  const { simulation, seen } = start(changes, isPlain);
  const upsets = [
    command('gc'),
    command('discard 100 3000'),
    (run) => run.stack.forgetPolicyMemory(),
    reboot,
    command('detach backing0'),
  ];
  let checkpoint;
  for (const upset of upsets) {
    const [until, before] = [simulation.state.host.played + 250, seen.rounds];
    while (simulation.state.host.played < until) simulation.step();
    expect(seen.rounds).toBeGreaterThan(before + 3);
    if (upset === upsets.at(-1)) checkpoint = simulation.checkpoint();
    upset(simulation);
  }
  while (simulation.stack.bcache.devices[0].isAttached) simulation.step();
  command('attach backing0')(simulation);
  const runs = [simulation, Simulation.restore(checkpoint, simulation.sources)];
  for (const run of runs) {
    const before = seen.rounds;
    run.run();
    expect(seen.rounds).toBeGreaterThan(before + 3);
    expect(run.stack.counters().buckets_invalidated).toBeGreaterThan(128);
  }
  return runs.map(stateHash);
}

test.each([
  ['small requests', { 'workload.request_size': '4k' }],
  ['parts of blocks', { 'workload.request_size': '1536' }],
  ['requests across bands', { 'workload.request_size': '20k', 'volume.size': '16M' }],
  ['two disks', { 'workload.request_size': '4k', 'disk.count': 2, 'workload.queue_depth': 6 }],
  ['a moving GC', { 'workload.request_size': '4k', 'cache.copy_gc_enabled': 1 }],
])('with %s, the survey that is kept up is the plain one, whatever happens to the cache', (_, changes) => {
  expect(playUpset(changes, false)).toEqual(playUpset(changes, true));
});
