import { beforeAll, expect, test } from 'vitest';
import { encodeUtf8 } from '../core/base/text.ts';
import { Console } from '../core/console/console.ts';
import { parseAxis, runJob } from '../core/debug/sweep.ts';
import { Timeline } from '../core/debug/timeline.ts';
import { POLICY_TEMPLATES } from '../core/policy/templates.ts';
import { policyColoursOf, policyStatesOf } from '../core/run/policy-state.ts';
import { Simulation } from '../core/run/simulation.ts';
import { stateHash } from '../core/run/state-hash.ts';
import { decodeScenario, encodeScenario } from '../core/scenario/scenario-file.ts';
import { compilePolicy, preparePolicies } from './policies.ts';
import { isSteady } from './sandbox/steady.ts';
import { BUSY, decisionsOf, eventsOf, hashAtEnd, SMALL_LOG, start } from './testing/runs.ts';

beforeAll(() => preparePolicies('any'));

const LEVELS = `export const streams = ['0', '1', '2', '3'];
export const parameters = { topLevel: { default: 3, min: 0, max: 3, whole: true } };
export const arrays = { level: { per: 'block', type: 'uint8' } };
export function place(block) {
  const { level } = block.arrays;
  const wanted = level[block.number] + (block.fromStream < 0 ? 1 : -1);
  if (block.number === 0) block.memory.calls = (block.memory.calls ?? 0) + 1;
  return (level[block.number] = Math.max(0, Math.min(block.parameters.topLevel, wanted)));
}`;
const SECOND_HIT = `export const arrays = { seen: { per: 'block', type: 'uint8' } };
export const admit = ({ arrays, block }) => (arrays.seen[block]++ ? 'cache' : 'bypass');
export function writeback(round) {
  if (round.isShort) round.evict(round.candidates.reduce((a, b) => (round.hits[b] < round.hits[a] ? b : a)));
}`;
const startLog = (source, changes = {}) => start({ ...SMALL_LOG, ...changes }, source, 'smr-log');
const placing = (body, top = '') =>
  `export const streams = ['a'];${top}\nexport function place(block) {\n  ${body};\n  return 0;\n}`;

test.each([
  ['a log', () => startLog(LEVELS, { 'workload.requests': 4000 })],
  ['bcache', () => start({ ...BUSY, 'workload.requests': 2500 }, SECOND_HIT)],
])(
  'in %s, seeking, forking and restoring give the straight run’s hash under state for each block',
  (_, create) => {
    const straight = create();
    const hashes = [700, 2100].map((request) => {
      while (straight.state.host.played < request) straight.step();
      return stateHash(straight);
    });
    const restored = Simulation.restore(straight.checkpoint(), straight.sources);
    const end = hashAtEnd(straight);
    expect(hashAtEnd(restored)).toBe(end);

    const timeline = new Timeline(create());
    const hashAt = (request) => (Array.from(timeline.seek({ request })), stateHash(timeline.simulation));
    while (!timeline.head.isAtEnd) timeline.advance();
    expect(timeline.snapshots.all.length).toBeGreaterThan(1);
    expect([hashAt(2100), hashAt(700), hashAt(2100)]).toEqual([hashes[1], hashes[0], hashes[1]]);
    timeline.act({ command: 'write 0 64', volume: 0 });
    expect(hashAt(Infinity)).not.toBe(end);
    timeline.switchTo(0);
    expect(hashAt(Infinity)).toBe(end);
  },
);

test('arrays and memory are a part of the hash, and a power cut or a new policy empties them', () => {
  const hashOf = (body) =>
    hashAtEnd(
      startLog(placing(body, 'export const arrays = { a: { per: 3 } };'), {
        'workload.requests': 5,
        'disk.write_cache_size': 0,
      }),
    );
  const bodies = [
    '',
    'block.arrays.a[1] = 1',
    'block.arrays.a[2] = 1',
    'block.arrays.a.fill(1)',
    'block.memory.a = 1',
  ];
  expect(new Set(bodies.map(hashOf)).size).toBe(bodies.length);
  expect(hashOf('block.arrays.a[1] + block.memory.a')).toBe(hashOf(''));

  for (const act of [{ command: 'powercut', volume: 0 }, { policy: `${LEVELS}\n` }]) {
    const timeline = new Timeline(startLog(LEVELS, { 'disk.write_cache_size': 0 }));
    const kept = () =>
      policyStatesOf(timeline.simulation).map(({ memory, arrays }) => [memory, arrays[0].written(2)]);
    Array.from(timeline.seek({ request: 100 }));
    expect(kept()).toEqual([
      [
        { calls: 1 },
        [
          [0, 1],
          [1, 1],
        ],
      ],
    ]);
    timeline.act(act);
    expect(kept()).toEqual([[{}, []]]);
  }
});

