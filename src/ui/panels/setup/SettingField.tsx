import { useId, type ReactElement } from 'react';
import type { Setting } from '../../../core/scenario/settings.ts';
import { roundingOf, type Field } from '../../../core/system/field.ts';
import { Glossed, TermsAreTabStops } from '../../classroom/Glossed.tsx';

interface Props {
  setting: Field & Pick<Setting, 'name' | 'path'>;
  text: string;
  problem: string | undefined;
  onChange: (text: string) => void;
}

export function SettingField({ setting, text, problem, onChange }: Props): ReactElement {
  const id = useId();
  const rounding = roundingOf(setting, text);
  const shared = {
    id,
    name: setting.path,
    'aria-invalid': Boolean(problem),
    'aria-describedby': `${id}-help`,
  };
  return (
    <div className="setting">
      <label htmlFor={id} title={setting.path}>
        {setting.name.split(/(?<=_)/).flatMap((part, i) => [part, <wbr key={i} />])}{' '}
        <span className="muted">{setting.unit && `(${setting.unit})`}</span>
      </label>
      {typeof setting.default === 'boolean' ? (
        <input
          {...shared}
          type="checkbox"
          checked={text === '1'}
          onChange={({ target }) => onChange(target.checked ? '1' : '0')}
        />
      ) : setting.choices ? (
        <select {...shared} value={text} onChange={({ target }) => onChange(target.value)}>
          {setting.choices.map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </select>
      ) : (
        <input
          {...shared}
          type="text"
          spellCheck={false}
          autoComplete="off"
          value={text}
          onChange={({ target }) => onChange(target.value)}
        />
      )}
      <p id={`${id}-help`} className={problem ? 'error' : 'muted'} role={problem ? 'alert' : undefined}>
        {problem ? (
          `${problem[0].toUpperCase()}${problem.slice(1)}.`
        ) : (
          <TermsAreTabStops value={false}>
            {rounding && <strong>{rounding}. </strong>}
            <Glossed text={setting.help} />
          </TermsAreTabStops>
        )}
      </p>
    </div>
  );
}
