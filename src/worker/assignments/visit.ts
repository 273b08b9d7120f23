// A visit is a run that has all of the lab's panels and tools, but is no project and is not saved:
// a student's run that a teacher looks at, or a teacher's trial of an assignment.

import type { RunInfo } from '../projects/run-info.ts';

export const VISIT_PRESET = 'visit';

export function isVisit(info: RunInfo | null): boolean {
  return info?.isTemporary === true && info.preset === VISIT_PRESET;
}
