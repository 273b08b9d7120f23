// The student's view of a sheet: one exercise at a time, and the score. The first answer to each one counts.

import { useRef, useState, type ReactElement } from 'react';
import type { Exercise } from '../../classroom/exercises.ts';
import { DataTable } from '../shared/DataTable.tsx';
import { Choices, letterOf } from './Choices.tsx';
import { keepAnswers, keptAnswers, scoreOf, type Answers, type Sheet } from './exercise-answers.ts';
import { Glossed } from './Glossed.tsx';

const MARKS = { right: '✓', wrong: '✗', unanswered: '' };

function Feedback({
  exercise: { answer, reason, whyWrong },
  guess,
}: {
  exercise: Exercise;
  guess: number;
}): ReactElement {
  return (
    <>
      {guess !== answer && (
        <p>
          <strong>{letterOf(guess)} is not right.</strong> {whyWrong[guess]}
        </p>
      )}
      <p>
        <strong>{guess === answer ? 'That is right.' : `The answer is ${letterOf(answer)}.`}</strong> {reason}
      </p>
    </>
  );
}

export function ExerciseSheet({ sheet }: { sheet: Sheet }): ReactElement {
  const [answers, setAnswers] = useState(() => keptAnswers(sheet));
  const [index, setIndex] = useState(Math.max(0, answers.indexOf(null)));
  const [isKept, setIsKept] = useState(true);
  const titleRef = useRef<HTMLHeadingElement>(null);
  const [exercise, guess] = [sheet.exercises[index], answers[index]];
  const next = [answers.indexOf(null, index), answers.indexOf(null)].find((place) => place >= 0);

  function change(changed: Answers): void {
    setAnswers(changed);
    setIsKept(keepAnswers(sheet.seed, changed));
  }
  /** The button that was pressed goes away, so the focus moves to the question. */
  function turnTo(place: number): void {
    setIndex(place);
    titleRef.current?.focus();
  }

  return (
    <>
      <div className="exercise-progress">
        {sheet.exercises.map(({ title, answer }, i) => {
          const verdict = answers[i] === null ? 'unanswered' : answers[i] === answer ? 'right' : 'wrong';
          return (
            <button
              key={i}
              aria-label={`Exercise ${i + 1}`}
              aria-pressed={i === index}
              title={`${title} (${verdict})`}
              data-result={verdict}
              onClick={() => setIndex(i)}
            >
              {i + 1} {MARKS[verdict]}
            </button>
          );
        })}
        <strong data-testid="score">{scoreOf(sheet, answers)}</strong>
        {answers.some((answer) => answer !== null) && (
          <button
            title="Forget your answers to this sheet"
            onClick={() => (change(answers.map(() => null)), turnTo(0))}
          >
            Start again
          </button>
        )}
      </div>
      {!isKept && (
        <p className="error">
          This browser would not store your answers, so they are lost when you leave this sheet.
        </p>
      )}
      <section className="exercise" aria-label="Exercise">
        <div>
          <h3 ref={titleRef} tabIndex={-1}>
            {index + 1}. {exercise.title}
          </h3>
          <p className="question">
            <Glossed text={exercise.text} />
          </p>
          <DataTable table={exercise} />
        </div>
        <div>
          <Choices
            choices={exercise.choices.map((text, i) => ({ text, isRight: i === exercise.answer }))}
            guess={guess}
            isOpen={guess === null}
            isRevealed={guess !== null}
            onGuess={(choice) => change(answers.with(index, choice))}
          />
          <div className="feedback" aria-live="polite">
            {guess === null ? (
              <p className="muted">Your first choice counts.</p>
            ) : (
              <Feedback exercise={exercise} guess={guess} />
            )}
          </div>
          {guess !== null && next !== undefined && (
            <button className="primary" onClick={() => turnTo(next)}>
              Next exercise
            </button>
          )}
        </div>
      </section>
    </>
  );
}
