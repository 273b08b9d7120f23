import { useId, type ReactElement } from 'react';
import { allSettings } from '../../core/scenario/settings.ts';

interface Props {
  label: string;
  placeholder: string;
  value: string;
  onChange: (text: string) => void;
}

/** For text of the form PATH=VALUE. It suggests the paths. */
export function SettingsInput({ label, placeholder, value, onChange }: Props): ReactElement {
  const id = useId();
  return (
    <>
      <input
        type="text"
        className="grow"
        aria-label={label}
        placeholder={placeholder}
        list={id}
        spellCheck={false}
        value={value}
        onChange={({ target }) => onChange(target.value)}
      />
      <datalist id={id}>
        {allSettings()
          .filter(({ section }) => section !== 'policy')
          .map(({ path, choices, help }) => (
            <option key={path} value={`${path}=`}>
              {choices?.join(', ') ?? help}
            </option>
          ))}
      </datalist>
    </>
  );
}
