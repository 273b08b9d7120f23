import type { ReactElement } from 'react';

interface Props {
  label: string;
  value: string;
  /** Values, or values with their texts. */
  choices: readonly string[] | Record<string, string>;
  onChange: (value: string) => void;
}

export function Choice({ label, value, choices, onChange }: Props): ReactElement {
  const entries = Array.isArray(choices)
    ? choices.map((each: string) => [each, each])
    : Object.entries(choices);
  return (
    <label>
      {label}
      <select aria-label={label} value={value} onChange={({ target }) => onChange(target.value)}>
        {!entries.some(([each]) => each === value) && <option value={value}>{value || '?'}</option>}
        {entries.map(([each, text]) => (
          <option key={each} value={each}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}
