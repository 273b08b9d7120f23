// fio's numbers and times, and its arithmetic in parentheses.

import { InputError, quote } from '../../base/errors.ts';
import { KIB, MS, SECOND } from '../../base/units.ts';

const DEEPEST_NESTING = 32;

/** + − * / % and ^, with parentheses. `numberOf` reads one number with its unit. */
function calculate(text: string, numberOf: (text: string) => number): number {
  const words = text.match(/[\w.]+|\S/g) ?? [];
  let at = 0;
  function refuse(): never {
    throw new InputError(`${quote(text)} cannot be worked out to a whole number`);
  }
  const takes = (word: string): boolean => words[at] === word && ++at > 0;
  function power(depth: number): number {
    if (depth > DEEPEST_NESTING) refuse();
    if (takes('-')) return -power(depth + 1);
    const isGroup = takes('(');
    const word = isGroup ? '' : (words[at++] ?? refuse());
    const base = isGroup ? sum(depth + 1) : /^\d*\.\d+$/.test(word) ? Number(word) : numberOf(word);
    if (isGroup && !takes(')')) refuse();
    if (!takes('^')) return base;
    const exponent = power(depth + 1);
    if (!Number.isInteger(exponent) || exponent < 0 || exponent > 64) refuse();
    return new Array<number>(exponent).fill(base).reduce((a, b) => a * b, 1);
  }
  function product(depth: number): number {
    for (let value = power(depth); ;) {
      if (takes('*')) value *= power(depth);
      else if (takes('/')) value /= power(depth);
      else if (takes('%')) value %= power(depth);
      else return value;
    }
  }
  function sum(depth: number): number {
    for (let value = product(depth); ;) {
      if (takes('+')) value += product(depth);
      else if (takes('-')) value -= product(depth);
      else return value;
    }
  }
  const value = Math.floor(sum(0));
  return at === words.length && Number.isSafeInteger(value) && value >= 0 ? value : refuse();
}

/** With fio's default `kb_base` of 1024, 1k is 1024 and 1KiB is 1000. With 1000 it is the other way round. 1Ki is 1k. */
export function fioNumber(text: string, kbBase: number): number {
  if (text.trim().startsWith('(')) return calculate(text, (word) => fioNumber(word, kbBase));
  const match = /^(0x[\da-f]+|\d+)\s*(?:([kmgtp])(?:(ib)|[ib])?|b)?$/i.exec(text.trim());
  if (!match) throw new InputError(`${quote(text)} is not a whole number, such as 4096 or 4k`);
  let value = Number(match[1]);
  const base = Boolean(match[3]) === (kbBase === KIB) ? 1000 : KIB;
  for (let i = match[2] ? 'kmgtp'.indexOf(match[2].toLowerCase()) : -1; i >= 0; i--) value *= base;
  if (Number.isSafeInteger(value)) return value;
  throw new InputError(`${quote(text)} is too large`);
}

const TIME_UNITS = {
  us: 1,
  usec: 1,
  ms: MS,
  msec: MS,
  s: SECOND,
  sec: SECOND,
  m: 60 * SECOND,
  min: 60 * SECOND,
  h: 3600 * SECOND,
  d: 86400 * SECOND,
};

/** In microseconds. Inside parentheses a number without a unit is microseconds, whatever the option. */
export function fioTime(text: string, defaultUnitUs: number): number {
  if (text.trim().startsWith('(')) return calculate(text, (word) => fioTime(word, 1));
  const match = /^(\d+)\s*(us|usec|ms|msec|s|sec|m|min|h|d)?$/.exec(text.trim().toLowerCase());
  if (!match) throw new InputError(`${quote(text)} is not a time, such as 30, 500ms or 2m`);
  return Number(match[1]) * (match[2] ? TIME_UNITS[match[2] as keyof typeof TIME_UNITS] : defaultUnitUs);
}

export function fioFraction(text: string): number {
  if (/^\d*\.?\d+$/.test(text)) return Number(text);
  throw new InputError(`${quote(text)} is not a number, such as 0.5`);
}

/** The middle of `2-6` or `2:6`, or a single value. */
export function middleOf(text: string, parse: (text: string) => number): { value: number; isRange: boolean } {
  const [, least, most] = /^([^-:(]+)[-:](.+)$/.exec(text) ?? [];
  if (!least) return { value: parse(text), isRange: false };
  return { value: Math.round((parse(least) + parse(most)) / 2), isRange: parse(least) !== parse(most) };
}
