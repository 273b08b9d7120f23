// Fields of a line of a trace, and the errors that name what is wrong with one.

import { InputError, quote } from '../../base/errors.ts';
import { KIB } from '../../base/units.ts';

export type Splitter = (line: string) => string[];

/** It trims and unquotes. A space stands for any run of white space. */
export function splitterOf(separator: string): Splitter {
  if (separator === ' ') return (line) => line.trim().replaceAll('"', '').split(/\s+/);
  return (line) => {
    const fields = /["\s]/.test(line) ? splitQuoted(line, separator) : line.split(separator);
    while (fields.at(-1) === '') fields.pop(); // spreadsheets pad short rows
    return fields;
  };
}

function splitQuoted(line: string, separator: string): string[] {
  const fields = [''];
  line.split('"').forEach((part, i) => {
    const [first, ...others] = i % 2 === 1 ? [part] : part.split(separator);
    fields[fields.length - 1] += first;
    fields.push(...others);
  });
  return fields.map((field) => field.trim());
}

const HEX = /^0x[\da-f]+$/i;

export function isNumeric(text: string): boolean {
  return /^\+?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(text) || HEX.test(text);
}

/** Roughly, for guesses. NaN if it is no number. */
export function numberOf(text: string): number {
  return text === '' ? NaN : Number(text.replace(',', '.'));
}

/** Whether it could be a whole number with separators of thousands. */
export function isGrouped(text: string): boolean {
  return /^[1-9]\d{0,2}([,. \u00a0\u202f'’])\d{3}(\1\d{3})*$/.test(text);
}

/** Where a point groups thousands, spreadsheets do not part fields with commas or spaces. */
export function isDecimalPoint(text: string, separator: string): boolean {
  return !text.includes(',') && [',', ' '].includes(separator);
}

/** Also takes `0x200`, `512.0`, and `5.12E+02` if it has every digit: a spreadsheet's rounding would be a wrong address. */
function digitsOf(text: string, name: string): string {
  if (/^\d+$/.test(text) || HEX.test(text)) return text;
  const padded = /^\+?(\d+)(?:[.,]0{1,2})?$/.exec(text);
  if (padded) return padded[1];
  const scientific = /^(\d)[.,]?(\d*)e\+?(\d+)$/i.exec(text);
  if (scientific && scientific[2].length === Number(scientific[3])) return scientific[1] + scientific[2];
  const hint = isGrouped(text) ? '; save it without separators of thousands' : '';
  throw new InputError(`the ${name} is ${quote(text)}, which is not a whole number in plain digits${hint}`);
}

export function wholeNumber(text: string, name: string): number {
  const value = Number(digitsOf(text, name));
  if (Number.isSafeInteger(value)) return value;
  throw new InputError(`the ${name} is ${quote(text)}, which is too large`);
}

/** A unit of 1 KiB or more may come in fractions. */
export function bytesOf(text: string, unitBytes: number, name: string, separator: string): number {
  const isFraction =
    unitBytes >= KIB && /^\d+[.,]\d+$/.test(text) && (!isGrouped(text) || isDecimalPoint(text, separator));
  return isFraction ? Math.round(numberOf(text) * unitBytes) : wholeNumber(text, name) * unitBytes;
}
