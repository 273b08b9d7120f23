// The members that a policy makes for itself: its parameters, its arrays, and what it keeps in its memory.

import type { SyntaxNode } from '@lezer/common';
import type { Member } from './api.ts';
import type { Scopes } from './scopes.ts';
import { keyOf, nodesIn, textOf, valueAfter, type Parsed } from './syntax.ts';

/** Each is the name of a member that every hook is given. Here it also stands for the type of that member. */
export const OWN_TYPES = ['parameters', 'arrays', 'memory'];

function fieldOf(parsed: Parsed, entry: SyntaxNode, name: string): string {
  const fields = entry.getChild('ObjectExpression')?.getChildren('Property');
  const value = fields?.find((field) => keyOf(parsed, field) === name)?.lastChild;
  return textOf(parsed, value).replace(/^['"`]|['"`]$/g, '');
}

/** Null if its text does not show them all. */
export function declaredByPolicy(parsed: Parsed, scopes: Scopes, kind: string): Member[] | null {
  const definition = scopes.exports.get(kind);
  if (!definition) return [];
  const value = valueAfter(definition);
  const entries = value?.getChildren('Property') ?? [];
  if (value?.name !== 'ObjectExpression' || entries.some((entry) => !keyOf(parsed, entry))) return null;
  return entries.map((entry) => ({
    name: keyOf(parsed, entry),
    help: fieldOf(parsed, entry, 'help'),
    type: kind === 'arrays' ? 'PolicyArray' : 'any',
    signature:
      kind === 'arrays'
        ? `: a number for each ${fieldOf(parsed, entry, 'per').replace(/^(?!block|bucket|band)/, 'of ')}`
        : ` = ${fieldOf(parsed, entry, 'default')}, unless it is set`,
  }));
}

/** Whatever follows `memory.` anywhere, except at `typedAt`. */
export function keptInMemory(parsed: Parsed, typedAt: number): Member[] {
  const names = nodesIn(parsed.root, 'PropertyName')
    .filter(({ from, to }) => (typedAt < from || typedAt > to) && parsed.text.endsWith('memory.', from))
    .map((node) => textOf(parsed, node));
  return [...new Set(names)].map((name) => ({
    name,
    help: 'Your policy keeps this from call to call.',
    type: 'any',
    signature: '',
  }));
}
