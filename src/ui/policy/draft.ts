// The text in the editor, which may not be in use yet. It is kept for each project, so that a reload loses no typing.

import { useState } from 'react';
import { withStorage } from '../shared/local-storage.ts';

const keyOf = (project: string): string => `smrlab-policy-draft-${project}`;

/** For when storage is forbidden. */
const drafts = new Map<string, string>();

export function draftOf(project: string): string | null {
  return drafts.get(project) ?? withStorage((storage) => storage.getItem(keyOf(project)));
}

export function forgetDraft(project: string): void {
  drafts.delete(project);
  withStorage((storage) => storage.removeItem(keyOf(project)));
}

export function useDraft(project: string, usual: string): [string, (text: string) => void] {
  const [text, setText] = useState(() => draftOf(project) ?? usual);
  function keep(typed: string): void {
    setText(typed);
    drafts.set(project, typed);
    withStorage((storage) => storage.setItem(keyOf(project), typed));
  }
  return [text, keep];
}
