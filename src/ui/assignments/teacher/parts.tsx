// What the sections of the editor share.

import { useState, type ReactElement, type ReactNode } from 'react';
import type { TeachersAssignment } from '../../../classroom/assignments/format.ts';
import type { AssignmentProblem } from '../../../classroom/assignments/problems.ts';
import { sentenceOf } from '../../../classroom/assignments/sentence.ts';
import { InputError, messageOf } from '../../../core/base/errors.ts';
import { parseDecimal } from '../../../core/base/units.ts';
import { Icon } from '../../shared/Icon.tsx';
import type { Change } from './drafts.ts';

export interface SectionProps {
  assignment: TeachersAssignment;
  problems: AssignmentProblem[];
  change: (change: Change) => void;
}

export function Section({
  title,
  help,
  children,
}: {
  title: string;
  help?: string;
  children: ReactNode;
}): ReactElement {
  return (
    <section aria-label={title}>
      <h3>{title}</h3>
      {help && <p className="muted">{help}</p>}
      {children}
    </section>
  );
}

export function ProblemAt({
  place,
  problems,
}: {
  place: string;
  problems: AssignmentProblem[];
}): ReactElement | null {
  const message = problems.find((problem) => problem.place === place)?.message;
  return message ? <p className="error">{sentenceOf(message)}</p> : null;
}

export function RemoveButton({ what, onClick }: { what: string; onClick: () => void }): ReactElement {
  return (
    <button className="icon small" aria-label={`Remove ${what}`} title={`Remove ${what}`} onClick={onClick}>
      <Icon name="close" />
    </button>
  );
}

interface InputProps {
  label: string;
  value: string;
  /** It throws an InputError if the text will not do. */
  take: (text: string) => void;
}

/** The draft gets only a text that will do. Another is shown as wrong, and is dropped when the field is left. */
export function CheckedInput({ label, value, take }: InputProps): ReactElement {
  const [typed, setTyped] = useState<{ text: string; fault: string | null } | null>(null);
  function type(text: string): void {
    try {
      take(text);
      setTyped({ text, fault: null });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      setTyped({ text, fault: messageOf(error) });
    }
  }
  return (
    <span className="checked-input">
      <input
        type="text"
        aria-label={label}
        aria-invalid={Boolean(typed?.fault)}
        spellCheck={false}
        maxLength={200}
        value={typed?.text ?? value}
        onChange={({ target }) => type(target.value)}
        onBlur={() => setTyped(null)}
      />
      {typed?.fault && typed.text !== '' && <span role="alert">{typed.fault}</span>}
    </span>
  );
}

export function NumberInput({
  label,
  value,
  most = 1e15,
  onChange,
}: {
  label: string;
  value: number;
  most?: number;
  onChange: (value: number) => void;
}): ReactElement {
  function take(text: string): void {
    const number = parseDecimal(text);
    if (number > most) throw new InputError(`it may be at most ${most}`);
    onChange(number);
  }
  return <CheckedInput label={label} value={String(value)} take={take} />;
}
