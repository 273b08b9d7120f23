// Checks the parameters and the arrays that a module declares.

import { quote } from '../../core/base/errors.ts';
import { isObject } from '../../core/base/json.ts';
import { createPagedArray, NUMBER_TYPES } from '../../core/base/paged-array.ts';
import type { PolicyArray, PolicyParameter } from '../../core/base/policy-interface.ts';
import { MOST_PARAMETERS, PARAMETER_NAME } from '../../core/policy/policy.ts';
import { nearName } from './near-names.ts';

const MOST_ARRAYS = 16;
const LONGEST_HELP = 200;
const MOST_ENTRIES = 2 ** 40;

type Fail = (cause: string) => never;
type Members = Record<string, unknown>;

/** `describe` in the guest spells out the numbers that JSON lacks. */
function numberOf(value: unknown): unknown {
  return isObject(value) && typeof value.number === 'string' ? Number(value.number) : value;
}

function entriesOf(
  declared: unknown,
  what: string,
  example: string,
  most: number,
  known: string[],
  fail: Fail,
): [string, Members][] {
  if (declared === undefined) return [];
  const entries = isObject(declared) ? Object.entries(declared) : null;
  if (!entries?.every(([, members]) => isObject(members))) fail(`${what} must be an object like ${example}`);
  if (entries.length > most) fail(`a policy may have at most ${most} ${what}`);
  return (entries as [string, Members][]).map(([name, members]) => {
    if (!/^[a-z]\w{0,39}$/i.test(name) || (what === 'parameters' && !PARAMETER_NAME.test(name)))
      fail(
        `${quote(name)} cannot be the name of one of the ${what}; use up to 40 letters and digits, and not "source"`,
      );
    const unknown = Object.keys(members).find((member) => !known.includes(member));
    if (unknown !== undefined) {
      const near = nearName(unknown, known);
      fail(
        `${what}.${name} has an unknown member ${quote(unknown)}; ${near ? `did you mean ${near}?` : `it can have ${known.join(', ')}`}`,
      );
    }
    if (members.help !== undefined && typeof members.help !== 'string')
      fail(`${what}.${name}.help must be text`);
    const help = (members.help ?? '').slice(0, LONGEST_HELP);
    return [
      name,
      { ...Object.fromEntries(Object.entries(members).map(([key, value]) => [key, numberOf(value)])), help },
    ];
  });
}

function problemOfParameter({
  default: value,
  min = -Infinity,
  max = Infinity,
  whole,
  choices,
}: Members): string | null {
  if (typeof value === 'boolean') return null;
  if (typeof value === 'string') {
    const isWord = (word: unknown): boolean =>
      typeof word === 'string' && /^[a-z0-9][a-z0-9_.-]{0,39}$/.test(word);
    return Array.isArray(choices) && choices.length <= 100 && choices.every(isWord) && choices.includes(value)
      ? null
      : 'needs choices, a list of words in lower case that has the default among them';
  }
  if (typeof value !== 'number' || !Number.isFinite(value))
    return 'needs a default: a finite number, true, false or a word';
  if (typeof min !== 'number' || typeof max !== 'number' || !(value >= min && value <= max))
    return 'needs numbers for min and max, with the default between them';
  return whole && !Number.isInteger(value) ? 'is whole, but its default is not' : null;
}

export function parametersOf(declared: unknown, fail: Fail): PolicyParameter[] {
  const example = "{ limit: { default: 4, min: 1, max: 64, help: '…' } }";
  const known = ['default', 'help', 'min', 'max', 'whole', 'choices'];
  return entriesOf(declared, 'parameters', example, MOST_PARAMETERS, known, fail).map(
    ([name, members], i, all) => {
      const isTwice = all.slice(0, i).some(([other]) => other.toLowerCase() === name.toLowerCase());
      const problem = isTwice ? 'differs from another only in its capitals' : problemOfParameter(members);
      if (problem) fail(`parameters.${name} ${problem}`);
      const { choices, ...rest } = members;
      return { ...rest, ...(typeof members.default === 'string' && { choices }), name } as PolicyParameter;
    },
  );
}

export function arraysOf(declared: unknown, fail: Fail): PolicyArray[] {
  const example = "{ level: { per: 'block', type: 'uint8' } }";
  return entriesOf(declared, 'arrays', example, MOST_ARRAYS, ['per', 'type', 'initial', 'help'], fail).map(
    ([name, { per, type: typeName = 'float64', initial = 0, help }]) => {
      const isLength = typeof per === 'number' && Number.isInteger(per) && per > 0 && per <= MOST_ENTRIES;
      if (!isLength && per !== 'block' && per !== 'bucket' && per !== 'band')
        fail(`arrays.${name}.per must be 'block', 'bucket', 'band' or a number of entries`);
      const type = NUMBER_TYPES.find((each) => each === typeName);
      if (!type) fail(`arrays.${name}.type must be one of ${NUMBER_TYPES.join(', ')}`);
      const held = typeof initial === 'number' ? createPagedArray(type, initial).values[0] : null;
      if (held === null || (!type.startsWith('float') && held !== initial))
        fail(`arrays.${name}.initial must be a number that fits the type ${type}`);
      return { name, per, type, initial: held, help } as PolicyArray;
    },
  );
}
