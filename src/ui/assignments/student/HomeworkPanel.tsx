// The student's view of an assignment, as a tool on the rail: the task, the changes, the goals, the questions and the hand-in.

import type { ReactElement } from 'react';
import type { Assignment } from '../../../classroom/assignments/format.ts';
import { figureNamed, formatFigure } from '../../../classroom/assignments/goal-figures.ts';
import { describeCondition, fullPoints, holds, isMet } from '../../../classroom/assignments/goals.ts';
import { startOf } from '../../../classroom/assignments/rules.ts';
import { isPractice } from '../../../classroom/assignments/shipped.ts';
import { plural } from '../../../core/base/units.ts';
import { Prose } from '../Prose.tsx';
import { useCheckResult, type Check } from '../replaying.ts';
import { useOpenHomework, type Homework } from '../state.ts';
import { Verdict } from '../Verdict.tsx';
import { Changes } from './Changes.tsx';
import { HandInForm } from './HandInForm.tsx';
import { useWork } from './homework.ts';
import { Identity, Questions } from './Questions.tsx';

function Goals({
  assignment,
  check: { replayed, problem },
}: {
  assignment: Assignment;
  check: Check;
}): ReactElement {
  const { warmup } = startOf(assignment).run;
  const trouble = problem ?? (replayed?.fault && `${replayed.fault.reason} Such a run meets no goal.`);
  return (
    <section aria-label="Goals">
      <h3>Goals</h3>
      <ol className="goals">
        {assignment.goals.map((goal, i) => (
          <li key={i}>
            <Verdict isMet={replayed && isMet(goal, replayed)} />
            <div>
              <p className="muted">
                Goal {i + 1}, for {plural(goal.points, 'point')}
              </p>
              {goal.conditions.map((condition, j) => (
                <p key={j} className="row" title={figureNamed(condition.figure).help}>
                  <span className="grow">
                    {describeCondition(condition)}
                    {j < goal.conditions.length - 1 && ', and'}
                  </span>
                  <strong data-holds={holds(condition, replayed?.values ?? null)}>
                    {replayed ? formatFigure(condition.figure, replayed.values?.[condition.figure]) : '…'}
                  </strong>
                </p>
              ))}
            </div>
          </li>
        ))}
      </ol>
      {trouble && <p className="callout error">{trouble}</p>}
      <p className="muted small-print">
        These figures are of your run played to its end
        {warmup > 0 && `. They leave out the first ${plural(warmup, 'request')}, which only warm the disk up`}
        .{' '}
        {!isPractice(assignment) &&
          ' Your teacher plays it with other random requests, so leave a little margin.'}
      </p>
    </section>
  );
}

function Contents({ homework }: { homework: Homework }): ReactElement {
  const { assignment } = homework;
  const { title, task, settings, hooks, goals, questions } = assignment;
  const checked = useWork(homework);
  const check = useCheckResult('student', checked);
  return (
    <div className="homework scroll" tabIndex={0}>
      <section aria-label="Task">
        <h2 dir="auto">
          {title} <span className="tag">{plural(fullPoints(assignment), 'point')}</span>
        </h2>
        <Prose text={task} />
      </section>
      {settings.length + hooks.length > 0 && (
        <Changes homework={homework} work={checked.work} leftOut={checked.leftOut} />
      )}
      {goals.length > 0 && <Goals assignment={assignment} check={check} />}
      <Identity homework={homework} />
      {questions.length > 0 && <Questions homework={homework} />}
      <HandInForm homework={homework} work={checked.work} check={check} />
    </div>
  );
}

export function HomeworkPanel(): ReactElement | null {
  const homework = useOpenHomework();
  return homework ? <Contents key={homework.key} homework={homework} /> : null;
}
