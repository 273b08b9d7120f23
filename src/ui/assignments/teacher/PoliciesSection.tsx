// The policy that students start with, and the model solution's. Both are written and debugged in a trial.

import type { ReactElement } from 'react';
import { spelledOut } from '../../../classroom/assignments/drafts.ts';
import { startOf } from '../../../classroom/assignments/rules.ts';
import { MAX_POLICY_LENGTH } from '../../../core/policy/policy.ts';
import { Section, type SectionProps } from './parts.tsx';

export function PoliciesSection({ assignment, change }: SectionProps): ReactElement | null {
  const { hooks, teacher } = assignment;
  const start = startOf(assignment);
  const [first, model] = [start.policy.source, teacher.solution?.policy ?? ''];
  if (hooks.length === 0 && first === '' && model === '') return null;
  const setFirst = (source: string): void =>
    change(() => ({ scenario: spelledOut({ ...start, policy: { ...start.policy, source } }) }));
  const setModel = (policy: string): void =>
    change(() => ({
      teacher: { ...teacher, solution: { settings: {}, ...teacher.solution, policy: policy || undefined } },
    }));
  const field = (
    label: string,
    placeholder: string,
    text: string,
    set: (text: string) => void,
  ): ReactElement => (
    <label>
      {label}
      <textarea
        className="source"
        rows={9}
        wrap="off"
        spellCheck={false}
        maxLength={MAX_POLICY_LENGTH}
        placeholder={placeholder}
        value={text}
        onChange={({ target }) => set(target.value)}
      />
    </label>
  );
  return (
    <Section
      title="Policies"
      help="To write the model solution with the lab’s editor and debugger, try the assignment as a student, and keep your work from there."
    >
      <div className="two">
        {field('Students start with this policy', 'None: the built-in policies', first, setFirst)}
        {field('The model solution, which only you see', 'None yet', model, setModel)}
      </div>
    </Section>
  );
}
