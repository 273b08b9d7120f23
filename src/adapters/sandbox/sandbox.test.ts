import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { MIB } from '../../core/base/units.ts';
import { Comparison } from '../../core/debug/comparison.ts';
import { runJob } from '../../core/debug/sweep.ts';
import { Timeline } from '../../core/debug/timeline.ts';
import { PolicyError } from '../../core/policy/policy.ts';
import { POLICY_TEMPLATES } from '../../core/policy/templates.ts';
import { Simulation } from '../../core/run/simulation.ts';
import { stateHash } from '../../core/run/state-hash.ts';
import { lonePart } from '../../core/testing/policies.ts';
import { scenarioWith } from '../../core/testing/scenarios.ts';
import { SandboxMemory } from './memory.ts';
import { createCompiler } from './user-policy.ts';

// The clock stands still, so that a slow machine does not turn another failure into a lack of time.
beforeEach(() => void vi.spyOn(performance, 'now').mockReturnValue(0));
afterEach(() => vi.restoreAllMocks());

/** A compiler, and the size of all the WebAssembly memory that it has made. */
async function measured() {
  const [memories, { Memory }] = [[], WebAssembly];
  vi.spyOn(WebAssembly, 'Memory').mockImplementation(function (limits) {
    return memories[memories.push(new Memory(limits)) - 1];
  });
  const compile = await createCompiler();
  expect(memories).not.toEqual([]);
  return { compile, bytes: () => memories.reduce((sum, { buffer }) => sum + buffer.byteLength, 0) };
}

/** A round for either hook, in which the first few of `size` can be taken. */
function roundOf(size, candidates = [0, 1, 2]) {
  const column = new Uint16Array(size);
  const taken = [];
  return {
    ...{ prio: column, gen: column, sectorsUsed: column, liveSectors: column, hits: column, minPrio: 0 },
    ...{ liveBlocks: column, filledAt: column, stream: column, blocksPerBand: 64, now: 1 },
    ...{ firstBucket: 0, endBucket: size, bucketSectors: 128, wanted: 1, candidates, taken },
    obstacle: () => null,
    canTake: () => true,
    take: (id) => taken.push(id),
  };
}

const BLOCK = { number: 1, age: 1, fromStream: -1, bandLifetime: 1, volumeBlocks: 100 };
const placing = (body) => `export const streams = ['a', 'b'];\nexport function place(block) {\n  ${body}\n}`;
const cleaning = (body) => `export function clean(round) {\n  ${body}\n  round.take(round.candidates[0]);\n}`;
const cycleOf = (bytes) => `const own = { data: new Uint8Array(${bytes}) }; own.self = own;`;

test.each([
  ['the cleaning template', POLICY_TEMPLATES.cleaning, (policy) => policy.clean(roundOf(65536), lonePart())],
  [
    'the replacement template',
    POLICY_TEMPLATES.replacement,
    (policy) => policy.replace(roundOf(65536), lonePart()),
  ],
  [
    'a clean that reads a column',
    cleaning('round.liveBlocks;'),
    (policy) => policy.clean(roundOf(65536), lonePart()),
  ],
  ['a clean that leaves a cycle', cleaning(cycleOf(MIB)), (policy) => policy.clean(roundOf(8), lonePart())],
  [
    'a place that leaves a cycle',
    placing(`${cycleOf(MIB / 4)} return 0;`),
    (policy) => policy.placement.streamOf(BLOCK, lonePart()),
  ],
])('the sandbox of %s is no larger after 300 calls than after one', async (_name, source, call) => {
  const { compile, bytes } = await measured();
  const policy = compile(source);
  call(policy);
  const afterOne = bytes();
  for (let calls = 1; calls < 300; calls++) call(policy);
  expect(bytes()).toBe(afterOne);
});

test('a place that fits in memory once fits every time, and draws each random number once', async () => {
  const { placement } = (await createCompiler())(
    placing(`const stream = Math.random() < 0.5 ? 0 : 1; ${cycleOf(50 * MIB)} return stream;`),
  );
  const numbers = [0.1, 0.9, 0.9, 0.1, 0.1, 0.9, 0.1];
  const left = [...numbers];
  expect(
    numbers.map(() =>
      placement.streamOf(
        BLOCK,
        lonePart(() => left.shift()),
      ),
    ),
  ).toEqual(numbers.map(Math.round));
});

test('the copy of the memory leaves out nothing but the stack', async () => {
  const copy = vi.spyOn(SandboxMemory.prototype, 'copy');
  const policy = (await createCompiler())(POLICY_TEMPLATES.replacement);
  policy.replace(roundOf(4096, [...Array(4096).keys()]), lonePart());
  const [{ wasm }, { statics, heap }] = [copy.mock.contexts[0], copy.mock.results[0].value];
  expect(statics.length + heap.length).toBeLessThan(MIB);
  expect(new Uint8Array(wasm.buffer, statics.length, 4 * MIB).findIndex(Boolean)).toBe(-1);
});

