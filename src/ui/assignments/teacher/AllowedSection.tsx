// Which settings and hooks students may change, with the value that each setting starts at.

import { Fragment, type ReactElement } from 'react';
import { spelledOut } from '../../../classroom/assignments/drafts.ts';
import type { Allowed } from '../../../classroom/assignments/format.ts';
import { describeHook } from '../../../classroom/assignments/hooks.ts';
import {
  canBeAllowed,
  isNumeric,
  spelledIn,
  startOf,
  tryWork,
} from '../../../classroom/assignments/rules.ts';
import { hooksCalledIn } from '../../../core/scenario/idle-policy-parts.ts';
import { allSettings, applyChanges, settingAt, type Setting } from '../../../core/scenario/settings.ts';
import { CheckedInput, ProblemAt, RemoveButton, Section, type SectionProps } from './parts.tsx';

function ValueField({
  setting,
  label,
  value,
  take,
}: {
  setting: Setting;
  label: string;
  value: string;
  take: (text: string) => void;
}): ReactElement {
  const choices = typeof setting.default === 'boolean' ? ['0', '1'] : setting.choices;
  if (!choices)
    return <CheckedInput label={label} value={value} take={(text) => (setting.parse(text), take(text))} />;
  return (
    <select aria-label={label} value={value} onChange={({ target }) => take(target.value)}>
      {choices.map((choice) => (
        <option key={choice}>{choice}</option>
      ))}
    </select>
  );
}

function RangeCells({
  setting,
  allowed,
  onChange,
}: {
  setting: Setting;
  allowed: Allowed;
  onChange: (allowed: Allowed) => void;
}): ReactElement {
  const { path, choices: all = [] } = setting;
  const chosen = allowed.choices ?? all;
  function toggle(choice: string): void {
    const choices = all.filter((each) => chosen.includes(each) !== (each === choice));
    onChange({ path, choices: choices.length === all.length ? undefined : choices });
  }
  const limit = (end: 'min' | 'max', label: string): ReactElement => (
    <input
      type="text"
      aria-label={`${label} ${path}`}
      placeholder="any"
      maxLength={200}
      value={allowed[end] ?? ''}
      onChange={({ target }) => onChange({ ...allowed, [end]: target.value || undefined })}
    />
  );
  return (
    <td>
      <div className="row">
        {isNumeric(setting) && (
          <>
            {limit('min', 'Lowest')} to {limit('max', 'Highest')}
          </>
        )}
        {all.map((choice) => (
          <label key={choice} className="row">
            <input type="checkbox" checked={chosen.includes(choice)} onChange={() => toggle(choice)} />
            {choice}
          </label>
        ))}
      </div>
    </td>
  );
}

export function AllowedSection({ assignment, problems, change }: SectionProps): ReactElement {
  const { settings, hooks, teacher } = assignment;
  const start = startOf(assignment);
  const offered = allSettings().filter(
    (setting) =>
      canBeAllowed(setting) &&
      (setting.applies?.({ scenario: start, hasTrace: false, hasImages: false }) ?? true) &&
      !settings.some(({ path }) => path === setting.path),
  );
  // An allowed setting, such as a deeper queue, may bring a hook into play that the start never calls.
  const solved = teacher.solution ? tryWork(assignment, teacher.solution).scenario : start;
  const offeredHooks = [...new Set([...hooksCalledIn(start), ...hooksCalledIn(solved), ...hooks])];
  /** With no text, the model solution leaves the setting as it starts. */
  function solve(path: string, text?: string): void {
    const others = Object.entries(teacher.solution?.settings ?? {}).filter(([each]) => each !== path);
    const solution = {
      ...teacher.solution,
      settings: Object.fromEntries(text === undefined ? others : [...others, [path, text]]),
    };
    if (text !== undefined || teacher.solution) change(() => ({ teacher: { ...teacher, solution } }));
  }
  function rowOf(allowed: Allowed, i: number): ReactElement | null {
    const [{ path }, setting] = [allowed, settingAt(allowed.path)];
    if (!setting) return null;
    const first = spelledIn(start, setting);
    return (
      <Fragment key={path}>
        <tr>
          <th scope="row">
            <code>{path}</code>
          </th>
          <td>
            <ValueField
              setting={setting}
              label={`${path} at the start`}
              value={first}
              take={(text) => change(() => ({ scenario: spelledOut(applyChanges(start, { [path]: text })) }))}
            />
          </td>
          <RangeCells
            setting={setting}
            allowed={allowed}
            onChange={(changed) => change(() => ({ settings: settings.with(i, changed) }))}
          />
          <td>
            <ValueField
              setting={setting}
              label={`${path} in the model solution`}
              value={teacher.solution?.settings[path] ?? first}
              take={(text) => solve(path, text)}
            />
          </td>
          <td>
            <RemoveButton
              what={path}
              onClick={() => (solve(path), change(() => ({ settings: settings.toSpliced(i, 1) })))}
            />
          </td>
        </tr>
        <tr className="help">
          <td colSpan={5}>
            <p className="muted">{setting.help}</p>
            <ProblemAt place={path} problems={problems} />
          </td>
        </tr>
      </Fragment>
    );
  }
  return (
    <Section
      title="What students may change"
      help="Everything else stays as it is. Students can never change the volume, or which requests are sent."
    >
      {settings.length > 0 && (
        <div className="sideways">
          <table className="allowed">
            <thead>
              <tr>
                <th scope="col">Setting</th>
                <th scope="col">Starts at</th>
                <th scope="col">May be</th>
                <th scope="col" colSpan={2}>
                  Model solution
                </th>
              </tr>
            </thead>
            <tbody>{settings.map(rowOf)}</tbody>
          </table>
        </div>
      )}
      <select
        className="adder"
        aria-label="Allow a setting"
        value=""
        onChange={({ target }) => change(() => ({ settings: [...settings, { path: target.value }] }))}
      >
        <option value="" hidden>
          Allow a setting…
        </option>
        {offered.map(({ path, help }) => (
          <option key={path} value={path}>
            {path}: {help.replace(/\. .*/, '.')}
          </option>
        ))}
      </select>
      {offeredHooks.length > 0 && (
        <fieldset className="hooks">
          <legend>Students may write a policy with these functions</legend>
          {offeredHooks.map((hook) => (
            <label key={hook} className="row">
              <input
                type="checkbox"
                checked={hooks.includes(hook)}
                onChange={({ target }) =>
                  change(() => ({
                    hooks: target.checked ? [...hooks, hook] : hooks.filter((each) => each !== hook),
                  }))
                }
              />
              <span>
                <code>{hook}</code> <span className="muted">{describeHook(hook)}</span>
              </span>
            </label>
          ))}
        </fieldset>
      )}
    </Section>
  );
}
