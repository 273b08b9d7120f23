import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { encodeAssignment, forStudents } from '../classroom/assignments/assignment-file.ts';
import {
  classFiles,
  faultyHandIns,
  honestHandIn,
  smallAssignment,
  studentOf,
  zipOf,
} from '../classroom/assignments/testing/class.ts';
import { isQuick } from '../core/testing/quick.ts';
import { runJson, scratchFolder, smrlab } from './testing/smrlab.ts';

const path = scratchFolder(afterAll);
const assignment = smallAssignment();
const teachers = path('teacher.json', encodeAssignment(assignment));

test('100 hand-ins are marked in one go, and each of the ten faulty ones gets its reason', () => {
  const zip = path('class.zip', zipOf({ ...classFiles(assignment, 100), '__MACOSX/._late': 'x' }));
  const { status, stdout, stderr } = smrlab('mark', teachers, zip, '--json', '--csv', path('marks.csv'));
  expect([status, stderr]).toEqual([0, 'note: 100 files from 97 students. 10 files need a look.\n']);
  const { marks } = JSON.parse(stdout);
  for (const [name, [, status, reason]] of Object.entries(faultyHandIns(assignment)))
    expect(
      marks.find(({ file }) => file === `class.zip/late/${name}`),
      name,
    ).toMatchObject({ status, reason: expect.stringMatching(reason) });
  for (let i = 0; i < 90; i++)
    expect(marks.find(({ student, counts }) => counts && student.id === studentOf(i).id)).toMatchObject({
      status: 'marked',
      points: [0, 4, 8, 8, 4][i % 5] + (i % 4 === 0 ? 0 : 2),
    });
  expect(readFileSync(path('marks.csv'), 'utf8').trim().split('\n')).toHaveLength(101);

  const runs = assignment.teacher.seeds.map((seed) =>
    runJson(teachers, '--set', 'disk.spare=0.25', '--seed', String(seed)),
  );
  expect(marks[0]).toMatchObject({ rank: 1, points: 10 });
  expect(marks[0].figures.writeAmplification).toBeCloseTo(
    (runs[0].disk.writeAmplification + runs[1].disk.writeAmplification) / 2,
    12,
  );
});

test('a folder may hold the teacher’s file, earlier marks and a circle of links', () => {
  mkdirSync(path('folder/inner'), { recursive: true });
  path('folder/inner/a.json', honestHandIn(assignment, 2));
  symlinkSync(path('folder'), path('folder/inner/again'));
  const own = path('folder/teacher.json', encodeAssignment(assignment));
  const csv = path('folder/marks.csv', 'old');
  expect(smrlab('mark', own, path('folder'), '--csv', csv).stderr).toBe('note: 1 file from 1 student.\n');
  expect(readFileSync(csv, 'utf8')).toMatch(/\ns240002,Chen Wang,10,10,1,marked,.*,folder\/inner\/a.json\n$/);
  expect(smrlab('mark', own, path('folder'), '--csv', path('folder/inner/a.json')).stderr).toContain(
    'write to another',
  );
});

test('the students’ file cannot mark, and a missing hand-in is bad input', () => {
  const students = path('students.json', smrlab('assignment', teachers, '--students').stdout);
  expect(JSON.parse(readFileSync(students, 'utf8'))).toEqual(
    JSON.parse(JSON.stringify(forStudents(assignment))),
  );
  expect(smrlab('mark', students, teachers)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no marking seeds'),
  });
  expect(smrlab('mark', teachers, path('missing'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no such file'),
  });
});

test.skipIf(isQuick)('a model solution that misses a goal fails the check of an assignment', () => {
  const teacher = { ...assignment.teacher, solution: { settings: { 'disk.spare': '0.4' } } };
  const { status, stdout } = smrlab(
    'assignment',
    path('weak.json', encodeAssignment({ ...assignment, teacher })),
  );
  expect(status).toBe(1);
  expect(stdout).toContain('The model solution: 4 of the goals’ 8 points');
});
