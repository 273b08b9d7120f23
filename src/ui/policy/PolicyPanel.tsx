// The user's own policy: an editor, and the ways to put its text to work.

import { useState, type ReactElement } from 'react';
import type { PolicyWarning } from '../../core/base/policy-interface.ts';
import { POLICY_TEMPLATES } from '../../core/policy/templates.ts';
import { traitsOf } from '../../core/scenario/choose-system.ts';
import type { Verdict } from '../../worker/playback/debugger.ts';
import { Icon } from '../shared/Icon.tsx';
import { engine } from '../store/actions.ts';
import { openRun } from '../store/runs.ts';
import { useRun } from '../store/store.ts';
import { useDraft } from './draft.ts';
import { Editor } from './Editor.tsx';
import './policy.css';
import { PolicyMenus } from './PolicyMenus.tsx';
import { PolicyTools } from './PolicyTools.tsx';
import { PolicyWarnings } from './PolicyWarnings.tsx';

export default function PolicyPanel(): ReactElement {
  const { id, scenario } = useRun(({ info }) => info);
  const runFault = useRun(({ frame }) => frame.fault);
  const inUse = scenario.policy.source;
  const usual = traitsOf(scenario).hasCleaner ? POLICY_TEMPLATES.cleaning : POLICY_TEMPLATES.replacement;
  const [text, setText] = useDraft(id, inUse || usual);
  const [verdict, setVerdict] = useState<Verdict | null>(null);
  const [misspelt, setMisspelt] = useState<PolicyWarning[]>([]);
  const [keptAs, setKeptAs] = useState<string | null>(null);
  const [isWide, setWide] = useState(false);
  const edit = (typed: string): void => (setText(typed), setVerdict(null), setKeptAs(null));
  const fault = verdict?.fault ?? (runFault?.line && text === inUse ? runFault : null);

  async function restart(): Promise<void> {
    const checked = await engine.debug.checkPolicy(text);
    setVerdict(checked);
    if (!checked.fault) await openRun('Restarting', () => engine.projects.restart({ 'policy.source': text }));
  }
  const status =
    inUse === ''
      ? 'The run uses the built-in policies.'
      : inUse === text
        ? 'The run uses this policy.'
        : 'The run uses another version of your policy.';
  return (
    <div className="policy" data-wide={isWide}>
      <PolicyMenus
        text={text}
        onLoad={(source, name) => (edit(source), setKeptAs(name))}
        onProblem={(message) => setVerdict({ fault: { message, line: null } })}
      >
        <button
          className="icon small"
          aria-label={`${isWide ? 'Shrink' : 'Enlarge'} the editor`}
          title={isWide ? 'Shrink' : 'Enlarge'}
          onClick={() => setWide(!isWide)}
        >
          <Icon name={isWide ? 'shrink' : 'enlarge'} />
        </button>
      </PolicyMenus>
      <Editor text={text} fault={fault} onChange={edit} onWarnings={setMisspelt} />
      <PolicyWarnings source={text} misspelt={misspelt} />
      {fault ? (
        <p className="error" role="alert">
          {fault.line !== null && `Line ${fault.line}: `}
          {fault.message}
        </p>
      ) : (
        <p className="muted" data-testid="policy-status">
          {status} {keptAs && `What you had written is under My policies, as “${keptAs}”. `}
          {verdict && !verdict.fault && verdict.warnings.map((warning) => `But ${warning}.`).join(' ')}
        </p>
      )}
      <div className="row">
        <button
          className="primary grow"
          title="From this moment on. In the past, that forks the run."
          onClick={() => void engine.debug.usePolicy(text).then(setVerdict)}
        >
          Use from here
        </button>
        <button
          className="grow"
          title="Empties this project’s images and plays from the first request"
          onClick={() => void restart()}
        >
          Use from the start
        </button>
        <button
          disabled={inUse === ''}
          title="Go back to the built-in policies, from this moment on"
          onClick={() => void engine.debug.usePolicy('').then(setVerdict)}
        >
          Stop using it
        </button>
      </div>
      <PolicyTools source={text} />
    </div>
  );
}
