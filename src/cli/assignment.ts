// `smrlab assignment`: checks a teacher's file, and makes what students get from it.

import { existsSync, readFileSync, statSync } from 'node:fs';
import { Command, Option } from 'commander';
import {
  checkAssignmentSize,
  decodeAssignment,
  encodeAssignment,
  encodeAssignmentLink,
  forStudents,
  isTeachers,
} from '../classroom/assignments/assignment-file.ts';
import { NO_WORK, type Assignment, type TeachersAssignment } from '../classroom/assignments/format.ts';
import { formatFigure } from '../classroom/assignments/goal-figures.ts';
import { describeCondition, isMet, pointsMet, sumOfPoints } from '../classroom/assignments/goals.ts';
import { loopholesOf } from '../classroom/assignments/loopholes.ts';
import type { Replayed } from '../classroom/assignments/replay.ts';
import { SHIPPED, shippedForTeacher } from '../classroom/assignments/shipped.ts';
import { InputError } from '../core/base/errors.ts';
import { plural } from '../core/base/units.ts';
import { noteInput } from './outputs.ts';
import { Exit, print, warn, withFile } from './program.ts';
import { withReplayer } from './replay-threads.ts';

export function readTeachersFile(path: string): TeachersAssignment {
  if (!existsSync(path) && SHIPPED.some(({ name }) => name === path))
    throw new InputError(
      `${path} needs marking seeds of your own first: smrlab assignment ${path} --teacher > FILE`,
    );
  return withFile(path, () => {
    checkAssignmentSize(statSync(path).size);
    noteInput(path);
    const assignment = decodeAssignment(readFileSync(path));
    if (isTeachers(assignment)) return assignment;
    throw new InputError(
      'it is the students’ file, which has no marking seeds and no answers; give the teacher’s file',
    );
  });
}

function linesOf(title: string, assignment: Assignment, replayed: Replayed): string[] {
  const { goals } = assignment;
  return [
    `${title}: ${pointsMet(assignment, replayed)} of the goals’ ${plural(sumOfPoints(goals), 'point')}`,
    ...(replayed.fault ? [`  ${replayed.fault.reason}`] : []),
    ...goals.map((goal) => {
      const conditions = goal.conditions.map(
        (each) => `${describeCondition(each)} (${formatFigure(each.figure, replayed.values?.[each.figure])})`,
      );
      return `  [${isMet(goal, replayed) ? 'x' : ' '}] ${conditions.join(', and ')}`;
    }),
  ];
}

async function check(assignment: TeachersAssignment): Promise<void> {
  const { seeds, solution } = assignment.teacher;
  const [start, solved] = await withReplayer(undefined, (replayer) =>
    Promise.all([
      replayer.replay(assignment, NO_WORK, seeds),
      solution && replayer.replay(assignment, solution, seeds),
    ]),
  );
  print([
    assignment.title,
    ...linesOf('With no change', assignment, start),
    ...(solved ? linesOf('The model solution', assignment, solved) : []),
  ]);
  loopholesOf(assignment, start).forEach(warn);
  if (solved && !assignment.goals.every((goal) => isMet(goal, solved))) process.exitCode = Exit.Fault;
}

interface Options {
  teacher?: boolean;
  students?: boolean;
  link?: string;
}

async function assignment(name: string | undefined, { teacher, students, link }: Options): Promise<void> {
  if (name === undefined) return print(SHIPPED.map((each) => `${each.name.padEnd(17)} ${each.title}`));
  // Each use of a shipped one draws another id, so what students get must come from the teacher's saved file.
  const isFile = existsSync(name) || /[./]/.test(name) || students === true || link !== undefined;
  const found = isFile ? readTeachersFile(name) : shippedForTeacher(name);
  if (link !== undefined) print([`${link.replace(/#.*/s, '')}#assignment=${encodeAssignmentLink(found)}`]);
  else if (teacher ?? students) process.stdout.write(encodeAssignment(students ? forStudents(found) : found));
  else await check(found);
}

export function assignmentCommand(): Command {
  return new Command('assignment')
    .description('replay an assignment’s start and its model solution; or list the shipped assignments')
    .argument('[assignment]', 'a teacher’s file, or the name of one that comes with SMR Lab')
    .option('--teacher', 'print the teacher’s file; a shipped assignment gets fresh marking seeds')
    .addOption(new Option('--students', 'print the students’ file').conflicts('teacher'))
    .addOption(
      new Option('--link <address>', 'print the students’ link to the page at this address').conflicts([
        'teacher',
        'students',
      ]),
    )
    .action(assignment);
}
