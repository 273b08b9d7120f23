// Reading and writing assignments: the teacher's file, the students' file and the students' link.

import { InputError } from '../../core/base/errors.ts';
import { Hasher } from '../../core/base/hasher.ts';
import { isObject, parseJson } from '../../core/base/json.ts';
import { encodeUtf8 } from '../../core/base/text.ts';
import { formatBytes } from '../../core/base/units.ts';
import { checked } from '../checked.ts';
import { packLink, unpackLink } from '../link.ts';
import { ASSIGNMENT, ASSIGNMENT_VERSION, type Assignment, type TeachersAssignment } from './format.ts';
import { ASSIGNMENT_KIND, HAND_IN_KIND, MOST_ASSIGNMENT_BYTES } from './kinds.ts';
import { problemsOf } from './problems.ts';

export function isTeachers(assignment: Assignment): assignment is TeachersAssignment {
  return 'teacher' in assignment && assignment.teacher !== undefined;
}

/** It names what students get, and not what they do not, so that no secret can slip through. */
export function forStudents(assignment: Assignment): Assignment {
  const { kind, version, id, title, task, settings, hooks, goals, questions, rankBy, limits, scenario } =
    assignment;
  return { kind, version, id, title, task, settings, hooks, goals, questions, rankBy, limits, scenario };
}

function sortedMembers(_name: string, value: unknown): unknown {
  return isObject(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;
}

/** A fingerprint of all that students get and that bears on a mark. The id stays when a teacher changes the assignment, and this does not. */
export function editionOf({ settings, hooks, goals, questions, scenario }: Assignment): string {
  const hasher = new Hasher();
  hasher.bytes(encodeUtf8(JSON.stringify([settings, hooks, goals, questions, scenario], sortedMembers)));
  return hasher.hex();
}

function assignmentOf(data: unknown): Assignment {
  if (isObject(data) && data.kind === HAND_IN_KIND)
    throw new InputError('it is a hand-in, and not an assignment');
  if (!isObject(data) || data.kind !== ASSIGNMENT_KIND)
    throw new InputError(`it is not an assignment: its "kind" is not "${ASSIGNMENT_KIND}"`);
  const assignment = checked(data, ASSIGNMENT_VERSION, ASSIGNMENT);
  const problem = problemsOf(assignment).at(0);
  if (problem) throw new InputError(`${problem.place}: ${problem.message}`);
  return assignment;
}

/** For a host to call before it reads a file. */
export function checkAssignmentSize(bytes: number): void {
  if (bytes > MOST_ASSIGNMENT_BYTES)
    throw new InputError(
      `it is larger than ${formatBytes(MOST_ASSIGNMENT_BYTES)}, so it is not an assignment`,
    );
}

/** The teacher's or the students'. */
export function decodeAssignment(bytes: Uint8Array): Assignment {
  checkAssignmentSize(bytes.length);
  return assignmentOf(parseJson(bytes));
}

export function encodeAssignment(assignment: Assignment): string {
  // The scenario is by far the longest part, so it goes last.
  const { scenario, ...rest } = assignment;
  return `${JSON.stringify({ ...rest, scenario }, null, 2)}\n`;
}

export function encodeAssignmentLink(assignment: Assignment): string {
  const link = packLink(ASSIGNMENT_VERSION, forStudents(assignment));
  if (link === null) throw new InputError('This assignment is too large for a link. Give students its file.');
  return link;
}

export function decodeAssignmentLink(text: string): Assignment {
  return forStudents(assignmentOf(unpackLink(text, ASSIGNMENT_VERSION)));
}
