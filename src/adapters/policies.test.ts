import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { Timeline } from '../core/debug/timeline.ts';
import { PolicyError } from '../core/policy/policy.ts';
import { POLICY_TEMPLATES } from '../core/policy/templates.ts';
import { reportOf } from '../core/report/report.ts';
import { Simulation } from '../core/run/simulation.ts';
import { stateHash } from '../core/run/state-hash.ts';
import { scenarioWith, TINY } from '../core/testing/scenarios.ts';
import { compilePolicy, preparePolicies } from './policies.ts';

beforeAll(() => preparePolicies('any'));

const LOG = {
  'volume.size': '4M',
  'disk.band_size': '128k',
  'workload.requests': 5000,
  'workload.pattern': 'hot-cold',
};
const CACHE = {
  ...TINY,
  'cache.enabled': 1,
  'disk.kind': 'conventional',
  'workload.fill': 0,
  'workload.read_percent': 50,
  'workload.requests': 1500,
};

function start(changes, source = '') {
  return Simulation.create(scenarioWith({ ...changes, 'policy.source': source }, 'smr-log'), {
    compile: compilePolicy,
  });
}

function finish(simulation) {
  simulation.run();
  return reportOf(simulation);
}

const RANDOM =
  'export const clean = (round) => round.take(round.candidates[Math.floor(Math.random() * round.candidates.length)]);';

test.each([
  ['greedy', POLICY_TEMPLATES.cleaning, { ...LOG, 'disk.cleaner': 'greedy' }, { 'disk.cleaner': 'fifo' }],
  ['random', RANDOM, { ...LOG, 'disk.cleaner': 'random' }, { 'disk.cleaner': 'fifo' }],
  [
    'hot-cold',
    POLICY_TEMPLATES.placement,
    { ...LOG, 'disk.placement': 'hot-cold' },
    { 'disk.placement': 'single' },
  ],
])('%s, written as a user’s policy, gives the built-in one’s run', (_name, source, changes, other) => {
  const builtIn = finish(start(changes));
  expect(finish(start({ ...changes, ...other }, source))).toEqual(builtIn);
  expect(finish(start({ ...changes, ...other }))).not.toEqual(builtIn);
});

test('so does lru, whose name stays in the superblock', () => {
  const builtIn = finish(start(CACHE));
  expect(finish(start(CACHE, POLICY_TEMPLATES.replacement))).toEqual(builtIn);
  expect(
    finish(start(CACHE, POLICY_TEMPLATES.replacement.replace('= recency * sectors', '= -recency * sectors'))),
  ).not.toEqual(builtIn);
});

test('the guide’s example beats greedy, as the guide says', () => {
  const guide = readFileSync('docs/policies.md', 'utf8');
  const [, source] = /```js\n(.*?)```/s.exec(guide);
  const changes = Object.fromEntries(
    [.../```sh\n(.*?)```/s.exec(guide)[1].matchAll(/--set (\S+)=(\S+)/g)].map((match) => match.slice(1)),
  );
  const [own, greedy] = [source, ''].map((each) =>
    finish(start(changes, each)).disk.writeAmplification.toFixed(2),
  );
  expect(guide).toContain(`${own}, against ${greedy} for greedy`);
  expect(Number(own)).toBeLessThan(Number(greedy));
});

test('it sees nothing of the host', () => {
  const names = [
    'window',
    'self',
    'document',
    'process',
    'require',
    'fetch',
    'indexedDB',
    'XMLHttpRequest',
    'WebSocket',
    'setTimeout',
    'Date',
    'performance',
    'std',
    'os',
  ];
  const source = `throw new Error(${JSON.stringify(names)}.filter((name) => name in globalThis).join() || 'none');`;
  expect(() => compilePolicy(source)).toThrow('line 1: none');
});

test('its memory is part of the run and nothing else lasts, so a rewound run is the same run', () => {
  const source = `let calls = 0;
    export function clean(round) {
      if (++calls > 1) throw new Error('a variable lasted');
      round.memory.turn = (round.memory.turn ?? 0) + 1;
      round.take(round.candidates[round.memory.turn % 3 + Math.floor(2 * round.random())]);
    }`;
  const timeline = new Timeline(start(LOG, source));
  while (!timeline.head.isAtEnd) timeline.advance();
  const hash = stateHash(timeline.simulation);
  expect(timeline.simulation.stack.state.disks[0].disk.layer.bands.policyMemory.turn).toBeGreaterThan(100);
  for (const request of [4100, Infinity]) Array.from(timeline.seek({ request }));
  expect(stateHash(timeline.simulation)).toBe(hash);
});

const clean = (body) =>
  `export function clean(round) {\n  const first = round.candidates.at(0);\n  ${body}\n}`;

