// Most traces are tables. This finds a table's separator and header.

import type { Line } from '../../base/text.ts';
import { hasColumnFor } from './column-names.ts';
import { isGrouped, isNumeric, splitterOf, type Splitter } from './fields.ts';
import { OPTIONAL_ROLES, ROLES } from './options.ts';

/** So many lines of title may stand above a trace. */
export const MAX_TITLE_LINES = 20;

export interface Table {
  /** A space stands for any run of white space. */
  separator: string;
  split: Splitter;
  header: string[] | null;
  /** The line of the first row. What stands above it is a title or the header. */
  firstLine: number;
  /** The fields of the first rows. */
  rows: string[][];
}

/** A spreadsheet's error value also starts with #, but is a damaged row. */
export function isComment(text: string): boolean {
  return (
    text.startsWith('```') ||
    (text.startsWith('#') && !/^#(DIV\/0!|N\/A|REF!|VALUE!|NAME\?|NUM!|#+[,;\t])/.test(text))
  );
}

/** Makes one field of that in `column` and the `extra` ones after it. */
export function joinFields(fields: string[], column: number, extra: number): void {
  if (extra > 0) fields[column] += ` ${fields.splice(column + 1, extra).join(' ')}`;
}

export function tableOf(sample: Line[]): Table {
  const lines = sample.filter(({ text }) => !isComment(text));
  const isCommon = (split: Splitter): boolean =>
    2 * lines.filter(({ text }) => split(text).length >= 3).length >= lines.length;
  const separator = [';', '\t', ',', '|'].find((each) => isCommon(splitterOf(each))) ?? ' ';
  const split = splitterOf(separator);
  const all = lines.map(({ text, number }) => ({ number, fields: split(text) }));
  const median = (of: (fields: string[]) => number): number =>
    all.map(({ fields }) => of(fields)).sort((a, b) => a - b)[all.length >> 1];
  const numbersIn = (fields: string[]): number =>
    fields.filter((text) => isNumeric(text) || isGrouped(text)).length;
  const [width, numbers] = [median((fields) => fields.length), median(numbersIn)];
  // A damaged row still counts as one, so that it is reported and not taken for a title.
  const isRow = (fields: string[]): boolean =>
    fields.length >= width - 1 && numbersIn(fields) >= Math.max(2, numbers - 2);
  const first = all.slice(0, MAX_TITLE_LINES + 1).find(({ fields }) => isRow(fields));
  const firstLine = first?.number ?? Infinity;
  const above = sample.filter(({ number }) => number < firstLine).slice(0, MAX_TITLE_LINES + 100);
  const candidates = above.map(({ text }) => split(text.replace(/^#\s*/, '')));
  const header =
    candidates.findLast(
      (names) =>
        ROLES.filter((role) => !OPTIONAL_ROLES.includes(role) && hasColumnFor(role, names)).length >= 2,
    ) ??
    candidates.findLast((names) => names.length === width && !names.some(isNumeric)) ??
    null;
  const rows = all.filter(({ number, fields }) => number >= firstLine && fields.some(isNumeric));
  // A process's name may hold spaces.
  const loose = separator === ' ' ? (header?.findIndex((name) => /^(comm|process)$/i.test(name)) ?? -1) : -1;
  function align(fields: string[]): string[] {
    if (header && loose >= 0) joinFields(fields, loose, fields.length - header.length);
    return fields;
  }
  return {
    separator,
    split: (line) => align(split(line)),
    header,
    firstLine,
    rows: rows.map(({ fields }) => align(fields)),
  };
}
