// The file that a student hands in: who they are, what they changed, and their answers. It holds no result.
// A member that is not known here is passed over, so that one such as "points" changes nothing.

import * as z from 'zod/mini';
import { InputError, messageOf } from '../../core/base/errors.ts';
import { isObject, parseJson } from '../../core/base/json.ts';
import { checked, words } from '../checked.ts';
import { editionOf } from './assignment-file.ts';
import { key, spelled, WORK_MEMBERS, type Assignment, type Work } from './format.ts';
import { ASSIGNMENT_KIND, HAND_IN_KIND, kindOfFile } from './kinds.ts';

export const HAND_IN_VERSION = 1;
export const MOST_NAME_LENGTH = 100;
export const MOST_ID_LENGTH = 64;

/** Without the characters that would break a line, or turn round the text that follows. An accent joins its letter. */
export function oneLine(text: string): string {
  return text
    .replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]+/gu, ' ')
    .trim()
    .normalize();
}

const line = (text: z.ZodMiniType<string>, most: number): z.ZodMiniType<string> =>
  z.pipe(z.pipe(text, z.transform(oneLine)), words(most).check(z.minLength(1, 'it is empty')));

const STUDENT = z.object({ name: line(z.string(), MOST_NAME_LENGTH), id: line(spelled, MOST_ID_LENGTH) });
const HAND_IN = z.object({
  kind: z.literal(HAND_IN_KIND),
  version: z.number(),
  student: STUDENT,
  assignment: z.object({ id: key, title: words(100), edition: words(16) }),
  savedAt: z.iso.datetime({ offset: true }),
  answers: z.record(key, spelled),
  ...WORK_MEMBERS,
});

export type Student = z.infer<typeof STUDENT>;
export type HandIn = z.infer<typeof HAND_IN>;

export function handInOf(
  assignment: Assignment,
  student: Student,
  work: Work,
  answers: Record<string, string>,
  savedAt: Date = new Date(),
): HandIn {
  return {
    kind: HAND_IN_KIND,
    version: HAND_IN_VERSION,
    student: { name: oneLine(student.name), id: oneLine(student.id) },
    assignment: { id: assignment.id, title: assignment.title, edition: editionOf(assignment) },
    savedAt: savedAt.toISOString(),
    answers: Object.fromEntries(assignment.questions.map(({ id }) => [id, answerTo(answers, id)])),
    ...work,
  };
}

export function answerTo(answers: Record<string, string>, questionId: string): string {
  return Object.hasOwn(answers, questionId) ? answers[questionId] : '';
}

export function encodeHandIn(handIn: HandIn): string {
  return `${JSON.stringify(handIn, null, 2)}\n`;
}

/** Each JavaScript engine has its own words for broken JSON, and a mark's reason must be the same in all. */
function jsonIn(bytes: Uint8Array): unknown {
  try {
    return parseJson(bytes);
  } catch (error) {
    if (!messageOf(error).includes('not valid JSON')) throw error;
    throw new InputError('it is not valid JSON; it was cut short, or changed by hand');
  }
}

export function decodeHandIn(bytes: Uint8Array): HandIn {
  const notOurs = new InputError('it is not a hand-in that SMR Lab saved');
  if (bytes.length > 0 && (kindOfFile(bytes) ?? 'zip') === 'zip') throw notOurs;
  const data = jsonIn(bytes);
  if (isObject(data) && data.kind === ASSIGNMENT_KIND)
    throw new InputError('it is the assignment itself, and not a hand-in');
  if (!isObject(data) || data.kind !== HAND_IN_KIND) throw notOurs;
  return checked(data, HAND_IN_VERSION, HAND_IN);
}

/** Whose a damaged hand-in is, if that part of it can still be read. */
export function studentIn(text: string): Student | null {
  const found = /"student"\s*:\s*(\{(?:[^"{}]|"(?:[^"\\]|\\.){0,600}"){0,200}\})/.exec(text);
  try {
    return STUDENT.parse(JSON.parse(found?.[1] ?? ''));
  } catch {
    return null;
  }
}
