import { Tabs as Radix } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';

export function Tabs({ tabs, first }: { tabs: Record<string, ReactNode>; first?: string }): ReactElement {
  const names = Object.keys(tabs);
  return (
    <Radix.Root className="tabs" defaultValue={first ?? names[0]}>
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
