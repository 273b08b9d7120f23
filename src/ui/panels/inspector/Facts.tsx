import { Fragment, type ReactElement } from 'react';
import type { Fact } from '../../../worker/inspect/inspection.ts';
import { select } from '../../store/actions.ts';

export function Facts({ facts }: { facts: Fact[] }): ReactElement {
  return (
    <dl className="facts">
      {facts.map(({ label, text, link }) => (
        <Fragment key={label}>
          <dt className="muted">{label}</dt>
          <dd data-fact={label}>
            {link ? (
              <button className="link" onClick={() => select(link)}>
                {text}
              </button>
            ) : (
              text
            )}
          </dd>
        </Fragment>
      ))}
    </dl>
  );
}
