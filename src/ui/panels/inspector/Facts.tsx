import { Fragment, type ReactElement } from 'react';
import type { Fact } from '../../../worker/inspect/inspection.ts';
import { Explained } from '../../classroom/Glossed.tsx';
import { useIsPlain } from '../../shared/wished-picture.ts';
import { select } from '../../store/actions.ts';

export function Facts({ facts }: { facts: Fact[] }): ReactElement {
  const isPlain = useIsPlain();
  const shown = facts.filter(({ label }) => !isPlain || label !== 'Priority');
  return (
    <dl className="facts">
      {shown.map(({ label, text, help, link }) => (
        <Fragment key={label}>
          <dt className="muted">{help ? <Explained word={label} meaning={help} /> : label}</dt>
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
