// What a policy is given, read from the type declaration that ships with the simulator. That file is the only source
// of the editor's help. The editor's own parser reads it, and a type is simply the text that stands there.

import { typescriptLanguage } from '@codemirror/lang-javascript';
import type { SyntaxNode } from '@lezer/common';
import DECLARATION from '../../../core/base/policy-api.d.ts?raw';
import { childrenOf, itemsOf, nodesIn, textOf, type Parsed } from './syntax.ts';

export { DECLARATION };

export interface Member {
  name: string;
  help: string;
  /** Of a function, it is what that returns. */
  type: string;
  /** Only a function has them. */
  parameters?: { name: string; type: string }[];
  /** What follows its name in the declaration. */
  signature: string;
}

interface Interface {
  help: string;
  parents: string[];
  members: Member[];
}

const parsed: Parsed = { text: DECLARATION, root: typescriptLanguage.parser.parse(DECLARATION).topNode };

function helpBefore(node: SyntaxNode | null): string {
  const comment = node?.prevSibling?.name === 'BlockComment' ? textOf(parsed, node.prevSibling) : '';
  return comment
    .replace(/^\/\*+|\*\/$/g, '')
    .replace(/\s*\n\s*\*?\s*/g, ' ')
    .trim();
}

function typeIn(annotation: SyntaxNode | null | undefined): string {
  return textOf(parsed, annotation?.lastChild).replace(/\s+/g, ' ');
}

function memberOf(node: SyntaxNode): Member {
  const [list, type] = [node.getChild('ParamList'), typeIn(node.getChild('TypeAnnotation'))];
  const annotations = list?.getChildren('TypeAnnotation');
  return {
    name: textOf(parsed, node.getChild('PropertyDefinition')),
    help: helpBefore(node),
    type,
    ...(list && {
      parameters: itemsOf(list).map((item, i) => ({
        name: textOf(parsed, item),
        type: typeIn(annotations?.at(i)),
      })),
    }),
    signature: `${textOf(parsed, list)}: ${type}`,
  };
}

const INTERFACES = new Map(
  nodesIn(parsed.root, 'InterfaceDeclaration').map((node): [string, Interface] => [
    textOf(parsed, node.getChild('TypeDefinition')),
    {
      help: helpBefore(node.parent),
      parents: node.getChildren('TypeName').map((parent) => textOf(parsed, parent)),
      members: childrenOf(node.getChild('ObjectType'))
        .filter(({ name }) => name === 'PropertyType' || name === 'MethodType')
        .map(memberOf),
    },
  ]),
);

const ALIASES = new Map(
  nodesIn(parsed.root, 'TypeAliasDeclaration').map((node) => [
    textOf(parsed, node.getChild('TypeDefinition')),
    { help: helpBefore(node.parent), type: textOf(parsed, node.getChild('Equals')?.nextSibling) },
  ]),
);

/** Its own come first, and then those that it inherits. Null if the declaration has no such interface. */
export function declaredMembers(type: string): Member[] | null {
  const found = INTERFACES.get(type);
  if (!found) return null;
  const all = [...found.members, ...found.parents.flatMap((parent) => declaredMembers(parent) ?? [])];
  return all.filter(({ name }, i) => all.findIndex((other) => other.name === name) === i);
}

/** What a policy can export. */
export const EXPORTS: Member[] = declaredMembers('PolicyModule') ?? [];

export function helpOfType(type: string): string {
  return (INTERFACES.get(type) ?? ALIASES.get(type))?.help ?? '';
}

/** What an array or a record holds. */
export function elementOf(type: string | null): string | null {
  const [, item, like, record] =
    /^(?:(?:readonly )?(\w+)\[\]|ArrayLike<(\w+)>|Record<string, (\w+)>)$/.exec(type ?? '') ?? [];
  return item ?? like ?? record ?? null;
}

/** The texts that a type such as `'hit' | 'miss'` allows. */
export function wordsOf(type: string | null): string[] {
  return [...(ALIASES.get(type ?? '')?.type ?? type ?? '').matchAll(/'([^']*)'/g)].map(([, word]) => word);
}
