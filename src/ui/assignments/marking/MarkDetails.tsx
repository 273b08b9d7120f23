// Why a student got a mark: each goal's figures, each answer beside the right one, and the work itself.

import type { ReactElement } from 'react';
import type { Condition, TeachersAssignment, Work } from '../../../classroom/assignments/format.ts';
import { formatFigure } from '../../../classroom/assignments/goal-figures.ts';
import { describeCondition } from '../../../classroom/assignments/goals.ts';
import type { Mark } from '../../../classroom/assignments/mark.ts';
import { textFor } from '../../../classroom/assignments/questions.ts';
import { plural } from '../../../core/base/units.ts';
import { Verdict } from '../Verdict.tsx';

/** In a few words. */
export function describeWork({ settings, policy }: Work): string {
  const parts = Object.entries(settings).map(([path, text]) => `${path} = ${text}`);
  if (policy !== undefined) parts.push(`a policy of ${plural(policy.trim().split('\n').length, 'line')}`);
  return parts.join(', ') || 'no change';
}

export function MarkDetails({
  assignment,
  mark,
}: {
  assignment: TeachersAssignment;
  mark: Mark;
}): ReactElement {
  const { goals, questions, figures, work, file, savedAt } = mark;
  const changes = Object.entries(work?.settings ?? {}).map(([path, text]) => `${path} = ${text}`);
  const workText = [changes.join('\n'), work?.policy].filter(Boolean).join('\n\n');
  const describe = (condition: Condition): string => {
    const value = figures[condition.figure];
    return `${describeCondition(condition)}${value === null ? '' : ` (${formatFigure(condition.figure, value)})`}`;
  };
  return (
    <div className="mark-details">
      <ul>
        {goals.map(({ isMet }, i) => (
          <li key={`goal ${i}`}>
            <Verdict isMet={isMet} /> <strong>Goal {i + 1}.</strong>{' '}
            {assignment.goals[i].conditions.map(describe).join(', and ')}.
          </li>
        ))}
        {questions.map(({ isRight, given, right }, i) => (
          <li key={`question ${i}`}>
            <Verdict isMet={isRight} words={['right', 'wrong']} /> <strong>Question {i + 1}.</strong>{' '}
            {given ? `Answered ${given}` : 'Not answered'}. The right answer is {Number(right.toPrecision(6))}
            .
            <p className="muted">{textFor(assignment.id, assignment.questions[i], mark.student?.id ?? '')}</p>
          </li>
        ))}
        <li className="muted">
          <bdi>{file}</bdi>
          {savedAt && `, saved on ${new Date(savedAt).toLocaleString()} by the student’s own clock`}
        </li>
      </ul>
      {work && <pre tabIndex={0}>{workText || 'Nothing was changed.'}</pre>}
    </div>
  );
}
