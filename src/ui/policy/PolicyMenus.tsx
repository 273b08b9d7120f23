// The ways to get another text into the editor. What the user has written is kept first, so loading loses nothing.

import type { ReactElement, ReactNode } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import { POLICY_TEMPLATES } from '../../core/policy/templates.ts';
import { useGallery } from '../gallery/entries.ts';
import { Gallery } from '../gallery/Gallery.tsx';
import { download } from '../shared/download.ts';
import { FileButton } from '../shared/FileButton.tsx';
import { useRun } from '../store/store.ts';
import { KeptPolicies } from './KeptPolicies.tsx';
import { readPolicyFile } from './policy-file.ts';
import { keepPolicy, useShelf } from './shelf.ts';

interface Props {
  text: string;
  /** `keptAs` is the name under which the text before has been kept, if it had to be. */
  onLoad: (source: string, keptAs: string | null) => void;
  onProblem: (message: string) => void;
  /** They end the row. */
  children: ReactNode;
}

export function PolicyMenus({ text, onLoad, onProblem, children }: Props): ReactElement {
  const { name, scenario } = useRun(({ info }) => info);
  const { kept } = useShelf();
  const gallery = useGallery();
  const inUse = scenario.policy.source;
  function load(source: string): void {
    const elsewhere = [
      source,
      ...Object.values(POLICY_TEMPLATES),
      ...[...kept, ...gallery].map((each) => each.source),
    ];
    onLoad(source, text.trim() === '' || elsewhere.includes(text) ? null : keepPolicy('draft', text));
  }
  return (
    <div className="row policy-menus">
      <select
        className="grow"
        aria-label="Start from a template"
        title="It replaces the text, which is kept under My policies"
        value=""
        onChange={({ target }) => load(target.value)}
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
      <Gallery text={text} onLoad={load} />
      <KeptPolicies text={text} onLoad={load} />
      <FileButton
        label="Load"
        help="Open a policy file"
        onFiles={([file]) => void readPolicyFile(file).then(load, (error) => onProblem(messageOf(error)))}
      />
      <button title="Download it, for smrlab run --policy" onClick={() => download(text, name, 'js')}>
        Save
      </button>
      {children}
    </div>
  );
}
