// Which policy a variant runs. A file that is opened here is kept in the browser, like any other of the user's policies.

import type { ReactElement } from 'react';
import { MINE, NONE, type PolicyChoice } from '../policy/policy-choices.ts';
import { readPolicyFile } from '../policy/policy-file.ts';
import { PolicyOptions } from '../policy/PolicyOptions.tsx';
import { keepPolicy } from '../policy/shelf.ts';
import { FileButton } from '../shared/FileButton.tsx';
import { report } from '../store/actions.ts';

interface Props {
  letter: string;
  label: string;
  policies: PolicyChoice[];
  onChange: (label: string) => void;
}

export function VariantPolicy({ letter, label, policies, onChange }: Props): ReactElement {
  const has = (wanted: string): boolean => policies.some((each) => each.label === wanted);
  async function open([file]: File[]): Promise<void> {
    onChange(keepPolicy(file.name, await readPolicyFile(file)));
  }
  return (
    <div className="row">
      <select
        className="grow"
        aria-label={`Policy of variant ${letter}`}
        value={label}
        onChange={({ target }) => onChange(target.value)}
      >
        <option value={NONE}>the built-in policies</option>
        {label !== NONE && !has(label) && <option>{label}</option>}
        <PolicyOptions policies={policies} />
      </select>
      <FileButton
        icon="file"
        label={`Open a policy file for variant ${letter}`}
        help="Open a policy file"
        onFiles={(files) => void open(files).catch(report)}
      />
      {has(MINE) && (
        <label className="row">
          <input
            type="checkbox"
            checked={label === MINE}
            onChange={({ target }) => onChange(target.checked ? MINE : NONE)}
          />{' '}
          your policy
        </label>
      )}
    </div>
  );
}
