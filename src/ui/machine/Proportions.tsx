import type { ReactElement } from 'react';
import type { Machine } from '../../core/machine/machine.ts';
import { proportionsOf } from '../../core/machine/scale-down.ts';

/** The machine beside its small copy. */
export function Proportions({ machine: { scenario, small } }: { machine: Machine }): ReactElement | null {
  if (!small) return null;
  const rows = { 'True size': proportionsOf(scenario), 'Small copy': proportionsOf(small) };
  const names = Object.keys(rows['True size']);
  return (
    <table className="proportions" aria-label="The machine and its small copy">
      <thead>
        <tr>
          <td />
          {names.map((name) => (
            <th key={name}>{name}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {Object.entries(rows).map(([title, values]) => (
          <tr key={title}>
            <th scope="row">{title}</th>
            {names.map((name) => (
              <td key={name}>{values[name]}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
