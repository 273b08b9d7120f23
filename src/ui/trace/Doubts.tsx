// What the file does not settle. Each doubt says what was assumed, and has a button for each other answer.

import type { ReactElement } from 'react';
import type { Doubt } from '../../core/workload/traces/doubts.ts';
import type { TraceOptions } from '../../core/workload/traces/options.ts';

interface Props {
  doubts: Doubt[];
  onAnswer: (options: TraceOptions) => void;
}

/** The page has controls where the command line has flags. */
export function withoutFlags(text: string): string {
  return text.replace(/ \(--[^)]*\)/g, '');
}

export function Doubts({ doubts, onAnswer }: Props): ReactElement | null {
  if (doubts.length === 0) return null;
  return (
    <ul className="doubts" aria-label="Doubts" tabIndex={0}>
      {doubts.map(({ text, answers }) => (
        <li key={text}>
          <p>
            <strong>Please check.</strong> {withoutFlags(text)}
          </p>
          {answers.map(({ label, options }) => (
            <button key={label} className="small" onClick={() => onAnswer(options)}>
              {label[0].toUpperCase() + label.slice(1)}
            </button>
          ))}
        </li>
      ))}
    </ul>
  );
}
