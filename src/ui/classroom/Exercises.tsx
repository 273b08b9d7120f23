// A seed's exercises: one at a time on the screen, or all on a printed sheet.

import { useEffect, useState, type ReactElement } from 'react';
import { createPortal, flushSync } from 'react-dom';
import type { Exercise } from '../../classroom/exercises.ts';
import { DataTable } from '../shared/DataTable.tsx';
import { Input } from '../shared/Input.tsx';
import { engine, report } from '../store/actions.ts';
import { Choices, letterOf } from './Choices.tsx';
import './exercises.css';
import { Glossed } from './Glossed.tsx';

interface Sheet {
  seed: number;
  exercises: Exercise[];
}

function Question({ exercise }: { exercise: Exercise }): ReactElement {
  const [guess, setGuess] = useState<number | null>(null);
  const { title, text, choices, answer, reason } = exercise;
  return (
    <section className="exercise" aria-label="Exercise">
      <div>
        <h3>{title}</h3>
        <p>
          <Glossed text={text} />
        </p>
        <DataTable table={exercise} />
      </div>
      <div>
        <Choices
          choices={choices.map((each, i) => ({ text: each, isRight: i === answer }))}
          guess={guess}
          isOpen={guess === null}
          isRevealed={guess !== null}
          onGuess={setGuess}
        />
        <p aria-live="polite">{guess !== null && reason}</p>
      </div>
    </section>
  );
}

function Paper({ sheet: { seed, exercises }, isKey }: { sheet: Sheet; isKey: boolean }): ReactElement {
  return (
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
          <p>
            {isKey
              ? `${letterOf(exercise.answer)}: ${exercise.choices[exercise.answer]}. ${exercise.reason}`
              : exercise.text}
          </p>
          {!isKey && <DataTable table={exercise} />}
          {!isKey && (
            <p>{exercise.choices.map((choice, j) => `☐ ${letterOf(j)}: ${choice}`).join('\u2003\u2003')}</p>
          )}
        </section>
      ))}
    </article>
  );
}

export function Exercises(): ReactElement {
  const [text, setText] = useState('1');
  const [sheet, setSheet] = useState<Sheet | null>(null);
  const [index, setIndex] = useState(0);
  const [printsKey, setPrintsKey] = useState(false);
  const seed = /^\d{1,9}$/.test(text.trim()) ? Number(text) : null;
  useEffect(() => {
    if (seed === null) return;
    let isWanted = true; // while the worker loads the exercises' code, its answers come in any order
    engine.classroom.exercises(seed).then((exercises) => isWanted && setSheet({ seed, exercises }), report);
    return () => void (isWanted = false);
  }, [seed]);
  const isReady = sheet !== null && sheet.seed === seed;
  const print = (isKey: boolean): void => (flushSync(() => setPrintsKey(isKey)), window.print());
  return (
    <>
      <div className="fields">
        <Input label="Seed" value={text} onChange={setText} />
        {sheet?.exercises.map(({ title }, i) => (
          <button
            key={i}
            aria-label={`Exercise ${i + 1}`}
            aria-pressed={i === index}
            title={title}
            onClick={() => setIndex(i)}
          >
            {i + 1}
          </button>
        ))}
        <span className="grow error">
          {seed === null && 'The seed must be a whole number of up to 9 digits.'}
        </span>
        <button disabled={!isReady} onClick={() => print(false)}>
          Print the sheet
        </button>
        <button disabled={!isReady} onClick={() => print(true)}>
          Print the key
        </button>
      </div>
      {sheet && <Question key={`${sheet.seed} ${index}`} exercise={sheet.exercises[index]} />}
      {sheet && createPortal(<Paper sheet={sheet} isKey={printsKey} />, document.body)}
    </>
  );
}
