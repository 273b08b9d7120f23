// Finds the hand-ins among the files that a teacher gives, inside zip files too. Every file that is not a
// computer's own clutter is accounted for: it gives a hand-in, or a reason.

import { InputError, messageOf } from '../../core/base/errors.ts';
import { compareNaturally, decodeText } from '../../core/base/text.ts';
import { formatBytes, KIB, MIB } from '../../core/base/units.ts';
import { decodeAssignment, isTeachers } from './assignment-file.ts';
import type { TeachersAssignment } from './format.ts';
import { decodeHandIn, oneLine, studentIn, type HandIn, type Student } from './hand-in.ts';
import { kindOfFile, MOST_HAND_IN_BYTES } from './kinds.ts';
import { sentenceOf } from './sentence.ts';
import { isOtherArchive, membersOf, unpack, type Member } from './zip.ts';

const MOST_ZIP_BYTES = 1024 * MIB;
/** For a zip inside a zip, which is one student's own. */
const MOST_INNER_ZIP_BYTES = 16 * MIB;
const MOST_DEPTH = 3;
/** How much an archive may unpack to, with the archives inside it. Honest hand-ins shrink about five times. */
const budgetOf = (zipBytes: number): number => 8 * MIB + 50 * zipBytes;
const CLUTTER = /(^|\/)(__MACOSX\/|\._[^/]*$|\.DS_Store$|Thumbs\.db$|desktop\.ini$|\.git\/)|\/$/i;
/** These are zip files too, but no one means them to be unpacked. */
const DOCUMENT = /\.(docx|xlsx|pptx|od[tsp]|pages|epub|jar)$/i;
const NOT_A_ZIP = 'it is an archive, but not a zip file; unpack it, and give what was in it';

export interface GivenFile {
  path: string;
  sizeBytes: number;
  /** Its first bytes. */
  read(length: number): Promise<Uint8Array> | Uint8Array;
}

export type Found = { path: string } & (
  { handIn: HandIn } | { handIn: null; reason: string; student: Student | null; isOurs: boolean }
);

export interface Gathered {
  found: Found[];
  /** A teacher may keep their own file beside the hand-ins. One inside a zip is a student's doing, and is not taken. */
  teachersFiles: TeachersAssignment[];
}

function refused(path: string, cause: string, start: Uint8Array = new Uint8Array()): Found {
  const reason = oneLine(sentenceOf(cause));
  const isOurs = kindOfFile(start) === 'hand-in';
  return {
    path: oneLine(path),
    handIn: null,
    reason,
    student: isOurs ? studentIn(decodeText(start)) : null,
    isOurs,
  };
}

function tooLarge(sizeBytes: number): string {
  return `it holds ${formatBytes(sizeBytes)}, and a hand-in has at most ${formatBytes(MOST_HAND_IN_BYTES)}`;
}

/** `above` are the budgets of the archives that this lies in, from the outermost. */
function* inZip(path: string, zip: Uint8Array, above: { leftBytes: number }[]): Generator<Found> {
  if (above.length === MOST_DEPTH) throw new InputError(`it is a zip file inside ${MOST_DEPTH} others`);
  const members = membersOf(zip).filter((member) => !CLUTTER.test(member.path));
  if (members.length === 0) throw new InputError('it is a zip file with nothing in it');
  const costOf = ({ sizeBytes, packedBytes }: Member): number => Math.max(sizeBytes, packedBytes);
  const fits = (member: Member): boolean =>
    costOf(member) <= (/\.zip$/i.test(member.path) ? MOST_INNER_ZIP_BYTES : MOST_HAND_IN_BYTES);
  const wanted = members.filter(fits);
  const bytes = wanted.reduce((sum, member) => sum + costOf(member), 0);
  // Only the teacher's own archive has room to spare for all students, so that one student's bomb cannot use up another's share.
  const budget = above.at(1) ?? {
    leftBytes: budgetOf(zip.length) + (above.length === 0 ? MOST_ZIP_BYTES / 4 : 0),
  };
  if (bytes > budget.leftBytes)
    throw new InputError(
      `it is a zip file that would unpack to ${formatBytes(bytes)}, which is far too much for hand-ins`,
    );
  budget.leftBytes -= bytes;
  for (const member of members.filter((each) => !fits(each)))
    yield refused(`${path}/${member.path}`, tooLarge(costOf(member)));
  for (const [member, content] of unpack(zip, wanted)) {
    const inner = `${path}/${member.path}`;
    if (content) yield* inFile(inner, content, [...above, budget]);
    else
      yield refused(
        inner,
        'it cannot be unpacked; the zip file is damaged here, needs a password, or uses a rare kind of compression',
      );
  }
}

function isArchive(path: string, start: Uint8Array): boolean {
  return kindOfFile(start.subarray(0, 4)) === 'zip' && !DOCUMENT.test(path);
}

function* inFile(path: string, bytes: Uint8Array, above: { leftBytes: number }[]): Generator<Found> {
  try {
    if (isArchive(path, bytes)) yield* inZip(path, bytes, above);
    else if (isOtherArchive(bytes)) yield refused(path, NOT_A_ZIP);
    else if (bytes.length > MOST_HAND_IN_BYTES) yield refused(path, tooLarge(bytes.length));
    else yield { path: oneLine(path), handIn: decodeHandIn(bytes) };
  } catch (error) {
    yield refused(path, messageOf(error), bytes.subarray(0, MOST_HAND_IN_BYTES));
  }
}

function teachersFileIn(bytes: Uint8Array): TeachersAssignment | null {
  try {
    const assignment = kindOfFile(bytes) === 'assignment' ? decodeAssignment(bytes) : null;
    return assignment && isTeachers(assignment) ? assignment : null;
  } catch {
    return null;
  }
}

export function inPathOrder(found: Found[]): Found[] {
  return found.toSorted((a, b) => compareNaturally(a.path, b.path));
}

export async function gather(files: GivenFile[]): Promise<Gathered> {
  const [found, teachersFiles] = [[] as Found[], [] as TeachersAssignment[]];
  for (const file of files.filter(({ path }) => !CLUTTER.test(path))) {
    const { path, sizeBytes } = file;
    try {
      const start = await file.read(Math.min(sizeBytes, 4 * KIB));
      if (isOtherArchive(start)) throw new InputError(NOT_A_ZIP);
      if (isArchive(path, start) && sizeBytes > MOST_ZIP_BYTES)
        throw new InputError(
          `it is a zip file of over ${formatBytes(MOST_ZIP_BYTES)}; unpack it, and give its folder`,
        );
      if (!isArchive(path, start) && sizeBytes > MOST_HAND_IN_BYTES) {
        found.push(refused(path, tooLarge(sizeBytes), start));
        continue;
      }
      const bytes = sizeBytes === start.length ? start : await file.read(sizeBytes);
      const teachers = teachersFileIn(bytes);
      if (teachers) teachersFiles.push(teachers);
      else for (const each of inFile(path, bytes, [])) found.push(each);
    } catch (error) {
      found.push(refused(path, messageOf(error)));
    }
  }
  return { found: inPathOrder(found), teachersFiles };
}
