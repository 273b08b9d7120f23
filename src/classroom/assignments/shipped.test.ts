import { expect, test } from 'vitest';
import { encodeUtf8 } from '../../core/base/text.ts';
import { isQuick } from '../../core/testing/quick.ts';
import { decodeAssignment, encodeAssignment } from './assignment-file.ts';
import { NO_WORK } from './format.ts';
import { isMet } from './goals.ts';
import { loopholesOf } from './loopholes.ts';
import { startOf } from './rules.ts';
import { practiceAnswers, SHIPPED, shippedForPractice, shippedForTeacher } from './shipped.ts';
import { handInText, studentOf } from './testing/class.ts';
import { marksOf, newReplayer } from './testing/in-process.ts';

test.each(SHIPPED.map(({ name }) => name))(
  'the model solution of %s gets full points, and the start no goal',
  async (name) => {
    const assignment = decodeAssignment(encodeUtf8(encodeAssignment(shippedForTeacher(name))));
    const { solution } = assignment.teacher;
    assignment.teacher.seeds = isQuick ? [271828182845] : [271828182845, 314159265358, 161803398874];
    const [solved] = await marksOf(assignment, { solved: handInText(assignment, studentOf(0), solution) });
    expect(solved).toMatchObject({ status: 'marked', points: 10 });
    const start = await newReplayer().replay(assignment, NO_WORK, assignment.teacher.seeds);
    expect(start.fault).toBeNull();
    expect(assignment.goals.filter((goal) => isMet(goal, start))).toEqual([]);
    expect(loopholesOf(assignment, start)).toEqual([]);
    if (isQuick) return;
    const practised = await newReplayer().replay(assignment, solution, [startOf(assignment).run.seed]);
    expect(assignment.goals.filter((goal) => !isMet(goal, practised))).toEqual([]);
  },
);

test('each teacher gets an id and seeds of their own, and a student neither seeds nor a solution', () => {
  const [first, second] = [shippedForTeacher('write-a-cleaner'), shippedForTeacher('write-a-cleaner')];
  expect(SHIPPED).toHaveLength(6);
  expect(new Set([first.id, second.id, ...first.teacher.seeds, ...second.teacher.seeds]).size).toBe(8);
  expect(JSON.stringify(shippedForPractice('write-a-cleaner'))).not.toMatch(/seeds|formula|bestScore/);
});

test('the page knows the answers of a copy for practice only, and marking says when one is handed in', async () => {
  const [practice, teachers] = [shippedForPractice('spare-space'), shippedForTeacher('spare-space')];
  expect([practice, teachers].map(practiceAnswers)).toEqual([teachers.teacher.answers, null]);
  const [mark] = await marksOf(teachers, { a: handInText(practice, studentOf(0), NO_WORK, {}) });
  expect(mark).toMatchObject({ status: 'other assignment', reason: expect.stringContaining('for practice') });
});
