import type { ReactElement } from 'react';
import { showNumber } from '../shared/shading.ts';

interface Props {
  title: string;
  facts: Record<string, number | string>;
  helpOf?: (name: string) => string | undefined;
}

/** Named values, by the names that a policy uses for them. */
export function Facts({ title, facts, helpOf }: Props): ReactElement | null {
  if (Object.keys(facts).length === 0) return null;
  return (
    <div className="given">
      <h4 className="muted">{title}</h4>
      <dl>
        {Object.entries(facts).map(([name, value]) => (
          <div key={name} title={helpOf?.(name)}>
            <dt>{name}</dt>
            <dd>{typeof value === 'number' ? showNumber(value) : value}</dd>
          </div>
        ))}
      </dl>
    </div>
  );
}
