import type { ReactElement } from 'react';
import type { Answer } from '../../worker/questions/question.ts';

/** What a decision cost: its main figures, the same in sentences, and what they do not count. */
export function Cost({ answer: { figures = [], summary, leavesOut } }: { answer: Answer }): ReactElement {
  return (
    <section className="cost" aria-label="What it cost">
      {figures.length > 0 && (
        <dl>
          {figures.map(([label, text]) => (
            <div key={label}>
              <dt className="muted">{label}</dt>
              <dd>{text}</dd>
            </div>
          ))}
        </dl>
      )}
      {summary.map((text) => (
        <p key={text}>{text}</p>
      ))}
      {leavesOut && <p className="muted">{leavesOut}</p>}
    </section>
  );
}
