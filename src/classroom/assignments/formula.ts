// A teacher's formula, such as `blocks / (blocks - live)`. It is parsed and worked out here, and never run as code.

import { parseExpressionAt, type AnyNode } from 'acorn';
import { InputError, quote } from '../../core/base/errors.ts';

const OPERATORS = new Map<string, (a: number, b: number) => number>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => a / b],
  ['%', (a, b) => a % b],
]);
/** Every JavaScript engine gives the same results for these. */
const FUNCTIONS = ['floor', 'ceil', 'round', 'abs', 'sqrt', 'min', 'max'] as const;

export const FORMULA_HELP = `A formula may use + - * / %, brackets, and ${FUNCTIONS.join(', ')}`;

function parsed(formula: string): AnyNode {
  try {
    const node = parseExpressionAt(formula, 0, { ecmaVersion: 2020, preserveParens: true });
    if (formula.slice(node.end).trim() === '') return node;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  throw new InputError(
    formula.trim()
      ? `${quote(formula)} is not a formula like (a + b) / 2`
      : 'it needs a formula for the answer',
  );
}

/** A formula may be pasted from a word processor, which has signs of its own. */
function withPlainSigns(formula: string): string {
  return formula.replace(/[−–]/g, '-').replace(/[×·]/g, '*').replaceAll('÷', '/');
}

export function evaluate(typed: string, numbers: Map<string, number>): number {
  const formula = withPlainSigns(typed);
  function valueOf(node: AnyNode): number {
    if (node.type === 'Literal' && typeof node.value === 'number') return node.value;
    if (node.type === 'ParenthesizedExpression') return valueOf(node.expression);
    if (node.type === 'UnaryExpression' && node.operator === '-') return -valueOf(node.argument);
    if (node.type === 'Identifier') {
      const value = numbers.get(node.name);
      if (value !== undefined) return value;
      throw new InputError(`the formula uses ${quote(node.name)}, but the question has no {${node.name}}`);
    }
    if (node.type === 'BinaryExpression') {
      const operate = OPERATORS.get(node.operator);
      if (operate) return operate(valueOf(node.left), valueOf(node.right));
    }
    if (node.type === 'CallExpression') {
      const name = FUNCTIONS.find((each) => node.callee.type === 'Identifier' && node.callee.name === each);
      const args = node.arguments.map(valueOf);
      if (name === 'min' || name === 'max') return Math[name](...args);
      if (name && args.length === 1) return Math[name](args[0]);
    }
    throw new InputError(
      `${quote(formula.slice(node.start, node.end))} cannot be worked out. ${FORMULA_HELP}`,
    );
  }
  return valueOf(parsed(formula));
}
