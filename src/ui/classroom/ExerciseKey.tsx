// The teacher's view of a sheet: every answer, and the mistake behind each wrong choice.

import type { ReactElement } from 'react';
import type { Sheet } from './exercise-answers.ts';
import { Solution } from './ExercisePaper.tsx';

export function ExerciseKey({ sheet: { seed, exercises } }: { sheet: Sheet }): ReactElement {
  return (
    <section className="exercise-key" aria-label="The key">
      <p>
        This is the key to sheet {seed}. Give your students that seed, or the printed sheet. Anyone can open
        this view, so the sheets suit practice and not exams.
      </p>
      <ol>
        {exercises.map((exercise, i) => (
          <li key={i}>
            <h3>
              {i + 1}. {exercise.title}
            </h3>
            <Solution exercise={exercise} />
          </li>
        ))}
      </ol>
    </section>
  );
}
