import type { ReactElement } from 'react';
import { STREAM_FIELDS } from '../../core/scenario/phase-fields.ts';
import type { Field, Value } from '../../core/system/field.ts';
import type { Problem } from '../../core/system/scenario.ts';
import type { StreamSettings } from '../../core/workload/phases/phases.ts';
import { SettingField } from '../panels/setup/SettingField.tsx';

interface Props {
  texts: Record<string, string>;
  stream: StreamSettings;
  pathOf: (name: string) => string;
  problems: Problem[];
  onChange: (texts: Record<string, string>) => void;
}

export function StreamForm({ texts, stream, pathOf, problems, onChange }: Props): ReactElement {
  const fields = Object.entries<Field<Value, StreamSettings>>(STREAM_FIELDS).map(([name, field]) => ({
    setting: { ...field, name, path: pathOf(name) },
    problem: problems.find(({ path }) => path === pathOf(name))?.message,
  }));
  return (
    <div className="stream-form scroll" role="group" aria-label="The chosen stream">
      {fields
        .filter(({ setting, problem }) => problem ?? setting.applies?.(stream) ?? true)
        .map(({ setting, problem }) => (
          <SettingField
            key={setting.name}
            setting={setting}
            problem={problem}
            text={texts[setting.name] ?? setting.spell(setting.default)}
            onChange={(text) => onChange({ ...texts, [setting.name]: text })}
          />
        ))}
    </div>
  );
}
