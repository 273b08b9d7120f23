// What a policy's text declares at its top level, and what each declaration uses and changes.
// It goes by names alone, and serves only for warnings.

import { parse, type AnyNode, type Pattern, type Program } from 'acorn';
import { fullAncestor } from 'acorn-walk';

const CHANGING_METHODS =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set|add|delete|clear)$/;

export interface Declaration {
  name: string;
  line: number;
  isExported: boolean;
  /** The top-level names that it mentions. */
  uses: Set<string>;
  /** Those of them that a function in it mentions, and so may call after the top level has run. */
  calls: Set<string>;
  /** Those that a function in it changes, each with the line where it first does. */
  changes: Map<string, number>;
}

const lineOf = (node: AnyNode): number => node.loc?.start.line ?? 1;

/** The names that a pattern gives values to. For `a.b[c]` that is `a`. */
function namesIn(node: AnyNode | Pattern | null | undefined): string[] {
  switch (node?.type) {
    case 'Identifier':
      return [node.name];
    case 'MemberExpression':
      return namesIn(node.object);
    case 'ChainExpression':
      return namesIn(node.expression);
    case 'ArrayPattern':
      return node.elements.flatMap(namesIn);
    case 'ObjectPattern':
      return node.properties.flatMap((each) => namesIn(each.type === 'Property' ? each.value : each));
    case 'AssignmentPattern':
      return namesIn(node.left);
    case 'RestElement':
      return namesIn(node.argument);
    default:
      return [];
  }
}

function changedBy(node: AnyNode): string[] {
  if (node.type === 'AssignmentExpression') return namesIn(node.left);
  if (node.type === 'UpdateExpression' || (node.type === 'UnaryExpression' && node.operator === 'delete'))
    return namesIn(node.argument);
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return [];
  const { object, property, computed } = node.callee;
  return !computed && property.type === 'Identifier' && CHANGING_METHODS.test(property.name)
    ? namesIn(object)
    : [];
}

function declarationsOf(node: AnyNode, isExported: boolean): Declaration[] {
  const [uses, calls, locals] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const changes = new Map<string, number>();
  const id = 'id' in node ? node.id : null;
  fullAncestor(node, (inner, _state, ancestors) => {
    const declared = [
      ...('params' in inner ? inner.params : []),
      inner.type === 'CatchClause' ? inner.param : inner !== node && 'id' in inner ? inner.id : null,
    ];
    for (const name of declared.flatMap(namesIn)) locals.add(name);
    const isInFunction = ancestors.some((outer) => 'params' in outer);
    if (inner.type === 'Identifier' && inner !== id) {
      uses.add(inner.name);
      // `const place = choose` is as good as a call.
      if (isInFunction || ancestors.at(-2) === node) calls.add(inner.name);
    }
    for (const name of isInFunction ? changedBy(inner) : [])
      if (!changes.has(name)) changes.set(name, lineOf(inner));
  });
  for (const name of locals) for (const names of [uses, calls, changes]) names.delete(name);
  return namesIn(id).map((name) => ({ name, line: lineOf(node), isExported, uses, calls, changes }));
}

/** Empty if the text cannot be read as a module. */
export function outlineOf(source: string): Declaration[] {
  try {
    const program: Program = parse(source, { ecmaVersion: 'latest', sourceType: 'module', locations: true });
    return program.body.flatMap((statement) => {
      const isExported = statement.type === 'ExportNamedDeclaration';
      const node = (isExported && statement.declaration) || statement;
      const parts = node.type === 'VariableDeclaration' ? node.declarations : [node];
      return parts.flatMap((part) => declarationsOf(part, isExported));
    });
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof RangeError) return [];
    throw error;
  }
}
