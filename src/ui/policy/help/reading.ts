// Works out what the names in a policy stand for. It starts from the parameters of the exported hooks, whatever they are
// called, and follows them through members, variables, patterns, loops, callbacks and the policy's own functions.
// Where it is not sure, the type is null, and the editor says nothing.

import type { SyntaxNode } from '@lezer/common';
import { declaredMembers, elementOf, EXPORTS, type Member } from './api.ts';
import { declaredByPolicy, keptInMemory, OWN_TYPES } from './own-members.ts';
import { Scopes } from './scopes.ts';
import {
  childrenOf,
  isFunction,
  itemsOf,
  keyOf,
  nameOfValue,
  nodesIn,
  textOf,
  valueAfter,
  type Parsed,
} from './syntax.ts';

const GIVES_ARRAY = /^(filter|slice|sort|toSorted|reverse|toReversed)$/;
const GIVES_ELEMENT = /^(at|find|findLast|pop|shift)$/;
/** The methods of an array that call back, by the places in which they hand over its elements. */
const CALLBACKS: [RegExp, number[]][] = [
  [/^(map|flatMap|filter|forEach|some|every|find\w*)$/, [0]],
  [/^(sort|toSorted)$/, [0, 1]],
  [/^reduce(Right)?$/, [1]],
];

export class Reading {
  readonly scopes: Scopes;
  /** By where the definition starts. It is null while it is being worked out, which ends any circle. */
  private readonly types = new Map<number, string | null>();
  private calls: SyntaxNode[] | undefined;

  constructor(
    readonly parsed: Parsed,
    private readonly cursor: number = -1,
  ) {
    this.scopes = new Scopes(parsed);
  }

  /** A function that several hooks call has a type such as `Block|Access`, with the members of all. */
  membersOf(type: string | null): Member[] | null {
    if (type === null) return null;
    if (type === 'memory') return keptInMemory(this.parsed, this.cursor);
    if (OWN_TYPES.includes(type)) return declaredByPolicy(this.parsed, this.scopes, type);
    const lists = type.split('|').map(declaredMembers);
    const all = lists.flatMap((list) => list ?? []);
    return lists.includes(null)
      ? null
      : all.filter(({ name }, i) => all.findIndex((m) => m.name === name) === i);
  }

  memberOf(type: string | null, name: string): Member | undefined {
    return this.membersOf(type)?.find((member) => member.name === name);
  }

  private typeOfMember(owner: string | null, name: string): string | null {
    const member = this.memberOf(owner, name);
    if (!member || member.parameters) return null;
    return OWN_TYPES.includes(name) && member.type.startsWith('Record<') ? name : member.type;
  }

  /** What the policy exports under the name that this defines. */
  exportOf(definition: SyntaxNode | null): Member | undefined {
    const name = this.scopes.exportedNameOf(definition);
    return EXPORTS.find((each) => each.name === name);
  }

  typeOf(node: SyntaxNode | null | undefined): string | null {
    const [first, second, third] = childrenOf(node) as (SyntaxNode | undefined)[];
    switch (node?.name) {
      case 'VariableName':
        return this.typeOfTarget(this.scopes.definitionOf(node));
      case 'ParenthesizedExpression':
        return this.typeOf(second);
      case 'MemberExpression':
        return third?.name === 'PropertyName'
          ? this.typeOfMember(this.typeOf(first), textOf(this.parsed, third))
          : this.elementIn(this.typeOf(first));
      case 'CallExpression':
        return first?.name === 'MemberExpression' ? this.typeOfCall(first) : null;
      case 'ArrayExpression':
        return second?.name === 'Spread' && third?.nextSibling?.name === ']' ? this.typeOf(third) : null;
      default:
        return null;
    }
  }

  private elementIn(type: string | null): string | null {
    return type === 'arrays' ? 'PolicyArray' : type === 'PolicyArray' ? 'number' : elementOf(type);
  }

  private typeOfCall(callee: SyntaxNode): string | null {
    const [owner, name] = [this.typeOf(callee.firstChild), textOf(this.parsed, callee.lastChild)];
    if (!owner?.endsWith('[]')) return this.memberOf(owner, name)?.type ?? null;
    return GIVES_ARRAY.test(name) ? owner : GIVES_ELEMENT.test(name) ? elementOf(owner) : null;
  }

