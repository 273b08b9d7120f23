// Inspects the selected thing. The running system describes it.

import type { Stack } from '../../core/system/stack.ts';
import type { Question } from '../questions/question.ts';
import { workerSystemOf } from '../systems.ts';
import type { Inspection } from './inspection.ts';
import type { Selection } from './selection.ts';

/** A place has a history of its own. A system says where the history of anything else is found. */
function pastOf(selection: Selection): Question | undefined {
  const { kind } = selection;
  return kind === 'bucket' || kind === 'band' || kind === 'sector' ? selection : undefined;
}

/** Null if this run has no such thing. `shownDisk` is the one in the band panel. */
export function inspect(stack: Stack, selection: Selection, shownDisk: number): Inspection | null {
  const inspection = workerSystemOf(stack).inspect(stack, selection, shownDisk);
  return inspection && { past: pastOf(selection), ...inspection };
}
