// Most traces are tables. This finds a table's separator and header, and what its columns are called.

import type { Line } from '../../base/text.ts';
import { isNumeric, splitterOf, type Splitter } from './fields.ts';
import { ROLES, type Role } from './options.ts';

/** So many lines of title may stand above a trace. */
export const MAX_TITLE_LINES = 20;

/** For each role, its names, the likeliest first. */
const ALIASES: Record<Role, RegExp[]> = {
  time: [/^(timestamp|(arrival|issue|start|submit|request)(time)?)$/, /^(time|ts|t|datetime|seconds?)$/],
  op: [
    /^(op|opcode|operation|(io|op|req|request|operation)type|rw|rwbs|readwrite|is(read|write))$/,
    /^(type|dir|ddir|direction|cmd|command|action|mode|flags?|read|write)$/,
  ],
  offset: [
    /^((io|byte|sector|block|disk|start)?offset|s?lba|lbn|start(ing)?(lba|sector|block))$/,
    /^(sector|block|blkno|(sector|block)(no|number|id)|(start|logical|block)?addr(ess)?|off|pos(ition)?)$/,
  ],
  size: [
    /^((io|req|request|transfer)?(size|length|len)|(n|nr|num)?(bytes|sectors|blocks)|(byte|sector|block)count)$/,
    /^(count|bcount|bs|blocksize)$/,
  ],
  device: [/^(dev|device|disk|vol|volume|drive|lun|asu)(id|no|num|number|name)?$/, /^file(name)?$/],
};

const UNIT_SUFFIX =
  /(?:in)?(ns|us|ms|s|(?:nano|micro|milli|n|u|m)?sec(?:ond)?s?|b|bytes?|sectors?|blocks?|ki?b|lbas?)$/;

export function normalName(name: string): string {
  return name
    .toLowerCase()
    .replace(/[µμ]/g, 'u')
    .replace(/[^a-z0-9]/g, '');
}

/** A column's role, by its name, and the unit that the name ends in, if any. */
export function columnFor(role: Role, header: string[]): { column: number; suffix: string } | null {
  const names = header.map(normalName);
  for (const alias of ALIASES[role]) {
    for (const [column, name] of names.entries()) {
      if (alias.test(name)) return { column, suffix: '' };
      for (let cut = 1; cut < name.length; cut++) {
        const unit = UNIT_SUFFIX.exec(name.slice(cut));
        if (unit?.index === 0 && alias.test(name.slice(0, cut))) return { column, suffix: unit[1] };
      }
    }
  }
  return null;
}

export interface Table {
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

export function tableOf(sample: Line[]): Table {
  const lines = sample.filter(({ text }) => !isComment(text));
  const isCommon = (split: Splitter): boolean =>
    2 * lines.filter(({ text }) => split(text).length >= 3).length >= lines.length;
  const split = [';', '\t', ',', '|'].map(splitterOf).find(isCommon) ?? splitterOf(' ');
  const all = lines.map(({ text, number }) => ({ number, fields: split(text) }));
  const median = (of: (fields: string[]) => number): number =>
    all.map(({ fields }) => of(fields)).sort((a, b) => a - b)[all.length >> 1];
  const numbersIn = (fields: string[]): number => fields.filter(isNumeric).length;
  const [width, numbers] = [median((fields) => fields.length), median(numbersIn)];
  // A damaged row still counts as one, so that it is reported and not taken for a title.
  const isRow = (fields: string[]): boolean =>
    fields.length >= width - 1 && numbersIn(fields) >= Math.max(2, numbers - 2);
  const first = all.slice(0, MAX_TITLE_LINES + 1).find(({ fields }) => isRow(fields));
  const firstLine = first?.number ?? Infinity;
  const above = sample.filter(({ number }) => number < firstLine).slice(0, MAX_TITLE_LINES + 100);
  const candidates = above.map(({ text }) => split(text.replace(/^#\s*/, '')));
  const header =
    candidates.findLast((names) => ROLES.filter((role) => columnFor(role, names)).length >= 2) ??
    candidates.findLast((names) => names.length === width && !names.some(isNumeric)) ??
    null;
  const rows = all.filter(({ number, fields }) => number >= firstLine && fields.some(isNumeric));
  return { split, header, firstLine, rows: rows.map(({ fields }) => fields) };
}
