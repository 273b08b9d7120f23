// The editor's help, in CodeMirror's terms: completion, and a note on the word under the pointer.

import {
  snippetCompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { javascriptLanguage } from '@codemirror/lang-javascript';
import { ensureSyntaxTree, syntaxTree } from '@codemirror/language';
import type { EditorState, Extension } from '@codemirror/state';
import { hoverTooltip } from '@codemirror/view';
import type { Member } from './api.ts';
import { Reading } from './reading.ts';
import { meaningAt, suggestionsAt } from './suggestions.ts';

const LONGEST_PARSE_MS = 200;

export function readingOf(state: EditorState): Reading {
  const tree = ensureSyntaxTree(state, state.doc.length, LONGEST_PARSE_MS) ?? syntaxTree(state);
  return new Reading({ text: state.doc.toString(), root: tree.topNode }, state.selection.main.head);
}

function noteOn({ name, signature, help }: Pick<Member, 'name' | 'signature' | 'help'>): HTMLElement {
  const part = (tag: string, textContent: string): HTMLElement =>
    Object.assign(document.createElement(tag), { textContent });
  const [note, code] = [Object.assign(part('div', ''), { className: 'policy-help' }), part('code', '')];
  code.append(part('b', name), signature);
  note.append(code, part('p', help));
  return note;
}

/** What is typed for an export. `${}` is where the cursor is left. */
function outlineOf({ name, parameters, type }: Member, hasKeyword: boolean): string {
  if (parameters) return `${hasKeyword ? '' : 'function '}${name}(${parameters[0].name}) {\n\t\${}\n}`;
  return `${hasKeyword ? '' : 'const '}${name} = ${type.endsWith('[]') ? '[${}]' : '{\n\t${}\n}'};`;
}

function complete({ state, pos, explicit }: CompletionContext): CompletionResult | null {
  const found = suggestionsAt(readingOf(state), pos);
  if (!found) return null;
  const { from, kind, members } = found;
  const before = state.sliceDoc(state.doc.lineAt(pos).from, from);
  // A list that opened after a brace or a space would take the next Enter for a choice.
  if (from === pos && !explicit && !/[.'"]$/.test(before)) return null;
  const options = members.map((member, i): Completion => {
    const option = {
      label: member.name,
      detail: member.parameters && `(${member.parameters.map(({ name }) => name).join(', ')})`,
      info: () => noteOn(member),
      // The declaration has the most telling members first.
      boost: Math.max(-99, 99 - i),
    };
    return kind === 'exports'
      ? snippetCompletion(outlineOf(member, before.trim() !== 'export'), option)
      : option;
  });
  return { from, options, validFor: /^[\w$-]*$/ };
}

export const policyHelp: Extension = [
  javascriptLanguage.data.of({ autocomplete: complete }),
  hoverTooltip(({ state }, position, side) => {
    const meaning = meaningAt(readingOf(state), position, side);
    return (
      meaning && { pos: meaning.from, end: meaning.to, above: true, create: () => ({ dom: noteOn(meaning) }) }
    );
  }),
];
