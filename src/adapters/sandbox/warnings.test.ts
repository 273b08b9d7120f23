import { beforeAll, expect, test } from 'vitest';
import { POLICY_TEMPLATES } from '../../core/policy/templates.ts';
import { lonePart } from '../../core/testing/policies.ts';
import { compilePolicy, preparePolicies } from '../policies.ts';

beforeAll(() => preparePolicies('any'));

const CLEAN = 'export function clean(round) { round.take(round.candidates[0]); }';
const STREAMS = "export const streams = ['a', 'b'];";
const warningsOf = (lines) =>
  compilePolicy(lines.join('\n'))
    .warnings()
    .map(({ line, reason }) => `${line}: ${reason}`);

test.each([
  [[CLEAN, 'export function replase() {}'], '2: the export replase is ignored; did you mean replace?'],
  [[CLEAN, 'export const placeBlock = () => 0;'], '2: the export placeBlock is ignored; did you mean place?'],
  [[CLEAN, 'export const score = () => 0;'], '2: the export score is ignored; the simulator looks only for'],
  [[STREAMS, 'export const place = () => 0, cleanerStream = [1];'], 'did you mean cleanerStreams?'],
  [[CLEAN, 'function replace() {}'], '2: replace is ignored, because it is not exported'],
  [[STREAMS, 'const cleanerStreams = [1];', 'export const place = () => 0;'], '2: cleanerStreams is ignored'],
  [[CLEAN, 'export const replace = "lru";'], '2: replace is ignored, because it is not a function'],
  [[CLEAN, STREAMS], '2: streams is ignored, because no function place is exported'],
  [
    ['export const clean = () => {}, replace = () => {};'],
    '1: replace is ignored; give it a line of its own',
  ],
  [[STREAMS, 'let n = 0;', 'export const place = () => (++n > 1e6 ? 1 : 0);'], '3: place changes n, but'],
  [
    [
      STREAMS,
      'const seen = new Map();',
      'const note = (n) => seen.set(n, 1);',
      'export function place(b) { note(b.number); return 0; }',
    ],
    '3: place changes seen, but',
  ],
  [
    ['const counts = {};', 'export function replace(round) {', '  counts[round.wanted] ??= 1;', '}'],
    '3: replace changes counts, but top-level variables start afresh at every call; keep what must last in round.memory',
  ],
  [[STREAMS, 'export const place = ((n) => () => n++ % 2)(0);'], '2: place relies on what its earlier calls'],
  [
    [
      'class Hand { at = 0; next() { return this.at++; } }',
      'const hand = new Hand();',
      'export const clean = (r) => r.take(r.candidates[hand.next() % 2]);',
    ],
    '3: clean relies on what its earlier calls',
  ],
])('policy %# runs, with one warning', (lines, warning) =>
  expect(warningsOf(lines)).toEqual([expect.stringContaining(warning)]),
);

test.each([
  ...Object.values(POLICY_TEMPLATES).map((source) => [[source]]),
  [[STREAMS, 'const LIMITS = [8, 32];', 'export const place = (b) => (b.age < LIMITS[0] ? 0 : 1);']],
  [
    [
      STREAMS,
      'const table = [];',
      'function fill() { table.push(0, 1); return 2; }',
      'const size = fill();',
      'export const place = (b) => table[b.number % size];',
    ],
  ],
  [[STREAMS, 'const n = 1;', 'export function place() { let n = 0; n++; return n; }']],
  [[STREAMS, 'export const place = () => (Math.random() < 0.5 ? 0 : 1);']],
  [
    [
      'export function clean(r) { r.memory.n = (r.memory.n ?? 0) + 1; r.take(r.candidates[r.memory.n % 2]); }',
    ],
  ],
  [['const replace = (x) => x;', 'export const clean = (r) => r.take(replace(r.candidates[0]));']],
  [['export function clean() { throw new Error("not on made-up input"); }']],
])('policy %# has no warning', (lines) => expect(warningsOf(lines)).toEqual([]));

test.each([
  ['\nexport function cleen() {}', /line 2: it exports no function .* did you mean clean\?/],
  [`${STREAMS}\nexport function Place() {}`, /line 2: .* did you mean place\?/],
  ['function clean() {}', /write export before it/],
])('without any hook, policy %# is refused, with the likely cause', (source, message) =>
  expect(() => compilePolicy(source)).toThrow(message),
);

test('looking for warnings leaves the random numbers of a run as they were', () => {
  const policy = compilePolicy(`${STREAMS}\nexport const place = () => Math.round(Math.random());`);
  const block = { number: 1, age: 1, fromStream: -1, bandLifetime: 1, volumeBlocks: 100 };
  const numbers = [0, 0.9, 0.9, 0, 0.9, 0, 0, 0];
  const streams = numbers.map(
    (number) => (
      policy.warnings(),
      policy.placement.streamOf(
        block,
        lonePart(() => number),
      )
    ),
  );
  expect(streams).toEqual(numbers.map(Math.round));
});
