// What in a policy runs without an error, but hardly as it was meant.

import { useEffect, useState, type ReactElement } from 'react';
import type { PolicyWarning } from '../../core/base/policy-interface.ts';
import { engine, report } from '../store/actions.ts';
import './policy.css';

const TYPING_PAUSE_MS = 500;

interface Props {
  source: string;
  /** What the editor has found by itself. */
  misspelt: PolicyWarning[];
}

export function PolicyWarnings({ source, misspelt }: Props): ReactElement | null {
  const [ofSandbox, setWarnings] = useState<PolicyWarning[]>([]);
  useEffect(() => {
    let isLatest = true;
    const show = (found: PolicyWarning[]): void => void (isLatest && setWarnings(found));
    const timer = setTimeout(
      () => void engine.debug.policyWarnings(source).then(show, report),
      TYPING_PAUSE_MS,
    );
    return () => {
      isLatest = false;
      clearTimeout(timer);
    };
  }, [source]);
  const warnings = [...ofSandbox, ...misspelt].sort((a, b) => a.line - b.line);
  if (warnings.length === 0) return null;
  return (
    <ul className="policy-warnings" aria-label="Warnings about your policy" aria-live="polite" tabIndex={0}>
      {warnings.map(({ line, reason }, i) => (
        <li key={i}>
          <b>Warning:</b> in line {line} of your policy, {reason.replace(/[^?]$/, '$&.')}
        </li>
      ))}
    </ul>
  );
}
