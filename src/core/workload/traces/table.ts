// Most traces are tables. This finds a table's separator and header.

import type { Line } from '../../base/text.ts';
import { isClockTime, joinHalfOfDay } from './clock-times.ts';
import { hasColumnFor } from './column-names.ts';
import { isGrouped, isNumeric, splitterOf, type Splitter } from './fields.ts';
import { isOperationWord } from './operations.ts';
import { OPTIONAL_ROLES, ROLES } from './options.ts';
import { SKIPPED_HEADER, SKIPPED_TEXT } from './reading.ts';
import { toolLineOf, withoutInterrupt } from './tool-lines.ts';

/** So many lines of title may stand above a trace. */
export const MAX_TITLE_LINES = 20;

export interface Table {
  /** A space stands for any run of white space. */
  separator: string;
  /** A line's fields; or why it is skipped, which is blank if that needs no note. */
  fieldsOf(line: Line): string[] | string;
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

/** A process's name may hold spaces. Without a header it is known only where rows of different lengths end in words. */
function looseColumnOf(header: string[] | null, rows: string[][]): number {
  if (header) return header.findIndex((name) => /^(comm|process)$/i.test(name));
  const last = Math.min(...rows.map((fields) => fields.length)) - 1;
  const endsInName = (fields: string[]): boolean =>
    isNumeric(fields[last - 1] ?? '') && !isNumeric(fields[last]) && !isOperationWord(fields[last]);
  return rows.some((fields) => fields.length > last + 1) && rows.every(endsInName) ? last : -1;
}

export function tableOf(sample: Line[]): Table {
  const lines = sample.filter(({ text }) => !isComment(text) && !toolLineOf(text));
  const isCommon = (split: Splitter): boolean =>
    2 * lines.filter(({ text }) => split(text).length >= 3).length >= lines.length;
  const separator = [';', '\t', ',', '|'].find((each) => isCommon(splitterOf(each))) ?? ' ';
  const plainSplit = splitterOf(separator);
  const hasHalves = separator === ' ' && lines.some(({ text }) => /\d [AP]M\b/i.test(text));
  const split: Splitter = (text) => {
    const fields = plainSplit(withoutInterrupt(text));
    return hasHalves ? joinHalfOfDay(fields) : fields;
  };
  const all = lines.map(({ text, number }) => ({ number, fields: split(text) }));
  const median = (of: (fields: string[]) => number): number =>
    all.map(({ fields }) => of(fields)).sort((a, b) => a - b)[all.length >> 1];
  const numbersIn = (fields: string[]): number =>
    fields.filter((text) => isNumeric(text) || isGrouped(text) || isClockTime(text)).length;
  const [width, numbers] = [median((fields) => fields.length), median(numbersIn)];
  // A damaged row still counts as one, so that it is reported and not taken for a title.
  const isRow = (fields: string[]): boolean =>
    fields.length >= width - 1 && numbersIn(fields) >= Math.max(2, numbers - 2);
  const first = all.slice(0, MAX_TITLE_LINES + 1).find(({ fields }) => isRow(fields));
  const firstLine = first?.number ?? Infinity;
  const above = sample
    .filter(({ text, number }) => number < firstLine && !toolLineOf(text))
    .slice(0, MAX_TITLE_LINES + 100);
  const candidates = above.map(({ text }) => split(text.replace(/^#\s*/, '')));
  const header =
    candidates.findLast(
      (names) =>
        ROLES.filter((role) => !OPTIONAL_ROLES.includes(role) && hasColumnFor(role, names)).length >= 2,
    ) ??
    candidates.findLast((names) => names.length === width && !names.some(isNumeric)) ??
    null;
  const rows = all.filter(({ number, fields }) => number >= firstLine && fields.some(isNumeric));
  const loose =
    separator === ' '
      ? looseColumnOf(
          header,
          rows.map(({ fields }) => fields),
        )
      : -1;
  function align(fields: string[]): string[] {
    if (loose >= 0) joinFields(fields, loose, fields.length - (header?.length ?? loose + 1));
    return fields;
  }
  const headerText = header?.join().toLowerCase();
  function fieldsOf({ text, number }: Line): string[] | string {
    if (isComment(text)) return SKIPPED_TEXT;
    const fields = align(split(text));
    if (fields.length === 0) return '';
    if (fields[0].length === header?.[0].length && fields.join().toLowerCase() === headerText)
      return number < firstLine ? '' : SKIPPED_HEADER;
    return number < firstLine ? (toolLineOf(text) ?? SKIPPED_TEXT) : fields;
  }
  return { separator, fieldsOf, header, firstLine, rows: rows.map(({ fields }) => align(fields)) };
}
