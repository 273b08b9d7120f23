import { Tabs as Radix } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';

export function Tabs({ tabs, first }: { tabs: Record<string, ReactNode>; first?: string }): ReactElement {
  const names = Object.keys(tabs);
  // It becomes a part of an id.
  const valueOf = (name: string): string => name.replaceAll(' ', '-');
  return (
    <Radix.Root className="tabs" defaultValue={valueOf(first ?? names[0])}>
      <Radix.List className="row">
        {names.map((name) => (
          <Radix.Trigger key={name} value={valueOf(name)}>
            {name}
          </Radix.Trigger>
        ))}
      </Radix.List>
      {names.map((name) => (
        <Radix.Content key={name} value={valueOf(name)}>
          {tabs[name]}
        </Radix.Content>
      ))}
    </Radix.Root>
  );
}
