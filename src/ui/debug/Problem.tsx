import type { ReactElement } from 'react';

/** Why a replay gave no answer. */
export function Problem({ text }: { text: string }): ReactElement {
  return (
    <p className="error" role="alert">
      {text}
    </p>
  );
}
