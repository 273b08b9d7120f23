// A module's top level is run afresh before each call, so that nothing can last there. Most modules could not tell the
// difference, and for those it is run only once. When in doubt, the answer here is no.

import { parse, type AnyNode } from 'acorn';
import { fullAncestor } from 'acorn-walk';

/** An expression that gives the same plain number or text each time. */
function isPrimitive(node: AnyNode | null | undefined, primitives: Set<string>): boolean {
  if (node?.type === 'Literal') return !('regex' in node);
  if (node?.type === 'Identifier') return primitives.has(node.name);
  if (node?.type === 'UnaryExpression') return isPrimitive(node.argument, primitives);
  return (
    node?.type === 'BinaryExpression' &&
    [node.left, node.right].every((side) => isPrimitive(side, primitives))
  );
}

/** Arrays and objects of those, written out. */
function isData(node: AnyNode | null | undefined, primitives: Set<string>): boolean {
  if (node?.type === 'ArrayExpression') return node.elements.every((each) => isData(each, primitives));
  if (node?.type !== 'ObjectExpression') return isPrimitive(node, primitives);
  return node.properties.every(
    (each) => each.type === 'Property' && !each.computed && isData(each.value, primitives),
  );
}

/** The top level may hold only constants. A function there may only be called, and data there may not be used at all. */
export function isSteady(source: string): boolean {
  const [primitives, functions, data] = [new Set(['Infinity', 'NaN']), new Set<string>(), new Set<string>()];
  function declare(node: AnyNode): boolean {
    if (node.type === 'FunctionDeclaration')
      return !node.generator && Boolean(node.id && functions.add(node.id.name));
    if (node.type !== 'VariableDeclaration' || node.kind !== 'const') return false;
    return node.declarations.every(({ id, init }) => {
      const isFunction = init?.type === 'ArrowFunctionExpression';
      const names = isFunction
        ? functions
        : isPrimitive(init, primitives)
          ? primitives
          : isData(init, primitives)
            ? data
            : null;
      return id.type === 'Identifier' && names?.add(id.name);
    });
  }
  try {
    const program = parse(source, { ecmaVersion: 'latest', sourceType: 'module' });
    let isSafe = program.body.every((node) =>
      declare((node.type === 'ExportNamedDeclaration' && node.declaration) || node),
    );
    fullAncestor(program, (node, _state, ancestors) => {
      const parent = ancestors.at(-2);
      if (node.type === 'ThisExpression') isSafe = false;
      if (node.type !== 'Identifier') return;
      const isDeclared = parent && 'id' in parent && parent.id === node;
      const isCalled = parent?.type === 'CallExpression' && parent.callee === node;
      const isShared = data.has(node.name) || (functions.has(node.name) && !isCalled);
      if (
        node.name === 'eval' ||
        node.name === 'arguments' ||
        (isShared && !isDeclared && !isLocal(node.name, ancestors))
      )
        isSafe = false;
    });
    return isSafe;
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof RangeError) return false;
    throw error;
  }
}

function binds(pattern: AnyNode | null, name: string): boolean {
  if (pattern?.type === 'Identifier') return pattern.name === name;
  return (
    pattern?.type === 'ObjectPattern' &&
    pattern.properties.some((each) => each.type === 'Property' && binds(each.value, name))
  );
}

/** Whether a parameter or a block's own variable hides the top-level name, as in `const { arrays } = block`. */
function isLocal(name: string, ancestors: AnyNode[]): boolean {
  return ancestors.some((outer) =>
    'params' in outer
      ? outer.params.some((param) => binds(param, name))
      : outer.type === 'BlockStatement' &&
        outer.body.some(
          (each) =>
            each.type === 'VariableDeclaration' && each.declarations.some(({ id }) => binds(id, name)),
        ),
  );
}
