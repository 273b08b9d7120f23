// Why the run has stopped: a breakpoint, or a move that could not be made.

import { useState, type ReactElement } from 'react';
import { Icon } from '../shared/Icon.tsx';
import { ask, heedPauses } from '../store/debugging.ts';
import { usePage } from '../store/store.ts';
import { pageSystemOf } from '../systems.ts';
import { ReproductionLink } from './Crash.tsx';

export function Stops(): ReactElement | null {
  const { hit, fault, requestsDone = 0, run, stop, scenario } = usePage((page) => page.frame) ?? {};
  const isEditing = usePage((page) => page.tab === 'Policy');
  const [dismissed, setDismissed] = useState('');
  const mark = `${run} ${stop}`;
  if ((!hit && !fault) || mark === dismissed) return null;
  const { cause, question } = hit ?? {};
  const event = typeof cause === 'object' ? cause : null;
  return (
    <div className={`notice row ${fault ? 'bad' : ''}`} role="alert">
      {fault ? (
        <p className="grow">
          <strong>
            {fault.line === null ? 'The run cannot go on.' : `Your policy failed at line ${fault.line}:`}
          </strong>{' '}
          {fault.message.replace(/[^.?!]$/, '$&.')} The run stands just before that, and nothing is lost.{' '}
          {fault.line === null && <ReproductionLink />}
        </p>
      ) : (
        <p className="grow">
          <strong>Stopped at {hit?.text}.</strong>{' '}
          {typeof cause === 'string'
            ? cause
            : event && scenario && pageSystemOf(scenario).sentenceOf(event).text}
        </p>
      )}
      {fault?.line && !isEditing ? (
        <button onClick={() => usePage.setState({ tab: 'Policy' })}>Edit it</button>
      ) : null}
      {question && <button onClick={() => (ask(question), setDismissed(mark))}>Why this one?</button>}
      {event?.type === 'policy-paused' && (
        <button title="Debug can turn this on again" onClick={() => (heedPauses(false), setDismissed(mark))}>
          Do not stop again
        </button>
      )}
      {event?.type === 'request-done' && (
        <button
          onClick={() => (
            ask({
              kind: 'request',
              request: event.earlier?.played || requestsDone,
            }),
            setDismissed(mark)
          )}
        >
          Look inside it
        </button>
      )}
      <button className="icon small" aria-label="Dismiss" onClick={() => setDismissed(mark)}>
        <Icon name="close" />
      </button>
    </div>
  );
}