  /** Of a name or a pattern that is given a value. */
  typeOfTarget(target: SyntaxNode | null): string | null {
    if (!target) return null;
    if (!this.types.has(target.from)) {
      this.types.set(target.from, null);
      this.types.set(target.from, this.findTypeOfTarget(target));
    }
    return this.types.get(target.from) ?? null;
  }

  private findTypeOfTarget(target: SyntaxNode): string | null {
    const { parent } = target;
    switch (parent?.name) {
      case 'PatternProperty':
        return this.typeOfMember(this.typeOfTarget(parent.parent), keyOf(this.parsed, parent));
      case 'ArrayPattern':
        return target.prevSibling?.name === 'Spread' ? null : elementOf(this.typeOfTarget(parent));
      case 'VariableDeclaration':
        return this.typeOf(valueAfter(target));
      case 'ForOfSpec':
        return elementOf(this.typeOf(parent.getChild('of')?.nextSibling));
      case 'ParamList': {
        const place = itemsOf(parent).findIndex(({ from }) => from === target.from);
        return parent.parent && place >= 0 ? this.typeOfParameter(parent.parent, place) : null;
      }
      default:
        return null;
    }
  }

  private typeOfParameter(owner: SyntaxNode, place: number): string | null {
    const callee = owner.parent?.name === 'ArgList' ? owner.parent.prevSibling : null;
    if (callee?.name === 'MemberExpression') {
      const method = textOf(this.parsed, callee.lastChild);
      const isElement = CALLBACKS.some(([names, places]) => names.test(method) && places.includes(place));
      return isElement ? elementOf(this.typeOf(callee.firstChild)) : null;
    }
    const name = nameOfValue(owner);
    if (!name) return null;
    const asHook = [...this.scopes.exports]
      .filter(([, definition]) => definition.from === name.from)
      .flatMap(
        ([exported]) => EXPORTS.find((each) => each.name === exported)?.parameters?.at(place)?.type ?? [],
      );
    this.calls ??= nodesIn(this.parsed.root, 'CallExpression');
    const given = this.calls
      .filter(({ firstChild: called }) => called && this.scopes.definitionOf(called)?.from === name.from)
      .map((call) => this.typeOf(itemsOf(call.getChild('ArgList')).at(place)));
    const types = new Set([...asHook, ...given]);
    return types.size === 0 || (types.has(null) && asHook.length === 0)
      ? null
      : [...types].filter(Boolean).join('|');
  }

  /** Of an object that the policy writes out, such as one of its parameters. */
  typeOfLiteral(object: SyntaxNode): string | null {
    const outer = object.parent?.name === 'Property' ? object.parent.parent : null;
    return outer ? elementOf(this.typeOfLiteral(outer)) : (this.exportOf(nameOfValue(object))?.type ?? null);
  }

  /** The type whose member a word names, as in `round.word`, `{ word } = round` or `{ word: 1 }`. */
  ownerOf(word: SyntaxNode): string | null {
    const { parent } = word;
    if (parent?.name === 'MemberExpression')
      return word.name === 'PropertyName' ? this.typeOf(parent.firstChild) : null;
    if (!parent?.parent || parent.from !== word.from) return null;
    if (parent.name === 'PatternProperty') return this.typeOfTarget(parent.parent);
    return parent.name === 'Property' ? this.typeOfLiteral(parent.parent) : null;
  }

  /** The type that a value must have where it stands: compared with a member, returned from a hook, or in a declaration. */
  expectedOf(value: SyntaxNode): string | null {
    const { parent } = value;
    switch (parent?.name) {
      case 'BinaryExpression': {
        const [left, operator, right] = childrenOf(parent);
        const isEquality = /^[=!]==?$/.test(textOf(this.parsed, operator));
        return isEquality ? this.typeOf(left.from === value.from ? right : left) : null;
      }
      case 'CaseLabel':
        return this.typeOf(parent.parent?.prevSibling);
      case 'Property':
        return this.typeOfMember(
          parent.parent && this.typeOfLiteral(parent.parent),
          keyOf(this.parsed, parent),
        );
      case 'ConditionalExpression':
        return parent.from === value.from ? null : this.expectedOf(parent);
      case 'ReturnStatement':
      case 'ArrowFunction': {
        let owner: SyntaxNode | null = parent;
        while (owner && !isFunction(owner) && owner.name !== 'Property') owner = owner.parent;
        return (owner && this.exportOf(nameOfValue(owner))?.type) ?? null;
      }
      default:
        return null;
    }
  }
}
