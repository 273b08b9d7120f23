import { beforeAll, expect, test } from 'vitest';
import { lonePart } from '../../core/testing/policies.ts';
import { compilePolicy, preparePolicies } from '../policies.ts';
import { BUSY, eventsOf, SMALL_LOG, start } from '../testing/runs.ts';
import { HOOK_SPECS } from './hook-specs.ts';

beforeAll(() => preparePolicies('any'));

const ROUNDS = Object.values(HOOK_SPECS).filter(({ isRound }) => isRound);

test.each(ROUNDS)(
  'in $name, lowest and highest find what a loop finds in every column',
  ({ name, members }) => {
    const columns = members.filter(([, kind]) => kind === 'column').map(([column]) => column);
    const source = `export function ${name}(round) {
    const { candidates } = round;
    if (candidates.length === 0) return;
    for (const column of ${JSON.stringify(columns)}) {
      const values = round[column];
      const low = candidates.reduce((a, b) => (values[b] < values[a] ? b : a));
      const high = candidates.reduce((a, b) => (values[b] > values[a] ? b : a));
      for (const given of [column, values, [...values]])
        if (round.lowest(given) !== low || round.highest(given) !== high) throw new Error(column);
      if (low !== high) console.log(column);
    }
    round.take(candidates[0]);
  }`;
    const simulation =
      name === 'clean'
        ? start(SMALL_LOG, source, 'smr-log')
        : start({ ...BUSY, 'workload.requests': 500 }, source);
    const varied = new Set(eventsOf(simulation, 'policy-logged').map(({ text }) => text));
    expect(varied.size).toBeGreaterThan(1);
  },
);

/** What an expression gives in a round whose candidates are not in order. */
function valueOf(expression, candidates = [4, 1, 3, 2]) {
  const policy = compilePolicy(`export const arrays = { own: { per: 'band' } };
    export function merge(round) {
      round.memory.value = ${expression};
    }`);
  const part = lonePart();
  policy.merge({ candidates, reason: 'idle', age: [0, 5, 9, 9, 5, 99] }, part);
  return part.store.policyMemory.value;
}

test.each([
  ["[round.lowest('age'), round.highest('age'), round.lowest('age')]", [4, 3, 4]],
  ['[round.lowest(round.age), round.highest(round.age)]', [4, 3]],
  ['(round.age[2] = -1, round.lowest(round.age))', 2],
  ['(round.arrays.own[2] = 7, round.highest(round.arrays.own))', 2],
  ['round.highest({ 1: -3, 2: -1, 3: -2, 4: -Infinity })', 2],
  ['round.lowest(Array(5).fill(Infinity))', 4],
])('%s is %j', (expression, expected) => expect(valueOf(expression)).toEqual(expected));

test('without candidates the answer is −1', () => {
  expect(valueOf("[round.lowest('age'), round.highest([])]", [])).toEqual([-1, -1]);
});

test.each([
  ["round.lowest('ages')", `one of the names 'stagedBlocks', 'writes', 'age', but was given "ages"`],
  ["round.lowest('candidates')", 'but was given "candidates"'],
  ['round.highest()', /round.highest needs an array or .* given undefined/],
  ['round.highest(null)', 'but was given null'],
  ['round.lowest((band) => band)', 'but was given a function'],
  ['round.lowest([1, 2])', 'round.lowest needs a number for each candidate, but entry 4 is undefined'],
  ['round.lowest([0, 0, NaN, 0, 0])', 'entry 2 is NaN'],
  ["round.lowest([0, '1', 0, 0, 0])", 'entry 1 is "1"'],
  ["round.lowets('age')", 'did you mean lowest?'],
])('%s is refused, on its line', (expression, message) => {
  expect(() => valueOf(expression)).toThrow(message);
  expect(() => valueOf(expression)).toThrow(expect.objectContaining({ line: 3 }));
});
