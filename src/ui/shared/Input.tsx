import type { ReactElement } from 'react';

export function Input({
  label,
  width = 92,
  value,
  onChange,
}: {
  label: string;
  width?: number;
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
