// The tab of exercises. A seed chooses a sheet, which is shown as a student or as a teacher needs it.

import { useEffect, useState, type ReactElement } from 'react';
import { flushSync } from 'react-dom';
import { Input } from '../shared/Input.tsx';
import { engine, report } from '../store/actions.ts';
import { keepSeed, lastSeed, type Sheet } from './exercise-answers.ts';
import { ExerciseKey } from './ExerciseKey.tsx';
import { ExercisePaper } from './ExercisePaper.tsx';
import './exercises.css';
import { ExerciseSheet } from './ExerciseSheet.tsx';

export function Exercises(): ReactElement {
  const [text, setText] = useState(lastSeed);
  const [sheet, setSheet] = useState<Sheet | null>(null);
  const [isTeacher, setIsTeacher] = useState(false);
  const [printsKey, setPrintsKey] = useState(false);
  const seed = /^\d{1,9}$/.test(text.trim()) ? Number(text) : null;
  useEffect(() => {
    if (seed === null) return;
    keepSeed(seed);
    let isWanted = true; // while the worker loads the exercises' code, its answers come in any order
    engine.classroom.exercises(seed).then((exercises) => isWanted && setSheet({ seed, exercises }), report);
    return () => void (isWanted = false);
  }, [seed]);
  const isReady = sheet !== null && sheet.seed === seed;
  const print = (isKey: boolean): void => (flushSync(() => setPrintsKey(isKey)), window.print());
  return (
    <>
      <div className="fields exercise-tools">
        <Input label="Seed" value={text} onChange={setText} />
        <span className={seed === null ? 'error' : 'muted'}>
          {seed === null
            ? 'The seed must be a whole number of up to 9 digits.'
            : 'Each seed gives a sheet with its own numbers. Your answers are kept in this browser.'}
        </span>
        <button disabled={!isReady} onClick={() => print(false)}>
          Print the sheet
        </button>
        {isTeacher && (
          <button disabled={!isReady} onClick={() => print(true)}>
            Print the key
          </button>
        )}
        <button
          aria-pressed={isTeacher}
          title="Show all the answers"
          onClick={() => setIsTeacher(!isTeacher)}
        >
          Teacher’s view
        </button>
      </div>
      {sheet && (
        <div className="exercise-view" inert={!isReady}>
          {isTeacher ? <ExerciseKey sheet={sheet} /> : <ExerciseSheet key={sheet.seed} sheet={sheet} />}
        </div>
      )}
      {sheet && <ExercisePaper sheet={sheet} isKey={isTeacher && printsKey} />}
    </>
  );
}
