import { expect, test } from 'vitest';
import { encodeUtf8 } from '../../core/base/text.ts';
import { presetScenario } from '../../core/scenario/presets.ts';
import { applyChanges } from '../../core/scenario/settings.ts';
import { packLink, unpackLink } from '../link.ts';
import {
  decodeAssignment,
  decodeAssignmentLink,
  encodeAssignment,
  encodeAssignmentLink,
  forStudents,
} from './assignment-file.ts';
import { draftOfRun, LEAST_LIMITS, limitsFor } from './drafts.ts';
import { evaluate } from './formula.ts';
import { problemsOf } from './problems.ts';
import { QUESTION_BANK } from './question-bank.ts';
import { isRight, numbersFor } from './questions.ts';
import { startOf, workIn } from './rules.ts';
import { cleanerWith, smallAssignment } from './testing/class.ts';

const decoded = (data) => decodeAssignment(encodeUtf8(JSON.stringify(data)));

test('what students get is the same whatever the seeds, the answers and the solution are', () => {
  const assignment = smallAssignment();
  const teacher = {
    seeds: [5],
    answers: { q1: { formula: '7', tolerancePercent: 9 } },
    solution: { settings: {}, policy: 'x' },
  };
  const other = { ...assignment, teacher };
  expect(encodeAssignmentLink(other)).toBe(encodeAssignmentLink(assignment));
  expect(encodeAssignment(forStudents(other))).toBe(encodeAssignment(forStudents(assignment)));
  expect(unpackLink(encodeAssignmentLink(assignment), 1)).not.toHaveProperty('teacher');
  expect(decodeAssignmentLink(encodeAssignmentLink(assignment))).toEqual(forStudents(assignment));
  expect(decodeAssignmentLink(packLink(1, assignment))).not.toHaveProperty('teacher');
  expect(decoded(assignment)).toEqual(assignment);
});

test('the policy of the teacher’s run becomes the model solution, which students do not get', () => {
  const policy = cleanerWith('// the answer');
  const draft = draftOfRun(applyChanges(presetScenario('smr-log'), { 'policy.source': policy }));
  expect(draft.teacher.solution.policy).toBe(policy);
  expect(JSON.stringify(forStudents(draft))).not.toContain('the answer');
});

test.each([
  [(a) => (a.version = 2), 'its version is "2"'],
  [(a) => (a.version = '1'), 'with no quotes'],
  [(a) => (a.kind = 'smrlab-hand-in'), 'it is a hand-in'],
  [(a) => (a.teacher.seeds = []), 'teacher seeds'],
  [(a) => (a.teacher.seeds = [1]), 'the scenario’s own seed'],
  [(a) => a.settings.push({ path: 'run.seed' }), 'run.seed: it says what the work is'],
  [(a) => a.settings.push({ path: 'workload.requests' }), 'workload.requests: it says what the work is'],
  [(a) => a.settings.push({ path: 'volume.size' }), 'volume.size: it says what the work is'],
  [(a) => (a.settings[0].min = 0.2), 'it starts at 0.1, which is not from 0.2 to 0.5'],
  [(a) => (a.hooks = ['tidy']), '"tidy" is none of'],
  [(a) => (a.goals[1].conditions[0].figure = 'constructor'), 'goal 2: "constructor" is neither'],
  [
    (a) => (a.goals[0].conditions[0] = { figure: 'p99LatencyMs', is: 'under', value: 5 }),
    'write it with a unit',
  ],
  [(a) => (a.questions[0].text += ' {toString}'), 'question 1: {toString} needs a range'],
  [(a) => (a.teacher.answers.q1.formula = '1 / (percent - 7)'), 'can it divide by 0'],
  [(a) => (a.teacher.answers = {}), 'no answer for it'],
  [(a) => (a.scenario.disk.spare = 7), 'scenario: disk.spare'],
])('a faulty assignment is refused with its cause: %#', (spoil, cause) => {
  const assignment = structuredClone(smallAssignment());
  spoil(assignment);
  expect(() => decoded(assignment)).toThrow(cause);
});

test('a formula is worked out, and is never run as code', () => {
  const numbers = new Map([['a', 7]]);
  expect(evaluate('(max(a, 2, 3) + 1) * -2 / floor(4.5) + a % 4', numbers)).toBe(-1);
  expect(evaluate('(a – 1) × 4 ÷ 3 − 1', numbers)).toBe(7);
  for (const formula of ['a ^ 2', 'process.exit()', 'a = 1', 'b', 'a a', '"1"', 'sqrt()', ''])
    expect(() => evaluate(formula, numbers), formula).toThrow(
      expect.objectContaining({ name: 'InputError' }),
    );
});

test('a question’s numbers depend on the id, but not on how it is typed', () => {
  const question = { id: 'q1', ...QUESTION_BANK.meanRead };
  const drawn = (id) => [...numbersFor('a', question, id).values()];
  expect(drawn(' Ｓ12 345')).toEqual(drawn('s12345'));
  // Hand-ins of earlier releases were answered with these.
  expect(drawn('s12345')).toMatchInlineSnapshot(`
    [
      86,
      0.35,
      11,
    ]
  `);
  const all = Array.from({ length: 200 }, (_, i) => drawn(`s${i}`));
  expect(new Set(all.map(String)).size).toBeGreaterThan(180);
  expect([...new Set(all.map(([, fast]) => fast))].sort()).toEqual([0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4]);
});

test('an answer is right within its tolerance, with a point or a comma', () => {
  const verdicts = ['2.5', '2,52', ' 2.475 ', '2.53', '-2.5', '2.5 MiB', ''].map((text) =>
    isRight(text, 2.5, { tolerancePercent: 1 }),
  );
  expect(verdicts).toEqual([true, true, true, false, false, false, false]);
});

test.each(Object.entries(QUESTION_BANK))(
  'the ready-made question %s is sound',
  (_, { text, numbers, formula }) => {
    const assignment = smallAssignment();
    assignment.questions = [{ id: 'q1', points: 1, text, numbers }];
    assignment.teacher.answers.q1.formula = formula;
    expect(problemsOf(assignment)).toEqual([]);
  },
);

test('only the allowed changes of a student’s run are work', () => {
  const assignment = smallAssignment();
  const scenario = applyChanges(startOf(assignment), {
    'disk.spare': '0.2',
    'run.seed': '9',
    'policy.source': 'p',
  });
  expect(workIn(assignment, scenario)).toEqual({
    work: { settings: { 'disk.spare': '0.2' }, policy: 'p' },
    leftOut: ['run.seed'],
  });
  expect(workIn({ ...assignment, hooks: [] }, scenario).leftOut).toEqual(['run.seed', 'the policy']);
});

test('the limits leave a student twenty times the steps of the teacher’s runs', () => {
  expect(limitsFor(LEAST_LIMITS, [null, { used: { steps: 1000, policySteps: 0 } }])).toBe(LEAST_LIMITS);
  expect(limitsFor(LEAST_LIMITS, [{ used: { steps: 1e6, policySteps: 0 } }])).toEqual({
    ...LEAST_LIMITS,
    steps: 2e7,
  });
});