test('on a drive of 5 TB, an array for each block takes memory only where it is written', () => {
  const changes = { 'cache.enabled': 1, 'workload.pattern': 'uniform', 'workload.requests': 500 };
  const simulation = start(changes, SECOND_HIT, 'seagate-archive-5tb');
  simulation.run();
  const [{ length, written }] = policyStatesOf(simulation)[0].arrays;
  expect([length > 1e9, written(1000).length]).toEqual([true, 500]);
  expect(simulation.stack.bcache.set.state.policyArrays.get('seen').values.byteLength).toBeLessThan(20_000);
});

test('an array for each band colours the bands of each disk', () => {
  const simulation = start({ ...BUSY, 'disk.count': 2, 'workload.requests': 300 }, POLICY_TEMPLATES.notices);
  simulation.run();
  const sums = policyColoursOf(simulation).map(({ length, at }) =>
    Array.from({ length }, (_, band) => at(band)).reduce((a, b) => a + b),
  );
  expect(sums.map((sum) => sum > 0)).toEqual([true, true]);
  expect(sums[0] + sums[1]).toBe(simulation.state.host.counters.writes);
});

test('a parameter is a setting: in a file, in a sweep and during the run', () => {
  const changes = { 'workload.requests': 300, 'policy.topLevel': 1 };
  const low = startLog(LEVELS, changes);
  const { scenario } = low.state;
  expect(decodeScenario(encodeUtf8(encodeScenario(scenario)))).toEqual(scenario);
  const sweep = (axis, job) =>
    runJob({ scenario, axes: [parseAxis(axis, () => '')], seeds: [1] }, job, low.sources).report.stateHash;
  expect([1, 2].map((job) => sweep('policy.topLevel=1,3', job))).toEqual(
    [low, startLog(LEVELS, { 'workload.requests': 300 })].map(hashAtEnd),
  );
  expect(() => sweep('policy.toplevl=1,3', 1)).toThrow('the policy’s parameters are policy.topLevel');
  expect(() => sweep('policy.topLevel=4', 1)).toThrow('policy.topLevel: "4" is out of range');
  expect(() => startLog('', changes)).not.toThrow();

  const session = new Console(low);
  expect(session.execute('set policy.topLevel=9')).toEqual([expect.stringContaining('out of range')]);
  for (const line of [
    'set policy.toplevel=2',
    'write 0 8',
    'flush',
    'write 0 8',
    'flush',
    'write 0 8',
    'flush',
  ])
    session.execute(line);
  expect(policyStatesOf(low)[0].arrays[0].at(0)).toBe(2);
});

test.each([
  ['parameters = { a: 1 }', 'parameters must be an object like'],
  ['parameters = { a: { default: 5, max: 4 } }', 'parameters.a needs numbers for min and max'],
  ['parameters = { a: { defualt: 5 } }', 'did you mean default?'],
  ["parameters = { a: { default: 'x' } }", 'parameters.a needs choices'],
  ['parameters = { source: { default: 1 } }', '"source" cannot be the name'],
  ["arrays = { a: { per: 'blocks' } }", "arrays.a.per must be 'block'"],
  ["arrays = { a: { per: 1, type: 'uint8', initial: -1 } }", 'fits the type uint8'],
])('the declaration %s is refused', (declaration, message) =>
  expect(() => compilePolicy(`export function clean() {}\nexport const ${declaration};`)).toThrow(
    new RegExp(`line 2: .*${message.replace('?', '')}`),
  ),
);

