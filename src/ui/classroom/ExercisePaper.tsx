// A sheet of exercises and its key, as they are printed. The teacher's view shows the same key on the screen.

import type { ReactElement } from 'react';
import { createPortal } from 'react-dom';
import type { Exercise } from '../../classroom/exercises.ts';
import { DataTable } from '../shared/DataTable.tsx';
import { letterOf } from './Choices.tsx';
import type { Sheet } from './exercise-answers.ts';

export function Solution({
  exercise: { choices, answer, reason, whyWrong },
}: {
  exercise: Exercise;
}): ReactElement {
  return (
    <>
      <p>
        <strong>
          {letterOf(answer)}: {choices[answer]}.
        </strong>{' '}
        {reason}
      </p>
      <ul className="muted">
        {whyWrong.map((why, i) => why && <li key={i}>{`Not ${letterOf(i)} (${choices[i]}). ${why}`}</li>)}
      </ul>
    </>
  );
}

function Problem({ exercise }: { exercise: Exercise }): ReactElement {
  return (
    <>
      {exercise.text.split('\n\n').map((paragraph) => (
        <p key={paragraph}>{paragraph}</p>
      ))}
      <DataTable table={exercise} />
      <p>{exercise.choices.map((choice, i) => `☐ ${letterOf(i)}: ${choice}`).join('\u2003\u2003')}</p>
    </>
  );
}

/** It is seen only in print, where it takes the place of the page. */
export function ExercisePaper({
  sheet: { seed, exercises },
  isKey,
}: {
  sheet: Sheet;
  isKey: boolean;
}): ReactElement {
  return createPortal(
    <article className="paper">
      <h1>
        SMR Lab, sheet {seed}
        {isKey && ': the key'}
      </h1>
      {!isKey && <p>Name:</p>}
      {exercises.map((exercise, i) => (
        <section key={i}>
          <h2>
            {i + 1}. {exercise.title}
          </h2>
          {isKey ? <Solution exercise={exercise} /> : <Problem exercise={exercise} />}
        </section>
      ))}
    </article>,
    document.body,
  );
}
