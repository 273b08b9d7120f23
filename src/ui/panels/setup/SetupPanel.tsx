// The setup form, built from the table of settings. Nothing takes effect until the run is restarted.

import { useState, type ReactElement } from 'react';
import { plural } from '../../../core/base/units.ts';
import {
  parameterProblems,
  settingOfParameter,
  textOfParameter,
  type ParameterSetting,
} from '../../../core/scenario/policy-parameters.ts';
import { encodeScenario } from '../../../core/scenario/scenario-file.ts';
import {
  allSettings,
  checkChanges,
  tryChanges,
  valueOf,
  type Setting,
} from '../../../core/scenario/settings.ts';
import type { Changes } from '../../../core/system/scenario.ts';
import { SYSTEMS } from '../../../core/systems.ts';
import { download } from '../../shared/download.ts';
import { engine } from '../../store/actions.ts';
import { openRun } from '../../store/runs.ts';
import { useRun } from '../../store/store.ts';
import { SettingField } from './SettingField.tsx';
import './setup.css';

const SECTIONS = [
  ...SYSTEMS.flatMap(({ section }) => section?.name ?? []).sort(),
  'disk',
  'workload',
  'volume',
  'ssd',
  'run',
];

export function SetupPanel(): ReactElement {
  const info = useRun((run) => run.info);
  const [changes, setChanges] = useState<Changes>({});
  const hasImages = info.images.length > 0;
  const { scenario } = tryChanges(info.scenario, changes);
  const sourceFacts = { trace: info.trace?.summary ?? null, imageVolumes: info.imageVolumes };
  const problems = [
    ...checkChanges(info.scenario, changes, sourceFacts),
    ...parameterProblems(info.parameters, scenario.policy.parameters),
  ];
  const problemOf = (setting: { path: string }): string | undefined =>
    problems.find(({ path }) => path === setting.path)?.message;
  const shown = allSettings().filter(
    (setting) =>
      problemOf(setting) ?? setting.applies?.({ scenario, hasTrace: info.trace !== null, hasImages }) ?? true,
  );

  const fieldWith = (setting: ParameterSetting, text: string): ReactElement => (
    <SettingField
      key={setting.path}
      setting={setting}
      text={changes[setting.path] ?? text}
      problem={problemOf(setting)}
      onChange={(text) => setChanges({ ...changes, [setting.path]: text })}
    />
  );
  const fieldOf = (setting: Setting): ReactElement =>
    fieldWith(setting, setting.spell(valueOf(scenario, setting)));
  return (
    <form
      className="setup"
      aria-label="Settings"
      onSubmit={(event) => {
        event.preventDefault();
        if (problems.length === 0) void openRun('Restarting', () => engine.projects.restart(changes));
      }}
    >
      <div className="scroll">
        {scenario.policy.source !== '' && (
          <p className="muted">
            What your policy exports takes the place of the built-in policy of that kind.
          </p>
        )}
        {info.parameters.length > 0 && (
          <fieldset>
            <legend>policy</legend>
            {info.parameters
              .map(settingOfParameter)
              .map((setting) => fieldWith(setting, textOfParameter(setting, scenario.policy.parameters)))}
          </fieldset>
        )}
        {SECTIONS.map((section) => {
          const settings = shown.filter((setting) => setting.section === section);
          const advanced = settings.filter((setting) => setting.advanced);
          return (
            settings.length > 0 && (
              <fieldset key={section}>
                <legend>{section}</legend>
                {settings.filter((setting) => !setting.advanced).map(fieldOf)}
                {advanced.length > 0 && (
                  <details
                    ref={(details) => void (details && advanced.some(problemOf) && (details.open = true))}
                  >
                    <summary>{plural(advanced.length, 'more setting')}</summary>
                    {advanced.map(fieldOf)}
                  </details>
                )}
              </fieldset>
            )
          );
        })}
      </div>
      {problems.length > 0 && (
        <p className="error">
          First mend{' '}
          {problems
            .map(({ path, message }) => (path.startsWith('phase') ? `${path}: ${message}` : path))
            .join(', ')}
          .
        </p>
      )}
      <div className="row">
        <button
          className="primary grow"
          disabled={problems.length > 0}
          title="Empties this project’s images and plays from the first request"
        >
          Apply and restart
        </button>
        <button
          type="button"
          disabled={problems.length > 0}
          title="Download these settings, for this page or for smrlab run"
          onClick={() => download(encodeScenario(scenario), info.name, 'json')}
        >
          Save as file
        </button>
      </div>
    </form>
  );
}
