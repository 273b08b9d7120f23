// For the curious: the console commands behind a step, and the comparisons that the engine has checked.

import type { ReactElement } from 'react';
import type { Verdict } from '../../classroom/figures.ts';
import type { Said } from '../../classroom/lesson-run.ts';

export function Commands({ said }: { said: Said[] }): ReactElement {
  const helps = [...new Set(said.map(({ help }) => help))].filter(Boolean);
  return (
    <>
      <ul className="said" aria-label="Commands" aria-live="polite">
        {said.map(({ line, answer }, i) => (
          <li key={i}>
            <code>{line}</code>{' '}
            <span className={/^(error|STALE|MISMATCH)/.test(answer) ? 'error' : 'muted'}>
              {answer.replace(/^ok:? ?/, '')}
            </span>
          </li>
        ))}
      </ul>
      {helps.map((help) => (
        <p key={help} className="muted">
          {help}.
        </p>
      ))}
    </>
  );
}

interface Props {
  said: Said[];
  claims: Verdict[];
  /** Lessons of version 1 count on their commands being seen. */
  startsOpen: boolean;
}

export function Workings({ said, claims, startsOpen }: Props): ReactElement | null {
  const holds = claims.every((claim) => claim.holds);
  const short = (value: number): number => Number(value.toPrecision(4));
  if (said.length + claims.length === 0) return null;
  return (
    <details className="fold workings" open={!holds || (startsOpen && said.length > 0)}>
      <summary className={holds ? 'muted' : 'error'}>
        {holds ? 'Behind the scenes (you can skip this)' : 'This run does not show what the lesson claims'}
      </summary>
      {said.length > 0 && (
        <>
          <p>The lesson typed this into the simulator, which gave the answers after the arrows:</p>
          <Commands said={said} />
        </>
      )}
      {claims.length > 0 && <p>The lesson checked its text against these figures of the run:</p>}
      {claims.map(({ claim, left, comparison, right }, i) => (
        <p key={i} data-claim={JSON.stringify([left, comparison, right])}>
          <code>{claim}</code>: {short(left)} {comparison} {short(right)}
        </p>
      ))}
    </details>
  );
}
