// The goals. Each condition is shown beside what the start and the model solution achieve.

import type { ReactElement } from 'react';
import { COMPARISONS, MOST, type Condition, type Goal } from '../../../classroom/assignments/format.ts';
import { figureNamed, formatFigure, RESULTS } from '../../../classroom/assignments/goal-figures.ts';
import { holds, rankingFigure } from '../../../classroom/assignments/goals.ts';
import type { Replayed } from '../../../classroom/assignments/replay.ts';
import { isNumeric } from '../../../classroom/assignments/rules.ts';
import { settingAt } from '../../../core/scenario/settings.ts';
import { Verdict } from '../Verdict.tsx';
import { NumberInput, ProblemAt, RemoveButton, Section, type SectionProps } from './parts.tsx';

interface Props extends SectionProps {
  start: Replayed | null;
  /** Undefined if there is no model solution. */
  solved: Replayed | null | undefined;
}

function FigureChoice({
  label,
  figures,
  value,
  onChange,
}: {
  label: string;
  figures: string[];
  value: string;
  onChange: (figure: string) => void;
}): ReactElement {
  return (
    <select
      aria-label={label}
      title={figureNamed(value).help}
      value={value}
      onChange={({ target }) => onChange(target.value)}
    >
      {[...new Set([...figures, value])].map((name) => (
        <option key={name} value={name}>
          {figureNamed(name).title}
        </option>
      ))}
    </select>
  );
}

function Achieved({
  condition,
  replayed,
  isSound,
}: {
  condition: Condition;
  replayed: Replayed | null | undefined;
  isSound: boolean;
}): ReactElement {
  if (replayed === undefined) return <span className="muted achieved">none yet</span>;
  return (
    <span className="row achieved">
      <Verdict isMet={replayed && isSound ? !replayed.fault && holds(condition, replayed.values) : null} />
      {replayed ? formatFigure(condition.figure, replayed.values?.[condition.figure]) : '…'}
    </span>
  );
}

export function GoalsSection({ assignment, problems, change, start, solved }: Props): ReactElement {
  const { goals, settings } = assignment;
  const known = [start?.values, solved?.values].filter((values) => values !== null && values !== undefined);
  const figures = [
    ...Object.keys(RESULTS).filter(
      (name) => known.length === 0 || known.some((values) => Number.isFinite(values[name])),
    ),
    ...settings
      .map(({ path }) => settingAt(path))
      .flatMap((setting) => (setting && isNumeric(setting) ? setting.path : [])),
  ];
  /** It starts near what is achieved, so that the teacher sees how a value is written. */
  function conditionOn(figure: string): Condition {
    const named = figureNamed(figure);
    const value = known.map((values) => values[figure]).findLast(Number.isFinite) ?? 0;
    const isLimit = value === 0 || !(figure in RESULTS);
    return {
      figure,
      is: named.better === 'higher' ? 'at least' : isLimit ? 'at most' : 'under',
      value: named.suggest(value),
    };
  }
  function goalOf(goal: Goal, i: number): ReactElement {
    const { conditions } = goal;
    const place = `goal ${i + 1}`;
    const isSound = !problems.some((problem) => problem.place === place);
    const set = (changes: Partial<Goal>): void =>
      change(() => ({ goals: goals.with(i, { ...goal, ...changes }) }));
    const unused = figures.find((name) => !conditions.some(({ figure }) => figure === name)) ?? figures[0];
    return (
      <div key={i} className="card goal" role="group" aria-label={`Goal ${i + 1}`}>
        <div className="condition">
          <span className="row">
            <strong>Goal {i + 1}</strong> is worth
            <NumberInput
              label="Points"
              value={goal.points}
              most={1000}
              onChange={(points) => set({ points })}
            />
            points
          </span>
          <span className="muted achieved">At the start</span>
          <span className="muted achieved">Model solution</span>
          <RemoveButton what={place} onClick={() => change(() => ({ goals: goals.toSpliced(i, 1) }))} />
        </div>
        {conditions.map((condition, j) => {
          const put = (changed: Condition): void => set({ conditions: conditions.with(j, changed) });
          return (
            <div key={j} className="condition">
              <span className="row">
                <FigureChoice
                  label="Figure"
                  figures={figures}
                  value={condition.figure}
                  onChange={(figure) => put(conditionOn(figure))}
                />
                <select
                  aria-label="Comparison"
                  value={condition.is}
                  onChange={({ target }) => put({ ...condition, is: target.value as Condition['is'] })}
                >
                  {COMPARISONS.map((each) => (
                    <option key={each}>{each}</option>
                  ))}
                </select>
                <input
                  type="text"
                  aria-label="Value"
                  maxLength={200}
                  value={condition.value}
                  onChange={({ target }) => put({ ...condition, value: target.value })}
                />
              </span>
              <Achieved condition={condition} replayed={start} isSound={isSound} />
              <Achieved condition={condition} replayed={solved} isSound={isSound} />
              {conditions.length > 1 && (
                <RemoveButton
                  what="this condition"
                  onClick={() => set({ conditions: conditions.toSpliced(j, 1) })}
                />
              )}
            </div>
          );
        })}
        <ProblemAt place={place} problems={problems} />
        {conditions.length < MOST.conditions && (
          <button className="link" onClick={() => set({ conditions: [...conditions, conditionOn(unused)] })}>
            Add a condition that must hold too
          </button>
        )}
      </div>
    );
  }
  const ranking = rankingFigure(assignment);
  return (
    <Section
      title="Goals"
      help="A goal gives all its points or none. A run with a mismatch (a read of wrong data) or a failed request meets no goal."
    >
      {goals.map(goalOf)}
      <div className="row">
        <button
          disabled={goals.length >= MOST.goals}
          onClick={() =>
            change(() => ({ goals: [...goals, { points: 4, conditions: [conditionOn(figures[0])] }] }))
          }
        >
          Add a goal
        </button>
        <span className="grow" />
        {ranking && (
          <>
            <span className="muted">Equal points are ranked by</span>
            <FigureChoice
              label="Equal points are ranked by"
              figures={figures}
              value={ranking}
              onChange={(rankBy) => change(() => ({ rankBy }))}
            />
          </>
        )}
      </div>
    </Section>
  );
}
