import type { ReactElement } from 'react';
import type { PolicyChoice } from './policy-choices.ts';

/** The options of a menu of policies, in their groups. */
export function PolicyOptions({ policies }: { policies: PolicyChoice[] }): ReactElement[] {
  return [...new Set(policies.map(({ group }) => group))].map((group) => (
    <optgroup key={group} label={group}>
      {policies
        .filter((each) => each.group === group)
        .map(({ label, title }) => (
          <option key={label} value={label}>
            {title}
          </option>
        ))}
    </optgroup>
  ));
}
