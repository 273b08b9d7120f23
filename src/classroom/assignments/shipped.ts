// The assignments that come with SMR Lab, from the easiest to the hardest.

import { InputError, quote } from '../../core/base/errors.ts';
import { decodeAssignmentLink, forStudents } from './assignment-file.ts';
import { freshCopy, freshSeeds, LEAST_LIMITS } from './drafts.ts';
import { ASSIGNMENT_VERSION, type Answer, type Assignment, type TeachersAssignment } from './format.ts';
import { ASSIGNMENT_KIND } from './kinds.ts';
import { QUESTION_BANK } from './question-bank.ts';
import { POLICY_TASKS } from './shipped/policy-tasks.ts';
import { SETTING_TASKS } from './shipped/setting-tasks.ts';
import type { Shipped } from './shipped/shipped-task.ts';

export const SHIPPED: Shipped[] = [...SETTING_TASKS, ...POLICY_TASKS];

/** No seed is shipped, since everyone could read it. */
function assignmentNamed(name: string): TeachersAssignment {
  const found = SHIPPED.find((each) => each.name === name);
  if (!found)
    throw new InputError(`${quote(name)} is none of ${SHIPPED.map((each) => each.name).join(', ')}`);
  const { title, task, settings = [], hooks = [], goals, scenario, solution } = found;
  const { text, numbers, formula, tolerancePercent } = QUESTION_BANK[found.question];
  return {
    kind: ASSIGNMENT_KIND,
    version: ASSIGNMENT_VERSION,
    id: name,
    title,
    task: task.join('\n\n'),
    settings,
    hooks,
    goals,
    questions: [{ id: 'q1', points: 2, text, numbers }],
    limits: LEAST_LIMITS,
    scenario,
    teacher: { seeds: freshSeeds(), answers: { q1: { formula, tolerancePercent } }, solution },
  };
}

/** For a student who works alone. No teacher has its marking seeds. */
export function shippedForPractice(name: string): Assignment {
  return forStudents(assignmentNamed(name));
}

/** A teacher's copy has an id of its own, so only the copy for practice has a shipped name as its id. */
export function isPractice({ id }: Pick<Assignment, 'id'>): boolean {
  return SHIPPED.some(({ name }) => name === id);
}

/** No teacher will mark a copy for practice, so the page does. For any other assignment it is null. */
export function practiceAnswers(assignment: Assignment): Record<string, Answer> | null {
  return isPractice(assignment) ? assignmentNamed(assignment.id).teacher.answers : null;
}

export function shippedForTeacher(name: string): TeachersAssignment {
  return freshCopy(assignmentNamed(name));
}

/** What follows `#assignment=` in an address: the students' link, or the name of a shipped assignment. */
export function assignmentInAddress(text: string): Assignment {
  return /^[a-z-]+$/.test(text) ? shippedForPractice(text) : decodeAssignmentLink(text);
}
