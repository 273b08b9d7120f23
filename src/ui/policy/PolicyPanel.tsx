// The user's own policy: an editor, and the ways to put its text to work.

import { useState, type ReactElement } from 'react';
import { decodeText } from '../../core/base/text.ts';
import { MAX_POLICY_LENGTH } from '../../core/policy/policy.ts';
import { POLICY_TEMPLATES } from '../../core/policy/templates.ts';
import { traitsOf } from '../../core/scenario/choose-system.ts';
import type { Verdict } from '../../worker/playback/debugger.ts';
import { download } from '../shared/download.ts';
import { FileButton } from '../shared/FileButton.tsx';
import { engine } from '../store/actions.ts';
import { openRun } from '../store/runs.ts';
import { useRun } from '../store/store.ts';
import { useDraft } from './draft.ts';
import { Editor } from './Editor.tsx';
import './policy.css';
import { PolicyWarnings } from './PolicyWarnings.tsx';

export default function PolicyPanel(): ReactElement {
  const { id, name, scenario } = useRun(({ info }) => info);
  const runFault = useRun(({ frame }) => frame.fault);
  const inUse = scenario.policy.source;
  const usual = traitsOf(scenario).hasCleaner ? POLICY_TEMPLATES.cleaning : POLICY_TEMPLATES.replacement;
  const [text, setText] = useDraft(id, inUse || usual);
  const [verdict, setVerdict] = useState<Verdict | null>(null);
  const edit = (typed: string): void => (setText(typed), setVerdict(null));
  const fault = verdict?.fault ?? (runFault?.line && text === inUse ? runFault : null);

  async function restart(): Promise<void> {
    const checked = await engine.debug.checkPolicy(text);
    setVerdict(checked);
    if (!checked.fault) await openRun('Restarting', () => engine.projects.restart({ 'policy.source': text }));
  }
  async function open([file]: File[]): Promise<void> {
    if (file.size > 4 * MAX_POLICY_LENGTH)
      setVerdict({ fault: { message: `${file.name} is too large to be a policy`, line: null } });
    else edit(decodeText(new Uint8Array(await file.arrayBuffer())).replace(/\r\n?/g, '\n'));
  }
  const status =
    inUse === ''
      ? 'The run uses the built-in policies.'
      : inUse === text
        ? 'The run uses this policy.'
        : 'The run uses another version of your policy.';
  return (
    <div className="policy">
      <div className="row">
        <h2 className="grow">Your policy</h2>
        <select
          aria-label="Start from a template"
          title="It replaces the text; Ctrl+Z brings that back"
          value=""
          onChange={({ target }) => edit(target.value)}
        >
          <option value="" hidden>
            Templates
          </option>
          {Object.entries({ ...POLICY_TEMPLATES, ...(inUse && { 'the one in use': inUse }) }).map(
            ([title, source]) => (
              <option key={title} value={source}>
                {title}
              </option>
            ),
          )}
        </select>
        <FileButton label="Load" help="Open a policy file" onFiles={(files) => void open(files)} />
        <button title="Download it, for smrlab run --policy" onClick={() => download(text, name, 'js')}>
          Save
        </button>
      </div>
      <Editor text={text} fault={fault} onChange={edit} />
      <PolicyWarnings source={text} />
      {fault ? (
        <p className="error" role="alert">
          {fault.line !== null && `Line ${fault.line}: `}
          {fault.message}
        </p>
      ) : (
        <p className="muted" data-testid="policy-status">
          {status}{' '}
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
    </div>
  );
}
