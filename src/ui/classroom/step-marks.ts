// What the student has made of each step that asks for something.

import type { PlayedStep } from '../../classroom/play-lesson.ts';
import type { LessonProgress } from './progress.ts';

/** `open` is a prediction that was not made, or a goal that is not reached yet. */
export type Mark = 'right' | 'wrong' | 'open';

/** Null for a step that is only read or watched. */
export function markOf(
  { choices, experiment }: PlayedStep,
  index: number,
  progress: LessonProgress,
): Mark | null {
  if (experiment) return progress.outcomes[index]?.some(({ isReached }) => isReached) ? 'right' : 'open';
  if (choices.length === 0) return null;
  const guess = progress.guesses[index];
  return guess === undefined ? 'open' : choices.at(guess)?.isRight ? 'right' : 'wrong';
}
