// The parameters of the policy that the run uses. They are settings like any other, so Setup and Sweep have them too.

import { useState, type ReactElement } from 'react';
import {
  parameterProblems,
  settingOfParameter,
  textOfParameter,
} from '../../core/scenario/policy-parameters.ts';
import { tryChanges } from '../../core/scenario/settings.ts';
import type { Changes } from '../../core/system/scenario.ts';
import { SettingField } from '../panels/setup/SettingField.tsx';
import { engine, execute, report } from '../store/actions.ts';
import { openRun } from '../store/runs.ts';
import { useRun } from '../store/store.ts';

export function PolicyParameters(): ReactElement {
  const { parameters, scenario } = useRun(({ info }) => info);
  const [typed, setTyped] = useState<Changes>({});
  if (parameters.length === 0)
    return (
      <p className="muted">
        The run uses no policy that has parameters. Write{' '}
        <code>export const parameters = {'{ limit: { default: 8 } }'}</code>, read it as{' '}
        <code>round.parameters.limit</code>, and use the policy.
      </p>
    );
  const fields = parameters.map(settingOfParameter).map((setting) => {
    const now = textOfParameter(setting, scenario.policy.parameters);
    return { setting, now, text: typed[setting.path] ?? now };
  });
  const changed = fields.filter(({ now, text }) => text.trim() !== now);
  const changes = Object.fromEntries(changed.map(({ setting, text }) => [setting.path, text.trim()]));
  const tried = tryChanges(scenario, changes);
  const problems = [...tried.problems, ...parameterProblems(parameters, tried.scenario.policy.parameters)];
  const isReady = changed.length > 0 && problems.length === 0;
  async function setFromHere(): Promise<void> {
    for (const [path, text] of Object.entries(changes)) {
      const refusal = (await execute(`set ${path}=${text}`)).find((line) => line.startsWith('error: '));
      if (refusal) return report(refusal.slice('error: '.length));
    }
    setTyped({});
  }
  return (
    <>
      <div className="scroll policy-parameters">
        {fields.map(({ setting, text }) => (
          <SettingField
            key={setting.path}
            setting={setting}
            text={text}
            problem={problems.find(({ path }) => path === setting.path)?.message}
            onChange={(value) => setTyped({ ...typed, [setting.path]: value })}
          />
        ))}
      </div>
      <div className="row">
        <button
          className="grow"
          disabled={!isReady}
          title="In the past, that forks the run"
          onClick={() => void setFromHere().catch(report)}
        >
          Set from here
        </button>
        <button
          className="grow"
          disabled={!isReady}
          onClick={() => void openRun('Restarting', () => engine.projects.restart(changes))}
        >
          Set from the start
        </button>
      </div>
    </>
  );
}