test.each([
  ['block.agee < 5', 'block has no member agee; did you mean age?'],
  ['block.liveBlocks[0]', 'block has no member liveBlocks here; it is there in clean'],
  ['block.arrays.levle[0]', 'arrays has no member levle; did you mean level?'],
  ['block.parameters.limit', 'parameters has no member limit; declare it'],
  ['block.arrays.level[-1] = 1', 'arrays.level has no entry -1; its entries go from 0 to 511'],
  ['block.arrays.level[block.nothing]', 'arrays.level has no entry undefined'],
  ['block.arrays.level[0] = "hot"', 'arrays.level holds only numbers, and was given "hot"'],
  ['block.arrays.heat[0]', 'the log has no buckets'],
  ['block.memory.last = Infinity', 'block.memory.last is Infinity'],
])('%s fails with a message that says why', (body, message) => {
  const arrays = "export const arrays = { level: { per: 'block' }, heat: { per: 'bucket' } };";
  expect(() => startLog(placing(body, arrays)).run()).toThrow(message);
});

test('a misspelt column is named at its line, and a policy may still look for a member that is not there', () => {
  const run = (column) =>
    startLog(
      `export function clean(round) {\n  round.take(round.candidates[round.wanted ?? 0 * round.${column}[0]]);\n}`,
    ).run();
  expect(() => run('liveBlock')).toThrow('line 2: round has no member liveBlock; did you mean liveBlocks?');
  expect(() => run('liveBlocks')).not.toThrow();
});

test('what a policy logs, explains and pauses for is reported with its request, and changes nothing', () => {
  const source = `export function admit(request) {
    if (request.now === 2) for (let i = 0; i < 1000; i++) console.log('x'.repeat(i * 100), [1, { a: 'b' }], request.memory);
    if (request.now === 4) console.log(request), request.pause('here');
    request.explain({ twice: 2 * request.block });
    return 'cache';
  }`;
  const create = () => start({ ...BUSY, 'workload.requests': 20 }, source);
  const heard = create();
  const logs = eventsOf(heard, 'policy-logged');
  expect(logs[0]).toMatchObject({ hook: 'admit', request: 3, text: ' [1, { a: "b" }] {}' });
  expect([logs.length, logs[19].text.length, logs[20].text]).toEqual([
    22,
    501,
    expect.stringContaining('left out'),
  ]);
  expect(logs[21].text).toMatch(/^\{ volume: 0, now: 4, .* isWrite: (true|false)/);
  expect(eventsOf(create(), 'policy-paused')).toMatchObject([{ request: 5, text: 'here' }]);
  const [{ grounds }] = decisionsOf(create(), 'admit');
  expect(grounds.parts).toEqual({ twice: 2 * grounds.facts.block });
  expect(hashAtEnd(heard)).toBe(hashAtEnd(create()));
});

test('nothing that a policy is given can carry state from one call to the next', () => {
  const hidden = [
    'block',
    'Object.getPrototypeOf(block)',
    'block.arrays',
    'block.arrays.a',
    'block.arrays.a.fill',
    'block.parameters',
    'block.pause',
    'block.explain',
    'console.log',
    'place',
  ];
  const body = hidden.map(
    (it) =>
      `{ let seen; try { seen = Object.hasOwn(${it}, 'left'); Object.defineProperty(${it}, 'left', {}); } catch {} if (seen) throw new Error('${it}'); }`,
  );
  for (const some of [body, body.slice(0, -1)])
    expect(() =>
      startLog(placing(some.join('\n'), 'export const arrays = { a: { per: 1 } };'), {
        'workload.requests': 5,
      }).run(),
    ).not.toThrow();
});

test.each([
  [true, LEVELS],
  [true, SECOND_HIT],
  [true, 'const A = 2 * 4, half = (x) => x / A;\nexport const place = (b) => half(b.age);'],
  ...Object.values(POLICY_TEMPLATES).map((source) => [true, source]),
  [false, 'let n = 0;\nexport const place = () => n++;'],
  [false, 'const seen = [];\nexport const place = () => seen.push(1);'],
  [
    false,
    'const seen = [];\nexport const place = () => { { const seen = 1; } return ({ seen }).seen.push(1); };',
  ],
  [false, 'export function place() { return (place.n = 1); }'],
  [false, 'export function place() { place = null; }'],
  [false, 'export function place() { return (this.n = 1); }'],
  [false, 'const r = /a/g;\nexport const place = () => r.test("aa");'],
  [false, 'const r = Math.random();\nexport const place = () => r;'],
])('module %# is run only once if nothing can last at its top level', (expected, source) =>
  expect(isSteady(source)).toBe(expected),
);
