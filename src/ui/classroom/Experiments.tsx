// A "try" step with a goal: its controls, the table of the experiments made so far, and the latest verdict.

import { useEffect, useRef, useState, type ReactElement } from 'react';
import type { Outcome } from '../../classroom/experiment.ts';
import type { PlayedStep } from '../../classroom/play-lesson.ts';
import { Prose } from './Glossed.tsx';
import { runExperiment, useLesson, type OpenLesson } from './lessons.ts';
import { progressOf, useProgress } from './progress.ts';

type Plan = NonNullable<PlayedStep['experiment']>;

interface TableProps {
  plan: Plan;
  outcomes: Outcome[];
  /** The last one is still being shown, so its result is not told yet. */
  isRunning: boolean;
}

function Results({ plan: { controls, measures }, outcomes, isRunning }: TableProps): ReactElement {
  return (
    <table className="results" aria-label="Your experiments">
      <thead>
        <tr>
          <th>You tried</th>
          {measures.map(([label], i) => (
            <th key={i}>{label}</th>
          ))}
          <th>Goal</th>
        </tr>
      </thead>
      <tbody>
        {outcomes.map(({ picks, values, isReached }, row) => {
          const isTold = !isRunning || row < outcomes.length - 1;
          return (
            <tr key={picks.join()} data-reached={isTold && isReached}>
              <td>{controls.map(({ options }, i) => options.at(picks[i])?.[0]).join(' · ')}</td>
              {measures.map((_, i) => (
                <td key={i}>{isTold ? values[i] : '…'}</td>
              ))}
              <td>{isTold ? (isReached ? '✓ yes' : 'no') : '…'}</td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

export function Experiments({ lesson, plan }: { lesson: OpenLesson; plan: Plan }): ReactElement {
  const { name, index, hasArrived } = lesson;
  const outcomes = useProgress((progress) => progressOf(name, progress).outcomes[index]) ?? [];
  const isMoving = useLesson((state) => state.isMoving);
  const [picks, setPicks] = useState(() => plan.controls.map(() => 0));
  const latest = hasArrived && !isMoving ? outcomes.at(-1) : undefined;
  const resultRef = useRef<HTMLDivElement>(null);
  const hasResult = latest !== undefined && lesson.experiment !== null;
  useEffect(() => {
    if (hasResult) resultRef.current?.scrollIntoView({ block: 'nearest' });
  }, [hasResult]);
  return (
    <>
      <div className="goal prose">
        <Prose text={`Your goal: ${plan.goal}`} />
      </div>
      <form className="experiment" onSubmit={(event) => (event.preventDefault(), runExperiment(picks))}>
        {plan.controls.map(({ label, options }, i) => (
          <label key={i}>
            {label}
            <select value={picks[i]} onChange={({ target }) => setPicks(picks.with(i, Number(target.value)))}>
              {options.map(([text], pick) => (
                <option key={pick} value={pick}>
                  {text}
                </option>
              ))}
            </select>
          </label>
        ))}
        <div className="row">
          <button className={outcomes.some(({ isReached }) => isReached) ? '' : 'primary'}>
            Run the experiment
          </button>
          <span className="muted">Each one starts afresh.</span>
        </div>
      </form>
      <div className="outcome" aria-live="polite" ref={resultRef}>
        {outcomes.length > 0 && <Results plan={plan} outcomes={outcomes} isRunning={!hasArrived} />}
        {latest && (
          <div className="then prose" data-reached={latest.isReached}>
            <Prose text={`${latest.isReached ? 'You have reached the goal.' : 'Not yet.'} ${latest.text}`} />
          </div>
        )}
      </div>
    </>
  );
}
