import type { ReactElement } from 'react';
import { InputError, quote } from '../../core/base/errors.ts';

export function numberOf(text: string, name: string): number {
  if (/^\d{1,15}$/.test(text.trim())) return Number(text);
  throw new InputError(`${name} is ${quote(text)}, which is not a whole number`);
}

export function Input({
  label,
  width,
  value,
  onChange,
}: {
  label: string;
  width: number;
  value: string;
  onChange: (text: string) => void;
}): ReactElement {
  return (
    <label style={{ width }}>
      {label}
      <input type="text" value={value} spellCheck={false} onChange={({ target }) => onChange(target.value)} />
    </label>
  );
}
