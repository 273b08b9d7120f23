// What in a policy runs without an error, but hardly as it was meant.

import { useEffect, useState, type ReactElement } from 'react';
import type { PolicyWarning } from '../../core/policy/policy.ts';
import { engine, report } from '../store/actions.ts';
import './policy.css';

export function PolicyWarnings({ source }: { source: string }): ReactElement | null {
  const [found, setFound] = useState<{ source: string; warnings: PolicyWarning[] } | null>(null);
  useEffect(() => {
    if (source !== '')
      engine.debug.policyWarnings(source).then((warnings) => setFound({ source, warnings }), report);
  }, [source]);
  if (found?.source !== source || found.warnings.length === 0) return null;
  return (
    <ul className="policy-warnings" aria-label="Warnings about your policy" aria-live="polite" tabIndex={0}>
      {found.warnings.map(({ line, reason }) => (
        <li key={`${line} ${reason}`}>
          <b>Warning:</b> in line {line} of your policy, {reason.replace(/[^?]$/, '$&.')}
        </li>
      ))}
    </ul>
  );
}
