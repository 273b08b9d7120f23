// Users' policies in a sweep: a menu that adds one to the axis `policy`, and the files that the same sweep needs in a terminal.

import type { ReactElement } from 'react';
import { NONE, type PolicyChoice } from '../policy/policy-choices.ts';
import { PolicyOptions } from '../policy/PolicyOptions.tsx';
import { download, fileNameOf } from '../shared/download.ts';

const PREFIX = 'policy=';

const isPolicyAxis = (axis: string): boolean => axis.trim().startsWith(PREFIX);
const labelsIn = (axes: string[]): string[] =>
  axes
    .find(isPolicyAxis)
    ?.trim()
    .slice(PREFIX.length)
    .split(',')
    .map((label) => label.trim())
    .filter(Boolean) ?? [];

interface Props {
  axes: string[];
  policies: PolicyChoice[];
}

export function AddPolicy({
  axes,
  policies,
  onChange,
}: Props & { onChange: (axes: string[]) => void }): ReactElement {
  const labels = labelsIn(axes);
  function add(label: string): void {
    const axis = PREFIX + [...(labels.length > 0 ? labels : [NONE]), label].join();
    onChange(axes.some(isPolicyAxis) ? axes.with(axes.findIndex(isPolicyAxis), axis) : [...axes, axis]);
  }
  return (
    <select aria-label="Add a policy" value="" onChange={({ target }) => add(target.value)}>
      <option value="" hidden>
        Add a policy
      </option>
      <PolicyOptions policies={policies.filter(({ label }) => !labels.includes(label))} />
    </select>
  );
}

/** The command line knows the gallery, and takes any other policy from a file. */
const needsFile = (label: string): boolean => label !== NONE && !label.includes(':');

export function axesForTerminal(axes: string[]): string[] {
  const names = labelsIn(axes).map((label) => (needsFile(label) ? fileNameOf(label, 'js') : label));
  return axes.filter(Boolean).map((axis) => (isPolicyAxis(axis) ? PREFIX + names.join() : axis));
}

export function PolicyFiles({ axes, policies }: Props): ReactElement[] {
  return policies
    .filter(({ label }) => needsFile(label) && labelsIn(axes).includes(label))
    .map(({ label, source }) => (
      <span key={label}>
        {' and '}
        <button type="button" className="link" onClick={() => download(source, label, 'js')}>
          {fileNameOf(label, 'js')}
        </button>
      </span>
    ));
}
