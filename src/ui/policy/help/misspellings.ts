// Members and words that a policy uses, and that do not exist. Each gets the nearest that does.

import type { SyntaxNode } from '@lezer/common';
import leven from 'leven';
import { declaredMembers, EXPORTS, wordsOf } from './api.ts';
import { OWN_TYPES } from './own-members.ts';
import type { Reading } from './reading.ts';
import { nodesIn, textOf, valueAfter } from './syntax.ts';

export interface Misspelling {
  from: number;
  to: number;
  reason: string;
  /** What was probably meant. */
  meant: string | null;
}

const list = new Intl.ListFormat('en-GB');

/** A slip of a few letters, or a part of the name, as `live` is of `liveBlocks`. */
function nearest(word: string, names: string[]): string | null {
  const typed = word.toLowerCase();
  const distanceTo = (name: string): number => leven(typed, name.toLowerCase());
  const isNear = (name: string): boolean =>
    distanceTo(name) <= Math.max(2, word.length / 3) ||
    (word.length > 2 && name.toLowerCase().includes(typed));
  return names.filter(isNear).sort((a, b) => distanceTo(a) - distanceTo(b))[0] ?? null;
}

function hooksThatHave(member: string): string[] {
  return EXPORTS.filter(({ parameters }) =>
    declaredMembers(parameters?.[0].type ?? '')?.some(({ name }) => name === member),
  ).map(({ name }) => name);
}

function ofMember(reading: Reading, node: SyntaxNode): Misspelling[] {
  const [word, owner] = [textOf(reading.parsed, node), reading.ownerOf(node)];
  const names = reading.membersOf(owner)?.map(({ name }) => name);
  if (!owner || !names || owner === 'memory' || names.includes(word) || word in Object.prototype) return [];
  // A policy may add members of its own to the blocks that it has listed.
  if (new RegExp(`\\.${word.replaceAll('$', '\\$')}\\s*(\\?\\?|\\|\\|)?=[^=]`).test(reading.parsed.text))
    return [];
  const [meant, isOwn] = [nearest(word, names), OWN_TYPES.includes(owner)];
  const others = isOwn || node.parent?.name === 'Property' ? [] : hooksThatHave(word);
  const object = node.parent?.name === 'MemberExpression' ? node.parent.firstChild : null;
  const pattern = node.parent?.parent;
  const subject = textOf(reading.parsed, object ?? (pattern && valueAfter(pattern)));
  const reason = [
    isOwn
      ? `${word} is not among the ${owner} that you export`
      : `${/^[\w.$]{1,40}$/.test(subject) ? subject : 'this object'} has no ${word}`,
    others.length > 0 ? `, which only ${list.format(others)} ${others.length > 1 ? 'are' : 'is'} given` : '',
    meant ? `; did you mean ${meant}?` : '',
  ].join('');
  return [{ from: node.from, to: node.to, reason, meant }];
}

function ofText(reading: Reading, node: SyntaxNode): Misspelling[] {
  const [word, words] = [textOf(reading.parsed, node).slice(1, -1), wordsOf(reading.expectedOf(node))];
  if (words.length === 0 || words.includes(word)) return [];
  const meant = nearest(word, words);
  const advice = meant
    ? `did you mean '${meant}'?`
    : `it can be ${words.map((each) => `'${each}'`).join(', ')}`;
  return [
    {
      from: node.from + 1,
      to: Math.max(node.from + 1, node.to - 1),
      reason: `this is never '${word}'; ${advice}`,
      meant,
    },
  ];
}

/** The word at `cursor` is let be while more letters could still make it right. */
export function misspellingsOf(reading: Reading, cursor: number = -1): Misspelling[] {
  const { root, text } = reading.parsed;
  return nodesIn(root, 'PropertyName', 'PropertyDefinition', 'VariableDefinition', 'String')
    .filter(
      ({ from, prevSibling }) => !prevSibling || !/\.\s*\n\s*$/.test(text.slice(prevSibling.from, from)),
    )
    .flatMap((node) => (node.name === 'String' ? ofText(reading, node) : ofMember(reading, node)))
    .filter(
      ({ from, to, meant }) => to !== cursor || (to - from > 2 && !meant?.startsWith(text.slice(from, to))),
    );
}
