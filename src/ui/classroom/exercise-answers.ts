// A student's answers to the exercises, kept in this browser for each sheet.

import type { Exercise } from '../../classroom/exercises.ts';
import { withStorage } from '../shared/local-storage.ts';

export interface Sheet {
  seed: number;
  exercises: Exercise[];
}

/** For each exercise, the index of the choice that was made. */
export type Answers = (number | null)[];

const LAST_SEED = 'smrlab-exercises-seed';
const keyOf = (seed: number): string => `smrlab-exercises-${seed}`;

export function lastSeed(): string {
  return withStorage((storage) => storage.getItem(LAST_SEED)) ?? '1';
}

export function keepSeed(seed: number): void {
  withStorage((storage) => storage.setItem(LAST_SEED, String(seed)));
}

/** Whatever is stored but is no choice of its exercise counts as unanswered. */
export function keptAnswers({ seed, exercises }: Sheet): Answers {
  const kept = withStorage((storage): unknown => JSON.parse(storage.getItem(keyOf(seed)) ?? '[]'));
  return exercises.map(
    ({ choices }, i) =>
      [...choices.keys()].find((choice) => Array.isArray(kept) && kept[i] === choice) ?? null,
  );
}

/** False if the browser would not store them. */
export function keepAnswers(seed: number, answers: Answers): boolean {
  return withStorage((storage) => (storage.setItem(keyOf(seed), JSON.stringify(answers)), true)) ?? false;
}

export function scoreOf({ exercises }: Sheet, answers: Answers): string {
  const right = exercises.filter(({ answer }, i) => answers[i] === answer).length;
  const left = answers.filter((answer) => answer === null).length;
  return `Your score: ${right} of ${exercises.length} right${left > 0 ? `, with ${left} still to answer` : '. You have answered them all'}.`;
}
