// The first decision on which a variant parts from variant A, in a sentence.

import type { ReactElement } from 'react';
import { formatCount } from '../../core/base/units.ts';
import type { Parting } from '../../core/debug/partings.ts';

interface Props {
  letter: string;
  parting: Parting;
  onJump: () => void;
}

export function PartingLine({ letter, parting: { request, decisions }, onJump }: Props): ReactElement {
  const letters = ['A', letter];
  const told = decisions.flatMap((made, i) =>
    made
      ? `${letters[i]} ${made.text}${made.request < request ? ` at request ${formatCount(made.request)}` : ''}`
      : [],
  );
  return (
    <>
      <button className="link" onClick={onJump}>
        Parts from A at request {formatCount(request)}
      </button>
      : {told[0]}, but {told.at(1) ?? `${letters[decisions.indexOf(null)]} does not`}.
    </>
  );
}
