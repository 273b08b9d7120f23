// A prediction's choices, in an order of the student's own, and the reason why a wrong one is wrong.

import type { ReactElement } from 'react';
import { randomBelow, seedRandom } from '../../core/base/random.ts';
import { Choices } from './Choices.tsx';
import { Prose } from './Glossed.tsx';
import { reveal, type OpenLesson } from './lessons.ts';
import { useProgress } from './progress.ts';

/** Lessons of version 1 keep their order, because their choices may speak of one another. */
function orderOf({ version, title, steps, index }: OpenLesson, seed: number): number[] {
  const left = [...steps[index].choices.keys()];
  if (version === 1) return left;
  const stream = [...title].reduce((sum, char) => (31 * sum + char.charCodeAt(0)) | 0, index);
  const random = seedRandom(seed, stream);
  return steps[index].choices.map(() => left.splice(randomBelow(random, left.length), 1)[0]);
}

export function Prediction({ lesson }: { lesson: OpenLesson }): ReactElement {
  const { steps, index, guess, isRevealed, hasArrived } = lesson;
  const order = orderOf(
    lesson,
    useProgress(({ seed }) => seed),
  );
  return (
    <Choices
      choices={order.map((i) => steps[index].choices[i])}
      guess={guess === null ? null : order.indexOf(guess)}
      isOpen={!isRevealed}
      isRevealed={hasArrived}
      onGuess={(place) => reveal(order[place])}
    />
  );
}

/** The student's own mistake comes first. The other wrong choices wait in a fold. */
export function WhyNot({ lesson: { steps, index, guess } }: { lesson: OpenLesson }): ReactElement | null {
  const choice = guess === null ? undefined : steps[index].choices.at(guess);
  if (!choice?.why || choice.isRight) return null;
  return (
    <div className="why-not prose">
      <Prose text={`Not quite. ${choice.why}`} />
    </div>
  );
}

export function OtherChoices({
  lesson: { steps, index, guess },
}: {
  lesson: OpenLesson;
}): ReactElement | null {
  const others = steps[index].choices.filter(({ isRight, why }, i) => !isRight && why && i !== guess);
  if (others.length === 0) return null;
  return (
    <details className="fold">
      <summary className="muted">Why not the other {others.length > 1 ? 'answers' : 'answer'}?</summary>
      {others.map(({ text, why }, i) => (
        <div key={i} className="prose">
          <b>{text}</b>
          <Prose text={why} />
        </div>
      ))}
    </details>
  );
}