test('a round that is too large for the sandbox is refused, and a smaller one still works', async () => {
  const policy = (await createCompiler())(cleaning('round.liveBlocks;'));
  expect(() => policy.clean(roundOf(17_000_000), lonePart())).toThrow('more than 128 MiB');
  const round = roundOf(8);
  policy.clean(round, lonePart());
  expect(round.taken).toEqual([0]);
});

test('a column that is searched by its name takes no room in the sandbox', async () => {
  const round = roundOf(17_000_000);
  round.liveBlocks[0] = 1;
  (await createCompiler())(POLICY_TEMPLATES.cleaning).clean(round, lonePart());
  expect(round.taken).toEqual([1]);
});

const LOG = { 'volume.size': '4M', 'disk.band_size': '128k', 'workload.requests': 1500 };
const scenarioOf = (source) => scenarioWith({ ...LOG, 'policy.source': source }, 'smr-log');

function hashAtEnd(simulation) {
  simulation.run();
  return stateHash(simulation);
}

test('no number of failures, one straight after another, harms the policy that comes next', async () => {
  const compile = await createCompiler();
  const expected = hashAtEnd(Simulation.create(scenarioOf(POLICY_TEMPLATES.cleaning), { compile }));
  const failures = [
    ['for (let list = null; ; ) list = { list, data: new Uint8Array(2000) };', /128 MiB/],
    ['const own = []; own.push(own); for (;;) own.push(new Uint8Array(1e6));', /128 MiB/],
    ['let text = "x"; for (;;) text = text.repeat(2);', /128 MiB/],
    ['throw { toJSON() { for (;;); } };', /it threw|too long/],
    ['throw 10n;', /it threw 10/],
    ['throw null;', /it threw null/],
    ['throw (async () => {})();', /it threw/],
    ...Array(30).fill(['eval("(".repeat(1e5));', /too deeply|stack overflow/]),
    ...Array(30).fill(['JSON.parse("[".repeat(1e6));', /too deeply|stack overflow/]),
  ];
  for (const [body, message] of failures)
    expect(() => compile(cleaning(body)).clean(roundOf(8), lonePart()), body).toThrow(message);
  expect(hashAtEnd(Simulation.create(scenarioOf(POLICY_TEMPLATES.cleaning), { compile }))).toBe(expected);
});

test('an endless loop of slow built-in calls is stopped within a few turns of its time', async () => {
  const compile = await createCompiler();
  for (const slow of ['round.liveBlocks.sort();', 'Array(65536).fill(0);']) {
    const policy = compile(cleaning(`for (;;) { round.random(); ${slow} }`));
    let turns = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => 1000 * turns);
    const part = lonePart(() => (turns++, 0));
    expect(() => policy.clean(roundOf(65536), part)).toThrow('line 2: it takes too long');
    expect(turns).toBeLessThan(30);
  }
});

test('a policy that fails again while the run is put back leaves it earlier, and able to go on', async () => {
  const compile = await createCompiler();
  let isFailing = false;
  const flaky = (source) => {
    const { clean } = compile(source);
    return {
      clean(round, part) {
        if (isFailing) throw new PolicyError('it takes too long', 1);
        clean(round, part);
      },
    };
  };
  const scenario = scenarioOf(POLICY_TEMPLATES.cleaning);
  const timeline = new Timeline(Simulation.create(scenario, { compile: flaky }));
  Array.from(timeline.seek({ request: 1400 }));
  isFailing = true;
  expect(() => Array.from(timeline.seek({ request: Infinity }))).toThrow(PolicyError);
  timeline.recover();
  expect(timeline.head.played).toBeLessThan(1400);
  isFailing = false;
  expect(hashAtEnd(timeline.simulation)).toBe(hashAtEnd(Simulation.create(scenario, { compile })));
});

test('a comparison and a sweep name the policy that failed, and run once it is mended', async () => {
  const sources = { compile: await createCompiler() };
  const compare = (source) => {
    const variants = ['A', 'B', 'C', 'D'].map((name) => ({ name, changes: {} }));
    const comparison = new Comparison(scenarioOf(source), variants, sources);
    while (!comparison.finished) comparison.step();
    return comparison.failure;
  };
  const sweep = (source) => runJob({ scenario: scenarioOf(source), axes: [], seeds: [1] }, 1, sources);
  for (const body of ['eval("(".repeat(1e5));', `${cycleOf(100 * MIB)} new Uint8Array(1e8);`]) {
    expect(compare(cleaning(body))).toMatch(/^A: the policy, line \d: .*(deeply|overflow|128 MiB)/);
    expect(() => sweep(cleaning(body))).toThrow(PolicyError);
    expect(compare(cleaning(''))).toBeNull();
    expect(sweep(cleaning('')).report.mismatches).toBe(0);
  }
});
