import type { ReactElement } from 'react';

/** A tick or a cross, or an empty ring while it is not known. */
export function Verdict({
  isMet,
  words = ['met', 'not met'],
}: {
  isMet: boolean | null;
  words?: [string, string];
}): ReactElement {
  const label = isMet === null ? 'not known yet' : words[isMet ? 0 : 1];
  return (
    <svg className="verdict" data-met={isMet} viewBox="0 0 16 16" role="img" aria-label={label}>
      <circle cx="8" cy="8" r="7" />
      {isMet !== null && <path d={isMet ? 'M4.7 8.3l2.3 2.3 4.3-4.9' : 'M5.5 5.5l5 5M10.5 5.5l-5 5'} />}
    </svg>
  );
}
