// What is wrong with an assignment that has the right shape. A file with such a problem is refused,
// and the editor shows each one at its place.

import { InputError, quote } from '../../core/base/errors.ts';
import { HOOK_NAMES } from '../../core/base/policy-interface.ts';
import { findConflicts } from '../../core/scenario/conflicts.ts';
import { rejectProblems, settingAt } from '../../core/scenario/settings.ts';
import type { Allowed, Answer, Assignment, Question, TeachersAssignment } from './format.ts';
import { figureNamed } from './goal-figures.ts';
import { isHook } from './hooks.ts';
import { countOfValues, namesIn, rangeOf, rightAnswer } from './questions.ts';
import { canBeAllowed, describeRange, isInRange, isNumeric, spelledIn, startOf } from './rules.ts';

/** A formula is tried on so many made-up students. */
const TRIED_IDS = 200;

export interface AssignmentProblem {
  /** Such as "title", "goal 2" or the path of a setting. */
  place: string;
  message: string;
}

function need(condition: unknown, message: string): asserts condition {
  if (!condition) throw new InputError(message);
}

function checkAllowed(assignment: Assignment, allowed: Allowed): void {
  const { path, min, max, choices } = allowed;
  const [setting, start] = [settingAt(path), startOf(assignment)];
  need(setting, 'there is no such setting');
  need(canBeAllowed(setting), 'it says what the work is, so students cannot be allowed to change it');
  need(assignment.settings.find((each) => each.path === path) === allowed, 'it is listed twice');
  need(isNumeric(setting) || (min ?? max) === undefined, 'it is not a number, so it cannot have a range');
  for (const text of [min, max, ...(choices ?? [])]) if (text !== undefined) setting.parse(text);
  need(
    isInRange(start, setting, allowed),
    `it starts at ${spelledIn(start, setting)}, which is not ${describeRange(allowed)}`,
  );
}

function checkQuestion(
  { id, questions }: Assignment,
  question: Question,
  answers?: Record<string, Answer>,
): void {
  need(
    questions.find((each) => each.id === question.id) === question,
    `the id ${quote(question.id)} is used twice`,
  );
  need(question.text.trim(), 'it needs a text');
  const names = namesIn(question.text);
  for (const name of new Set([...names, ...Object.keys(question.numbers)])) {
    const range = rangeOf(question, name);
    need(range, `{${name}} needs a range`);
    need(names.includes(name), `its text does not show {${name}}`);
    need(range.step > 0, `the step of {${name}} must be above 0`);
    need(range.from <= range.to, `the range of {${name}} ends before it starts`);
    need(countOfValues(range) <= 1e9, `{${name}} has more than a billion values; make its step larger`);
  }
  if (!answers) return;
  need(Object.hasOwn(answers, question.id), 'the teacher’s part has no answer for it');
  for (let student = 0; student < TRIED_IDS; student++)
    need(
      Number.isFinite(rightAnswer(id, question, answers[question.id], String(student))),
      'for some students the formula gives no number; can it divide by 0?',
    );
}

export function problemsOf(
  assignment: Assignment & Partial<Pick<TeachersAssignment, 'teacher'>>,
): AssignmentProblem[] {
  const { title, settings, hooks, goals, questions, rankBy, teacher } = assignment;
  const problems: AssignmentProblem[] = [];
  function check(place: string, look: () => unknown): void {
    try {
      look();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push({ place, message: error.message });
    }
  }
  check('scenario', () => startOf(assignment));
  if (problems.length > 0) return problems;
  check('title', () => need(title.trim(), 'the assignment needs a title'));
  check('scenario', () => rejectProblems(findConflicts(startOf(assignment))));
  for (const allowed of settings) check(allowed.path, () => checkAllowed(assignment, allowed));
  for (const hook of hooks)
    check('hooks', () => need(isHook(hook), `${quote(hook)} is none of ${HOOK_NAMES.join(', ')}`));
  check('goals', () =>
    need(goals.length + questions.length > 0, 'the assignment needs a goal or a question'),
  );
  goals.forEach(({ conditions }, i) =>
    check(`goal ${i + 1}`, () => conditions.forEach(({ figure, value }) => figureNamed(figure).parse(value))),
  );
  questions.forEach((question, i) =>
    check(`question ${i + 1}`, () => checkQuestion(assignment, question, teacher?.answers)),
  );
  check('rankBy', () => rankBy !== undefined && figureNamed(rankBy));
  check('seeds', () =>
    need(
      !teacher?.seeds.includes(startOf(assignment).run.seed),
      'one of them is the scenario’s own seed, which students know',
    ),
  );
  return problems;
}
