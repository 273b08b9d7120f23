// A teacher's assignments in this browser. Every keystroke is kept, so a draft may be unfinished.

import { encodeAssignment } from '../../../classroom/assignments/assignment-file.ts';
import { freshId } from '../../../classroom/assignments/drafts.ts';
import type { TeachersAssignment } from '../../../classroom/assignments/format.ts';
import { kept } from '../kept.ts';
import { homework, showDialog, useAssignments } from '../state.ts';
import { keyOfTrial } from '../student/homework.ts';

export interface Draft {
  key: string;
  assignment: TeachersAssignment;
  changedAt: number;
  /** It has not changed since its file was saved or opened. */
  isInFile: boolean;
}

/** Gives the members that change. */
export type Change = (assignment: TeachersAssignment) => Partial<TeachersAssignment>;

export const drafts = kept<Draft>('smrlab-assignment-');

export function titleOf({ assignment }: Draft): string {
  return assignment.title.trim() || 'An assignment with no title';
}

export function newestFirst(all: Draft[]): Draft[] {
  return all.toSorted((a, b) => b.changedAt - a.changedAt);
}

/** These two return the draft's key. */
export function keepNew(assignment: TeachersAssignment): string {
  const key = freshId();
  drafts.keep({ key, assignment, changedAt: Date.now(), isInFile: false });
  return key;
}

/** A file takes the place of its draft, unless that has changes that are in no file. Then both are kept. */
export function keepFile(assignment: TeachersAssignment): string {
  const text = encodeAssignment(assignment);
  const isReplaced = (draft: Draft): boolean =>
    draft.assignment.id === assignment.id && (draft.isInFile || encodeAssignment(draft.assignment) === text);
  const key = drafts.use.getState().all.find(isReplaced)?.key ?? freshId();
  drafts.keep({ key, assignment, changedAt: Date.now(), isInFile: true });
  return key;
}

export function changeDraft(key: string, change: Change): void {
  const assignment = drafts.get(key)?.assignment;
  if (assignment)
    drafts.change(key, {
      assignment: { ...assignment, ...change(assignment) },
      changedAt: Date.now(),
      isInFile: false,
    });
}

export function forgetDraft(key: string): void {
  drafts.forget(key);
  homework.forget(keyOfTrial(key));
}

export function edit(key: string): void {
  useAssignments.setState({ edited: key });
  showDialog('editor');
}
