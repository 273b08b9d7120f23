// The self-check in one line, which stays in sight while the Policy tab or another tool is open.

import { useEffect, type ReactElement } from 'react';
import { figureNamed, formatFigure } from '../../../classroom/assignments/goal-figures.ts';
import {
  describeCondition,
  isMet,
  pointsMet,
  rankingFigure,
  sumOfPoints,
} from '../../../classroom/assignments/goals.ts';
import { openLastProject } from '../../store/runs.ts';
import { usePage } from '../../store/store.ts';
import { useCheck } from '../replaying.ts';
import { ASSIGNMENT_TAB, homework as kept, type Homework } from '../state.ts';
import { changeDraft, edit } from '../teacher/drafts.ts';
import { Verdict } from '../Verdict.tsx';
import { showHandIn } from './HandInForm.tsx';
import { useWork } from './homework.ts';

export function HomeworkBar({ homework }: { homework: Homework }): ReactElement {
  const { key, assignment, trialOf } = homework;
  const checked = useWork(homework);
  const { replayed, problem } = useCheck('student', assignment.goals.length > 0 ? checked : null);
  const workText = JSON.stringify(checked.work);
  useEffect(() => kept.change(key, { work: JSON.parse(workText) as Homework['work'] }), [key, workText]);
  useEffect(() => usePage.setState(({ tab }) => ({ tab: tab ?? ASSIGNMENT_TAB })), []);
  const figure = rankingFigure(assignment);
  const trouble = problem ?? replayed?.fault?.reason;

  function backToEditor(draft: string, keepsSolution: boolean): void {
    if (keepsSolution)
      changeDraft(draft, ({ teacher }) => ({ teacher: { ...teacher, solution: checked.work } }));
    void openLastProject().then(() => edit(draft));
  }
  return (
    <section className="assignment-bar row" aria-label="Self-check">
      {trialOf !== null && <span className="tag">Trial</span>}
      <button
        className="link one-line"
        title="Show the task"
        onClick={() => usePage.setState({ tab: ASSIGNMENT_TAB })}
      >
        {assignment.title}
      </button>
      {assignment.goals.map((goal, i) => (
        <span key={i} className="row" title={goal.conditions.map(describeCondition).join(', and ')}>
          <Verdict isMet={replayed && isMet(goal, replayed)} /> Goal {i + 1}
        </span>
      ))}
      <span
        className={`grow one-line ${trouble ? 'error' : 'muted'}`}
        title={trouble}
        aria-live="polite"
        data-testid="self-check"
      >
        {assignment.goals.length > 0 &&
          (trouble ??
            (replayed
              ? `${pointsMet(assignment, replayed)} of ${sumOfPoints(assignment.goals)} points for the goals.${figure ? ` ${figureNamed(figure).title}: ${formatFigure(figure, replayed.values?.[figure])}.` : ''}`
              : 'Checking…'))}
      </span>
      {trialOf === null ? (
        <button className="small" onClick={showHandIn}>
          Go to the hand-in
        </button>
      ) : (
        <>
          <button className="small" onClick={() => backToEditor(trialOf, true)}>
            Keep as the model solution
          </button>
          <button className="small" onClick={() => backToEditor(trialOf, false)}>
            Back to the editor
          </button>
        </>
      )}
    </section>
  );
}
