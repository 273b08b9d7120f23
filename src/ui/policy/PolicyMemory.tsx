// What the policy keeps at this moment of the run. Each part of the system that calls it has a memory of its own.

import type { ReactElement } from 'react';
import { formatCount } from '../../core/base/units.ts';
import type { MemoryView } from '../../worker/views/policy-memory.ts';
import { setView } from '../store/actions.ts';
import { usePage, useRun } from '../store/store.ts';
import { ArrayPicture } from './ArrayPicture.tsx';

function titleOf({ part, disk }: MemoryView): string {
  return part === 'copygc'
    ? `Copygc of member ${disk}`
    : `The ${part}${disk === null ? '' : ` of disk ${disk}`}`;
}

export function PolicyMemory(): ReactElement | null {
  const all = useRun(({ frame }) => frame.policy.memories);
  const lookUp = usePage((page) => page.view.lookUp) ?? 0;
  if (!all) return null;
  const memories = all.filter(({ lines, arrays }) => lines.length + arrays.length > 0);
  return (
    <div className="scroll policy-memory" tabIndex={0}>
      {memories.length === 0 && (
        <p className="muted">
          {all.length === 0
            ? 'The run calls no policy of yours.'
            : 'Your policy keeps nothing at this moment. What it puts in its memory, and the arrays that it exports, appear here.'}
        </p>
      )}
      {memories.map((memory) => (
        <div key={titleOf(memory)} role="group" aria-label={titleOf(memory)}>
          {all.length > 1 && <h3>{titleOf(memory)}</h3>}
          {memory.lines.map(({ path, text }, i) => (
            <code key={i}>
              <span className="muted">memory.</span>
              <b>{path}</b> = {text}
            </code>
          ))}
          {memory.unlisted > 0 && <p className="muted">There are {formatCount(memory.unlisted)} more.</p>}
          {memory.arrays.map((array) => (
            <ArrayPicture key={array.name} array={array} lookUp={lookUp} />
          ))}
        </div>
      ))}
    </div>
  );
}

export function LookUp(): ReactElement | null {
  const hasArrays = useRun(({ frame }) => frame.policy.memories?.some(({ arrays }) => arrays.length > 0));
  const lookUp = usePage((page) => page.view.lookUp) ?? 0;
  if (!hasArrays) return null;
  return (
    <label className="row muted">
      Look up entry
      <input
        type="text"
        inputMode="numeric"
        value={lookUp}
        onChange={({ target }) => setView({ lookUp: Number(target.value.replace(/\D/g, '').slice(0, 15)) })}
      />
    </label>
  );
}
