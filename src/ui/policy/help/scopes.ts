// Which definition a name in a policy refers to, and under which names the policy exports things.

import type { SyntaxNode } from '@lezer/common';
import { childrenOf, isFunction, textOf, valueAfter, type Parsed } from './syntax.ts';

const BLOCKS = [
  'Script',
  'Block',
  'ForStatement',
  'CatchClause',
  'SwitchBody',
  'MethodDeclaration',
  'Property',
];

const isScope = (node: SyntaxNode): boolean => BLOCKS.includes(node.name) || isFunction(node);

/** Those that stand in it, but not in a scope within it. A function's name belongs to the scope around it. */
function definitionsIn(node: SyntaxNode): SyntaxNode[] {
  return childrenOf(node).flatMap((child) => {
    if (child.name === 'VariableDefinition') return node.name === 'FunctionDeclaration' ? [] : child;
    if (child.name === 'FunctionDeclaration') return child.getChild('VariableDefinition') ?? [];
    return isScope(child) ? [] : definitionsIn(child);
  });
}

export class Scopes {
  /** For each name that is exported, the definition that it stands for. */
  readonly exports = new Map<string, SyntaxNode>();
  private readonly known = new Map<string, SyntaxNode[]>();

  constructor(private readonly parsed: Parsed) {
    for (const statement of parsed.root.getChildren('ExportDeclaration')) {
      for (const definition of definitionsIn(statement)) {
        const value = valueAfter(definition);
        const other = value?.name === 'VariableName' ? this.definitionOf(value) : null;
        this.exports.set(textOf(parsed, definition), other ?? definition);
      }
      for (const name of statement.getChild('ExportGroup')?.getChildren('VariableName') ?? []) {
        const definition = name.prevSibling?.name === 'as' ? null : this.definitionOf(name);
        const exported = name.nextSibling?.name === 'as' ? name.nextSibling.nextSibling : name;
        if (definition) this.exports.set(textOf(parsed, exported), definition);
      }
    }
  }

  definitionOf(use: SyntaxNode): SyntaxNode | null {
    const name = textOf(this.parsed, use);
    for (let scope = use.parent; scope; scope = scope.parent) {
      if (!isScope(scope)) continue;
      const key = `${scope.name} ${scope.from}`;
      const definitions = this.known.get(key) ?? definitionsIn(scope);
      this.known.set(key, definitions);
      const found = definitions.find((each) => textOf(this.parsed, each) === name);
      if (found) return found;
    }
    return null;
  }

  exportedNameOf(definition: SyntaxNode | null): string | null {
    return [...this.exports].find(([, each]) => each.from === definition?.from)?.[0] ?? null;
  }
}
