// The mark of one file. It comes from the teacher's file, the student's changes and answers, and a replay: from nothing else.

import { quote } from '../../core/base/errors.ts';
import { editionOf } from './assignment-file.ts';
import type { TeachersAssignment, Work } from './format.ts';
import type { Found } from './gather.ts';
import { figuresNamedIn, fullPoints, isMet, sumOfPoints } from './goals.ts';
import { answerTo, oneLine, type HandIn, type Student } from './hand-in.ts';
import { faultOfAnswer, isRight, rightAnswer } from './questions.ts';
import type { Fault, Replayed } from './replay.ts';
import type { Replayer } from './replayer.ts';
import { isPractice } from './shipped.ts';

export type Status = 'marked' | Fault['kind'] | 'unreadable' | 'other assignment' | 'duplicate';

export interface Mark {
  file: string;
  student: Student | null;
  status: Status;
  /** Why it is not simply marked; else empty. */
  reason: string;
  /** What the teacher may want to look into. None of it changes the points. */
  notes: string[];
  /** False if it is no one's, or if another file is that student's. */
  counts: boolean;
  rank: number | null;
  points: number;
  goals: { points: number; isMet: boolean }[];
  questions: { points: number; isRight: boolean; given: string; right: number }[];
  /** Those that the goals name, as means over the marking seeds. */
  figures: Record<string, number | null>;
  /** These two are null unless it is a hand-in for this assignment. */
  work: Work | null;
  savedAt: string | null;
}

function unmarked(file: string, student: Student | null, status: Status, reason: string): Mark {
  return {
    file,
    student,
    status,
    reason,
    notes: [],
    counts: student !== null,
    rank: null,
    points: 0,
    goals: [],
    questions: [],
    figures: {},
    work: null,
    savedAt: null,
  };
}

function questionMarks(
  { id, questions, teacher }: TeachersAssignment,
  { student, answers }: HandIn,
): Mark['questions'] {
  return questions.map((question) => {
    const [answer, given] = [teacher.answers[question.id], oneLine(answerTo(answers, question.id))];
    const right = rightAnswer(id, question, answer, student.id);
    // A teacher's formula that fails for this student's numbers must not cost the student.
    const earns = !Number.isFinite(right) || isRight(given, right, answer);
    return { points: earns ? question.points : 0, isRight: earns, given, right };
  });
}

function notesOn(
  assignment: TeachersAssignment,
  handIn: HandIn,
  questions: Mark['questions'],
  points: number,
): string[] {
  const notes = questions.flatMap(({ given, right }, i) => {
    const fault = Number.isFinite(right)
      ? faultOfAnswer(given)
      : 'the formula gives no number for this student, so the points are given';
    return fault === null ? [] : `Question ${i + 1}: ${fault}.`;
  });
  if (points < fullPoints(assignment) && handIn.assignment.edition !== editionOf(assignment))
    notes.push('The assignment has changed since this student opened it, which may have cost points.');
  return notes;
}

/** A fault in the run costs the goals. The questions still count. */
function markOf(assignment: TeachersAssignment, file: string, handIn: HandIn, replayed: Replayed): Mark {
  const { student, settings, policy, savedAt } = handIn;
  const { fault, values } = replayed;
  const goals = assignment.goals.map((goal) =>
    isMet(goal, replayed) ? { points: goal.points, isMet: true } : { points: 0, isMet: false },
  );
  const questions = questionMarks(assignment, handIn);
  const points = sumOfPoints([...goals, ...questions]);
  const valueOf = (name: string): number | null =>
    values && Number.isFinite(values[name]) ? values[name] : null;
  return {
    ...unmarked(file, student, fault?.kind ?? 'marked', oneLine(fault?.reason ?? '')),
    notes: notesOn(assignment, handIn, questions, points),
    points,
    goals,
    questions,
    figures: Object.fromEntries(figuresNamedIn(assignment).map((name) => [name, valueOf(name)])),
    work: { settings, policy },
    savedAt,
  };
}

export async function markFile(
  assignment: TeachersAssignment,
  found: Found,
  replayer: Replayer,
): Promise<Mark> {
  if (!found.handIn) return unmarked(found.path, found.student, 'unreadable', found.reason);
  const { path, handIn } = found;
  const { id, title } = handIn.assignment;
  if (id !== assignment.id) {
    const twin = isPractice({ id })
      ? 'the copy for practice, and not from your link or file'
      : 'another assignment with the same title';
    const which = title === assignment.title ? twin : oneLine(quote(title));
    return unmarked(path, handIn.student, 'other assignment', `It was made for ${which}.`);
  }
  return markOf(
    assignment,
    path,
    handIn,
    await replayer.replay(assignment, handIn, assignment.teacher.seeds),
  );
}
