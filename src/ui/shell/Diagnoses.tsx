// When the user's own run meets a condition that a case from the field explains.

import type { ReactElement } from 'react';
import { openLesson } from '../classroom/lessons.ts';
import { useReadable } from '../shared/use-readable.ts';
import { useRun } from '../store/store.ts';

export function Diagnoses(): ReactElement {
  const latest = useRun(({ frame }) => frame.diagnoses).at(0);
  const diagnosis = useReadable(latest, latest?.text ?? '');
  if (!diagnosis) return <></>;
  return (
    <p className="diagnosis" aria-label="Diagnosis" role="note">
      {diagnosis.text}{' '}
      <button
        className="link"
        title="Your project stays as it is"
        onClick={() => void openLesson(diagnosis.case)}
      >
        See why, and what helps
      </button>
    </p>
  );
}
