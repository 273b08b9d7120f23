// What a student may change. The Setup and Policy tabs change the same run, so either way counts.

import type { ReactElement } from 'react';
import type { Work } from '../../../classroom/assignments/format.ts';
import { describeHook } from '../../../classroom/assignments/hooks.ts';
import { describeRange, spelledIn, startOf, tryWork } from '../../../classroom/assignments/rules.ts';
import { settingAt } from '../../../core/scenario/settings.ts';
import { SettingField } from '../../panels/setup/SettingField.tsx';
import { usePage } from '../../store/store.ts';
import { homework as kept, type Homework } from '../state.ts';
import { restartWith } from './homework.ts';

interface Props {
  homework: Homework;
  work: Work;
  leftOut: string[];
}

export function Changes({ homework, work, leftOut }: Props): ReactElement {
  const { key, assignment, typed } = homework;
  const { settings, hooks } = assignment;
  const wanted = { ...work, settings: { ...work.settings, ...typed } };
  const { problems } = tryWork(assignment, wanted);
  const fields = settings.flatMap((allowed) => {
    const setting = settingAt(allowed.path);
    return setting
      ? { allowed, setting, applied: work.settings[allowed.path] ?? spelledIn(startOf(assignment), setting) }
      : [];
  });
  function type(path: string, text: string, applied: string): void {
    const others = Object.fromEntries(Object.entries(typed).filter(([each]) => each !== path));
    kept.change(key, { typed: text === applied ? others : { ...others, [path]: text } });
  }
  return (
    <section aria-label="What you may change">
      <h3>What you may change</h3>
      {fields.length > 0 && (
        <form
          onSubmit={(event) => {
            event.preventDefault();
            if (problems.length === 0) void restartWith(homework, wanted);
          }}
        >
          {fields.map(({ allowed, setting, applied }) => {
            const range = allowed.choices ? '' : describeRange(allowed);
            const help = `${setting.help}${range && ` It may be ${range}.`}`;
            return (
              <SettingField
                key={setting.path}
                setting={{
                  ...setting,
                  name: setting.path,
                  help,
                  choices: allowed.choices ?? setting.choices,
                }}
                text={typed[setting.path] ?? applied}
                problem={problems.find(({ path }) => path === setting.path)?.message}
                onChange={(text) => type(setting.path, text, applied)}
              />
            );
          })}
          {problems
            .filter(({ path }) => !settings.some((allowed) => allowed.path === path))
            .map(({ path, message }) => (
              <p key={path} className="error" role="alert">
                {path}: {message}.
              </p>
            ))}
          <button
            className={Object.keys(typed).length > 0 ? 'primary' : undefined}
            disabled={problems.length > 0}
          >
            Apply and play
          </button>
        </form>
      )}
      {hooks.length > 0 && (
        <>
          <p>
            You may write a policy with {hooks.length === 1 ? 'this function' : 'any of these functions'}:
          </p>
          <ul className="hooks">
            {hooks.map((hook) => (
              <li key={hook}>
                <code>{hook}</code> {describeHook(hook)}.
              </li>
            ))}
          </ul>
          <p>
            Edit it in the Policy tab, and press <b>Use from the start</b> there to have it checked.
          </p>
          <button onClick={() => usePage.setState({ tab: 'Policy' })}>Open the Policy tab</button>
        </>
      )}
      {leftOut.length > 0 && (
        <p className="callout" role="note">
          Your run also changes {leftOut.join(', ')}. Try what you like, but that is left out of the
          self-check and of your hand-in.{' '}
          <button className="link" onClick={() => void restartWith(homework, work)}>
            Put it back
          </button>
        </p>
      )}
    </section>
  );
}