test.each([
  [LOG, clean('while (true) {}'), 3, 'endless loop'],
  [LOG, clean('for (let i = 0; i >= 0; i++) try { first + i; } catch {}'), 3, 'endless loop'],
  [LOG, clean('/(a+)+$/.test("a".repeat(60) + "b");'), 3, 'endless loop'],
  [LOG, clean('Array(4e9).includes(1);'), 3, 'the array is too long'],
  [LOG, clean('for (const all = []; ; ) all.push(new Float64Array(1e6));'), 3, 'more than 128 MiB'],
  [LOG, clean('(function down() { down(); })();'), 3, 'stack overflow'],
  [LOG, clean('eval("(".repeat(1e5));'), 1, 'too deeply'],
  [LOG, clean('round.bands.length;'), 3, 'TypeError'],
  [LOG, clean('Math.left = 1;'), 3, 'not extensible'],
  [LOG, clean('round.take(0);'), 3, 'band 0 cannot be taken: it is not full'],
  [LOG, clean('round.take(first); round.take(round.candidates[1]);'), 3, 'one too many'],
  [LOG, clean('round.memory.seen = new Map();'), 1, 'but round.memory.seen is of the class Map'],
  [LOG, clean('round.memory.a = [1, { b: 1 / 0 }];'), 1, 'but round.memory.a[1].b is Infinity'],
  [LOG, clean('round.memory.f = () => 1;'), 1, 'round.memory holds only JSON'],
  [LOG, clean('round.memory.self = round.memory;'), 1, 'circular'],
  [LOG, clean('return first;'), 1, 'took none'],
  [
    LOG,
    clean(
      'round.take(round.candidates.reduce((a, b) => (round.liveBlocks[b] >= round.liveBlocks[a] ? b : a)));',
    ),
    1,
    'keeps taking bands that are all live',
  ],
  [LOG, 'export const streams = ["a"];\nexport const place = () => 1;', 2, 'place returned 1'],
  [
    CACHE,
    'export function replace(round) {\n  round.take(round.firstBucket);\n}',
    2,
    'cannot be taken: it is metadata',
  ],
  [
    CACHE,
    'export function replace(round) {\n  round.take("20");\n}',
    2,
    'round.take needs a number, but was given "20"',
  ],
])(
  'failure %# names its line, and the run goes on from just before it as if nothing had happened',
  (changes, source, line, message) => {
    const timeline = new Timeline(start(changes));
    Array.from(timeline.seek({ request: 600 }));
    timeline.act({ policy: source });
    let error;
    try {
      while (!timeline.head.isAtEnd) timeline.advance();
    } catch (thrown) {
      error = thrown;
    }
    expect(error).toBeInstanceOf(PolicyError);
    expect(error).toMatchObject({ line, reason: expect.stringContaining(message) });
    timeline.recover();
    timeline.act({ policy: changes === LOG ? POLICY_TEMPLATES.cleaning : POLICY_TEMPLATES.replacement });
    const report = finish(timeline.simulation);
    // That one policy made legal choices before it failed.
    if (message.startsWith('keeps')) expect(report.mismatches).toBe(0);
    else expect(report).toEqual(finish(start(changes)));
  },
);

test.each([
  ['const x = 1;', 'line 1: it exports no function'],
  ['\nimport fs from "fs";', 'line 2: a policy imports nothing'],
  ['\n\nexport function clean() { let x = ; }', 'line 3: SyntaxError'],
  ['export function clean() {\n  if (1) {\n}', 'line 3: it ends too early'],
  ['\nexport function place() {}', 'line 2: place needs the names of 1 to 16 streams'],
])('module %# is refused', (source, message) => expect(() => compilePolicy(source)).toThrow(message));

test('a placement with other streams cannot take over in the middle, and the attempt changes nothing', () => {
  const timeline = new Timeline(start(LOG));
  Array.from(timeline.seek({ request: 2000 }));
  Array.from(timeline.seek({ request: 1500 }));
  expect(() => timeline.act({ policy: POLICY_TEMPLATES.placement })).toThrow('must be used from the start');
  expect([timeline.story.branches.length, timeline.branch.end.played, timeline.head.played]).toEqual([
    1, 2000, 1500,
  ]);
});

test('nor can it where it is never called, but would change the size of a disk', () => {
  const changes = { 'fs.enabled': 1, 'disk.kind': 'conventional', 'workload.requests': 10 };
  const timeline = new Timeline(
    Simulation.create(scenarioWith(changes, 'shingledfs'), { compile: compilePolicy }),
  );
  expect(() => timeline.act({ policy: POLICY_TEMPLATES.placement })).toThrow('must be used from the start');
});

test('comments do not hide exports or make imports, and a declaration may export two names', () => {
  const { placement } = compilePolicy(`/*
    import nothing
  */ export const streams = ['a//b', 'gc'], cleanerStreams = [1];
  const slash = /[/*]/;
  /** The first. */ export function place(block, clean = 2) { return 0; }`);
  expect([placement.streams, placement.cleanerStreams]).toEqual([['a//b', 'gc'], 1]);
});
