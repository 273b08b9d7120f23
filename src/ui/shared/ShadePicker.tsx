import type { ReactElement } from 'react';
import { shadeBy, useShading } from './shading.ts';

/** For a map of bands. It is there only while the user's policy keeps a number for each. */
export function ShadePicker({ label }: { label: string }): ReactElement | null {
  const { names, shading } = useShading('band');
  if (names.length === 0) return null;
  return (
    <select
      className="small"
      aria-label={label}
      value={shading?.name ?? ''}
      onChange={({ target }) => shadeBy('band', target.value || undefined)}
    >
      <option value="">by contents</option>
      {names.map((name) => (
        <option key={name} value={name}>
          by {name} (yours)
        </option>
      ))}
    </select>
  );
}
