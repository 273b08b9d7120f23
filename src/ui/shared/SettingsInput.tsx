import { useId, type ReactElement } from 'react';
import { settingOfParameter } from '../../core/scenario/policy-parameters.ts';
import { allSettings } from '../../core/scenario/settings.ts';
import { usePage } from '../store/store.ts';

interface Props {
  label: string;
  placeholder: string;
  value: string;
  onChange: (text: string) => void;
}

/** For text of the form PATH=VALUE. It suggests the paths. */
export function SettingsInput({ label, placeholder, value, onChange }: Props): ReactElement {
  const id = useId();
  const parameters = usePage((page) => page.info?.parameters) ?? [];
  const settings = [
    ...parameters.map(settingOfParameter),
    ...allSettings().filter(({ section }) => section !== 'policy'),
  ];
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
        {settings.map(({ path, choices, help }) => (
          <option key={path} value={`${path}=`}>
            {choices?.join(', ') ?? help}
          </option>
        ))}
      </datalist>
    </>
  );
}
