import { useState, type ReactElement } from 'react';
import { EXTRA_FIELDS } from '../../core/scenario/extra-fields.ts';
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

/** A list says itself what is sent, so these have no effect beside it. */
const NOT_FOR_LISTS =
  /^(pattern|heat|zipf|pareto|deviation|(write_)?sizes|(read|discard|random)_percent|span|align|least|gap|run_|unaligned|discard_first|verify|zone|files)/;

/** The extra settings that the stream came with stand first. The unused ones are shown on request. */
export function StreamForm({ texts, stream, pathOf, problems, onChange }: Props): ReactElement {
  const [own] = useState(() => Object.keys(texts).filter((name) => name in EXTRA_FIELDS));
  const [showsAll, setShowsAll] = useState(false);
  const fields = Object.entries<Field<Value, StreamSettings>>(STREAM_FIELDS)
    .map(([name, field]) => ({
      setting: { ...field, name, path: pathOf(name) },
      problem: problems.find(({ path }) => path === pathOf(name))?.message,
    }))
    .filter(({ setting, problem }) => {
      const { name } = setting;
      if (problem !== undefined || (name in EXTRA_FIELDS && name in texts)) return true;
      const isOffered = showsAll || !(name in EXTRA_FIELDS);
      return isOffered && !(stream.list && NOT_FOR_LISTS.test(name)) && (setting.applies?.(stream) ?? true);
    });
  const show = (test: (name: string) => boolean): ReactElement[] =>
    fields
      .filter(({ setting }) => test(setting.name))
      .map(({ setting, problem }) => (
        <SettingField
          key={setting.name}
          setting={setting}
          problem={problem}
          text={texts[setting.name] ?? setting.spell(setting.default)}
          onChange={(text) => onChange({ ...texts, [setting.name]: text })}
        />
      ));
  return (
    <div className="stream-form scroll" role="group" aria-label="The chosen stream">
      {show((name) => own.includes(name))}
      {show((name) => !(name in EXTRA_FIELDS))}
      <button className="link" aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
        {showsAll ? 'Hide the unused settings' : 'More settings: passes, rates, zones, files and waiting'}
      </button>
      {show((name) => name in EXTRA_FIELDS && !own.includes(name))}
    </div>
  );
}
