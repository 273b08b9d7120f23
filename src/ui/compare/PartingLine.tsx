// The first decision on which a variant parts from variant A, in a sentence.

import type { ReactElement } from 'react';
import { formatCount } from '../../core/base/units.ts';
import type { Made, Parting } from '../../core/debug/partings.ts';

export function PartingLine({ parting, onJump }: { parting: Parting; onJump: () => void }): ReactElement {
  const { request, decisions } = parting;
  const told = (made: Made | null): string =>
    made ? made.text + (made.request < request ? ` at request ${formatCount(made.request)}` : '') : '';
  const [first, own] = decisions.map(told);
  return (
    <>
      <button className="link" onClick={onJump}>
        Parts from A at request {formatCount(request)}
      </button>
      :{' '}
      {own && first
        ? `it ${own}, but A ${first}`
        : own
          ? `it ${own}, and A does not`
          : `A ${first}, and it does not`}
      .
    </>
  );
}
