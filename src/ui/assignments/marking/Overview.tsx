// How the class did as a whole: its points, and how many met each goal and answered each question.

import type { ReactElement } from 'react';
import type { Assignment } from '../../../classroom/assignments/format.ts';
import { describeCondition, fullPoints } from '../../../classroom/assignments/goals.ts';
import type { Mark } from '../../../classroom/assignments/mark.ts';
import { formatCount } from '../../../core/base/units.ts';
import { Spread } from './Spread.tsx';

export function Overview({ assignment, marks }: { assignment: Assignment; marks: Mark[] }): ReactElement {
  const counted = marks.filter(({ counts }) => counts);
  const full = fullPoints(assignment);
  const mean = counted.reduce((sum, { points }) => sum + points, 0) / counted.length;
  const figures = {
    Students: formatCount(counted.length),
    'Mean points': counted.length > 0 ? `${Number(mean.toFixed(1))} of ${full}` : '–',
  };
  const parts = [
    ...assignment.goals.map((goal, i) => ({
      name: `Goal ${i + 1}`,
      text: goal.conditions.map(describeCondition).join(', and '),
      count: counted.filter(({ goals }) => goals.at(i)?.isMet).length,
    })),
    ...assignment.questions.map(({ text }, i) => ({
      name: `Question ${i + 1}`,
      text,
      count: counted.filter(({ questions }) => questions.at(i)?.isRight).length,
    })),
  ];
  return (
    <div className="overview">
      <dl className="figures">
        {Object.entries(figures).map(([label, value]) => (
          <div key={label}>
            <dt className="muted">{label}</dt>
            <dd data-fact={label}>{value}</dd>
          </div>
        ))}
      </dl>
      <Spread points={counted.map(({ points }) => points)} full={full} />
      <ul aria-label="Students who earned each part" tabIndex={parts.length > 5 ? 0 : undefined}>
        {parts.map(({ name, text, count }) => (
          <li key={name}>
            <strong>{name}</strong>
            <span className="muted one-line" title={text}>
              {text}
            </span>
            <span className="share" aria-hidden="true">
              <span style={{ width: `${(100 * count) / (counted.length || 1)}%` }} />
            </span>
            <span>
              {formatCount(count)} of {formatCount(counted.length)}
            </span>
          </li>
        ))}
      </ul>
    </div>
  );
}
