// Small steps through the editor's syntax tree. That tree is there even while the text is half typed.

import type { SyntaxNode } from '@lezer/common';

/** A text, and the root of its tree. */
export interface Parsed {
  text: string;
  root: SyntaxNode;
}

export function textOf({ text }: Parsed, node: SyntaxNode | null | undefined): string {
  return node ? text.slice(node.from, node.to) : '';
}

/** Without its comments. */
export function childrenOf(node: SyntaxNode | null | undefined): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (let child = node?.firstChild; child; child = child.nextSibling)
    if (!child.name.endsWith('Comment')) children.push(child);
  return children;
}

/** All the nodes below `node` that have one of these names, in the order of the text. */
export function nodesIn(node: SyntaxNode, ...names: string[]): SyntaxNode[] {
  const found: SyntaxNode[] = [];
  node.cursor().iterate((each) => void (names.includes(each.name) && found.push(each.node)));
  return found;
}

/** The first node of each item in a list of arguments or parameters. */
export function itemsOf(list: SyntaxNode | null | undefined): SyntaxNode[] {
  return childrenOf(list).filter(
    ({ name }, i, all) => name !== '(' && name !== ')' && (i === 0 || ['(', ','].includes(all[i - 1].name)),
  );
}

/** The value in `name = value`. */
export function valueAfter(name: SyntaxNode): SyntaxNode | null {
  return name.nextSibling?.name === 'Equals' ? name.nextSibling.nextSibling : null;
}

export function isFunction({ name }: SyntaxNode): boolean {
  return name === 'FunctionDeclaration' || name === 'FunctionExpression' || name === 'ArrowFunction';
}

/** The name of a property in an object or a pattern. It is empty if it is computed. */
export function keyOf(parsed: Parsed, property: SyntaxNode): string {
  const key = property.firstChild;
  return !key || key.name === '[' || key.name === 'Spread'
    ? ''
    : textOf(parsed, key).replace(/^['"]|['"]$/g, '');
}

/** `name = value` or `function name`: the node of that name. */
export function nameOfValue(value: SyntaxNode): SyntaxNode | null {
  if (value.name === 'FunctionDeclaration') return value.getChild('VariableDefinition');
  const isAssigned = value.parent?.name === 'VariableDeclaration' && value.prevSibling?.name === 'Equals';
  return isAssigned ? (value.prevSibling?.prevSibling ?? null) : null;
}
