import { Tabs as Radix } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';

/** The first one is shown at first. */
export function Tabs({ tabs }: { tabs: Record<string, ReactNode> }): ReactElement {
  const names = Object.keys(tabs);
  return (
    <Radix.Root className="tabs" defaultValue={names[0]}>
      <Radix.List className="row">
        {names.map((name) => (
          <Radix.Trigger key={name} value={name}>
            {name}
          </Radix.Trigger>
        ))}
      </Radix.List>
      {names.map((name) => (
        <Radix.Content key={name} value={name}>
          {tabs[name]}
        </Radix.Content>
      ))}
    </Radix.Root>
  );
}
