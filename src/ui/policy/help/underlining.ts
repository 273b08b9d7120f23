// What the editor underlines: the line at which the policy failed, and misspelt members, each with a button that mends it.

import { forceLinting, linter, type Diagnostic } from '@codemirror/lint';
import { StateEffect, StateField, type Extension } from '@codemirror/state';
import { EditorView, type ViewUpdate } from '@codemirror/view';
import type { PolicyWarning } from '../../../core/base/policy-interface.ts';
import { readingOf } from './extension.ts';
import { misspellingsOf, type Misspelling } from './misspellings.ts';

const TYPING_PAUSE_MS = 400;

type Failure = Omit<Diagnostic, 'severity'> | null;

export const setFault = StateEffect.define<Failure>();

const fault = StateField.define<Failure>({
  create: () => null,
  update: (before, { effects, docChanged }) =>
    effects.reduce((value, each) => (each.is(setFault) ? each.value : value), docChanged ? null : before),
});

const hasNewFault = ({ startState, state }: ViewUpdate): boolean =>
  startState.field(fault) !== state.field(fault);

function diagnosticOf({ from, to, reason, meant }: Misspelling): Diagnostic {
  const apply = (view: EditorView, start: number, end: number): void =>
    view.dispatch({ changes: { from: start, to: end, insert: meant ?? '' } });
  return {
    from,
    to,
    severity: 'warning',
    message: reason,
    actions: meant ? [{ name: `Write ${meant}`, apply }] : [],
  };
}

export function underlining(onWarnings: (warnings: PolicyWarning[]) => void): Extension {
  function check({ state }: EditorView): Diagnostic[] {
    const found = misspellingsOf(readingOf(state), state.selection.main.head);
    const failure = state.field(fault);
    onWarnings(found.map(({ from, reason }) => ({ line: state.doc.lineAt(from).number, reason })));
    return [...(failure ? [{ ...failure, severity: 'error' as const }] : []), ...found.map(diagnosticOf)];
  }
  return [
    fault,
    linter(check, {
      delay: TYPING_PAUSE_MS,
      needsRefresh: (update) => update.selectionSet || hasNewFault(update),
    }),
    EditorView.updateListener.of((update) => hasNewFault(update) && forceLinting(update.view)),
  ];
}
