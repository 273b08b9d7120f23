// What can be typed at a place in a policy, and what the word at a place means.

import type { SyntaxNode } from '@lezer/common';
import { EXPORTS, helpOfType, wordsOf, type Member } from './api.ts';
import type { Reading } from './reading.ts';
import { keyOf, textOf } from './syntax.ts';

export interface Suggestions {
  /** Where the word that they complete starts. */
  from: number;
  kind: 'members' | 'words' | 'exports';
  members: Member[];
}

function ownerAt(reading: Reading, node: SyntaxNode): string | null {
  if (node.name === '.' || node.name === '?.') return reading.typeOf(node.prevSibling);
  const braces = node.name === '{' || node.name === ',' ? node.parent : node;
  if (braces?.name === 'ObjectPattern') return reading.typeOfTarget(braces);
  return braces?.name === 'ObjectExpression' ? reading.typeOfLiteral(braces) : reading.ownerOf(node);
}

export function suggestionsAt(reading: Reading, position: number): Suggestions | null {
  const { root, text } = reading.parsed;
  const node = root.resolveInner(position, -1);
  if (node.name.endsWith('Comment')) return null;
  if (node.name === 'String') {
    const type = reading.expectedOf(node) ?? '';
    const members = wordsOf(type).map((name) => ({ name, help: helpOfType(type), type, signature: '' }));
    return members.length > 0 ? { from: node.from + 1, kind: 'words', members } : null;
  }
  const line = text.slice(text.lastIndexOf('\n', position - 1) + 1, position);
  const word = /[\w$]*$/.exec(line)?.[0] ?? '';
  const from = position - word.length;
  const [start, keyword] = /^export\s+(?:(function|const)\s+)?\w*$/.exec(line) ?? [];
  if (start && !/^\w*\s*[(=]/.test(text.slice(position, text.indexOf('\n', position) >>> 0))) {
    const members = EXPORTS.filter(
      ({ name, parameters }) =>
        (!reading.scopes.exports.has(name) || name === word) &&
        (!keyword || (keyword === 'function') === Boolean(parameters)),
    );
    return { from, kind: 'exports', members };
  }
  const members = reading.membersOf(ownerAt(reading, node));
  return members?.length ? { from, kind: 'members', members } : null;
}

export interface Meaning extends Pick<Member, 'name' | 'signature' | 'help'> {
  from: number;
  to: number;
}

export function meaningAt(reading: Reading, position: number, side: -1 | 1): Meaning | null {
  const node = reading.parsed.root.resolveInner(position, side);
  if (!/^(Property|Variable)(Name|Definition)$/.test(node.name)) return null;
  const [name, { from, to }] = [textOf(reading.parsed, node), node];
  const definition =
    node.name === 'VariableName'
      ? reading.scopes.definitionOf(node)
      : node.name === 'VariableDefinition'
        ? node
        : null;
  // A name that was taken out of a pattern means what the member means.
  const property = definition?.parent?.name === 'PatternProperty' ? definition.parent : null;
  const member = property
    ? reading.memberOf(reading.typeOfTarget(property.parent), keyOf(reading.parsed, property))
    : (reading.exportOf(definition) ?? reading.memberOf(reading.ownerOf(node), name));
  if (member) return { ...member, from, to };
  const type = reading.typeOfTarget(definition) ?? '';
  return helpOfType(type) ? { name, signature: `: ${type}`, help: helpOfType(type), from, to } : null;
}
