// Questions with numbers of each student's own. The text has names in braces, and the student's id decides
// their values. The formula that gives the answer is only in the teacher's file.

import { InputError } from '../../core/base/errors.ts';
import { Hasher } from '../../core/base/hasher.ts';
import { randomBelow, seedRandom } from '../../core/base/random.ts';
import { encodeUtf8 } from '../../core/base/text.ts';
import { parseDecimal } from '../../core/base/units.ts';
import type { Answer, Question, Range } from './format.ts';
import { evaluate } from './formula.ts';

const NAME_IN_BRACES = /\{([a-z]\w{0,29})\}/gi;

/** Letter case and spaces do not count, so that a student who types the id a little differently keeps the same numbers. */
export function plainId(id: string): string {
  return id.normalize('NFKC').replace(/\s/g, '').toLowerCase();
}

export function namesIn(text: string): string[] {
  return [...new Set(Array.from(text.matchAll(NAME_IN_BRACES), ([, name]) => name))];
}

export function rangeOf({ numbers }: Question, name: string): Range | undefined {
  return Object.hasOwn(numbers, name) ? numbers[name] : undefined;
}

const withoutDust = (value: number): number => Number(value.toPrecision(12));

export function countOfValues({ from, to, step }: Range): number {
  return Math.floor(withoutDust((to - from) / step)) + 1;
}

/** Each is drawn by itself, so that it stays the same when the teacher changes the text or another number. */
export function numbersFor(assignmentId: string, question: Question, studentId: string): Map<string, number> {
  return new Map(
    Object.entries(question.numbers).map(([name, range]) => {
      const hasher = new Hasher();
      hasher.bytes(encodeUtf8(JSON.stringify([assignmentId, question.id, name, plainId(studentId)])));
      const random = seedRandom(parseInt(hasher.hex().slice(0, 13), 16), 0);
      return [name, withoutDust(range.from + range.step * randomBelow(random, countOfValues(range)))];
    }),
  );
}

export function textFor(assignmentId: string, question: Question, studentId: string): string {
  const numbers = numbersFor(assignmentId, question, studentId);
  return question.text.replace(NAME_IN_BRACES, (whole, name: string) => String(numbers.get(name) ?? whole));
}

export function rightAnswer(
  assignmentId: string,
  question: Question,
  { formula }: Answer,
  studentId: string,
): number {
  return withoutDust(evaluate(formula, numbersFor(assignmentId, question, studentId)));
}

/** A decimal comma is taken too. */
export function parseAnswer(text: string): number {
  const [, minus, digits] = /^([-−]?)(.*)$/s.exec(text.normalize('NFKC').trim()) ?? [];
  return (minus ? -1 : 1) * parseDecimal(digits);
}

/** Why an answer cannot be marked. Null if it is a number, or is empty. */
export function faultOfAnswer(text: string): string | null {
  try {
    if (text.trim() !== '') parseAnswer(text);
    return null;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

export function isRight(text: string, right: number, { tolerancePercent }: Answer): boolean {
  if (text.trim() === '' || faultOfAnswer(text) !== null) return false;
  return (
    withoutDust(Math.abs(parseAnswer(text) - right)) <=
    withoutDust((Math.abs(right) * tolerancePercent) / 100)
  );
}
