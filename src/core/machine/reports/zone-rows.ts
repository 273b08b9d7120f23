// One zone, as a line of `blkzone report` or of `zbd report`.

import { InputError, quote } from '../../base/errors.ts';
import type { Line } from '../../base/text.ts';

/** The numbers are those of the standard. */
export const ZoneType = { Conventional: 1, Required: 2, Preferred: 3 } as const;
export const CONDITIONS = { nw: 0, em: 1, oi: 2, oe: 3, cl: 4, ro: 13, fu: 14, ol: 15, of: 15 };

/** In the tool's own unit. */
export interface ZoneRow {
  tool: 'blkzone report' | 'zbd report';
  start: number;
  length: number;
  capacity: number;
  /** From the zone's start or from the disk's, which depends on the tool's release. NaN if there is none. */
  pointer: number;
  type: number;
  condition: number;
  line: Line;
}

const BLKZONE =
  /^start: ?(\w+), len (\w+),(?: cap (\w+),)? wptr (\S+?),? .*zcond: ?(\d+) ?\(.*type: ?(\d+) ?\(/i;
const ZBD = /^zone \d+: (\w+), ofst (\d+), len (\d+)(?:, cap (\d+))?(?:, wp (\d+), (\w+)\b.*)?$/i;
const ZBD_TYPES: Partial<Record<string, number>> = { cnv: 1, swr: 2, swp: 3 };

/** Whether a line begins as a zone's does. A mail program may have put its end on the next line. */
export function beginsZone(text: string): boolean {
  return /^(start: ?0x|zone \d+: \w+, ofst)/i.test(text);
}

/** Whether a line has the later part of a zone's. Without its beginning it cannot be read, and the user must be told. */
export function endsZone(text: string): boolean {
  return /\bwptr \S+ .*zcond:|\d, len \d+, (cap|wp) \d|\bofst \d+, len \d/i.test(text);
}

function checked(row: ZoneRow): ZoneRow {
  const { start, length, capacity, type, line } = row;
  const problem = ![start, length, capacity].every(Number.isSafeInteger)
    ? 'its start, length or capacity is no number that a disk can have'
    : length === 0 || capacity > length
      ? 'a zone must have a length, and its capacity cannot be above that'
      : !Object.values<number>(ZoneType).includes(type) &&
        'its type is none of conventional, sequential write required and sequential write preferred';
  if (problem) throw new InputError(`line ${line.number}: ${problem}: ${quote(line.text)}`);
  return row;
}

/** Null if the line is not a whole one. */
export function zoneIn(line: Line): ZoneRow | null {
  const text = line.text.replace(/\s+/g, ' ');
  const blkzone = BLKZONE.exec(text);
  if (blkzone) {
    const [start, length, capacity, pointer, condition, type] = blkzone
      .slice(1)
      .map((digits: string | undefined) => Number(digits ?? blkzone[2]));
    return checked({ tool: 'blkzone report', start, length, capacity, pointer, condition, type, line });
  }
  const [, kind, start, length, capacity = length, pointer, condition = 'nw'] = ZBD.exec(text) ?? [];
  const type = ZBD_TYPES[kind?.toLowerCase()] ?? 0;
  if (!kind || (type > ZoneType.Conventional && !pointer)) return null;
  return checked({
    tool: 'zbd report',
    start: Number(start),
    length: Number(length),
    capacity: Number(capacity),
    pointer: Number(pointer),
    condition: CONDITIONS[condition.toLowerCase() as keyof typeof CONDITIONS] ?? NaN,
    type,
    line,
  });
}

/** The cells of a line of `zbd report -csv`, also after a spreadsheet has saved it. */
export function cellsOf(text: string): string[] {
  return text.split(/[,;\t]/).map((cell) => cell.replaceAll('"', '').trim().toLowerCase());
}

const CSV_COLUMNS = ['zone num', 'type', 'ofst', 'len', 'cap', 'wp', 'cond', 'non_seq', 'reset'];

const NUMBER = /^(0x[\da-f]+|\d+)$/;

/**
 * The names of a row's cells, or null if it is no whole row. A header counts only for rows of its own width, since
 * otherwise one of the two is damaged. zbd's own columns are known without a header.
 */
export function columnsFor(cells: string[], header: string[] | null): string[] | null {
  if (!NUMBER.test(cells[0])) return null;
  const fits = (names: string[]): boolean =>
    cells.length >= names.length && cells.slice(names.length).every((cell) => cell === '');
  if (header && fits(header)) return header;
  return fits(CSV_COLUMNS) && /^0x[\da-f]$/.test(cells[6]) ? CSV_COLUMNS : null;
}

/** Whether these may be the cells of a damaged row. */
export function holdsZoneFigures(cells: string[]): boolean {
  return cells.filter((cell) => NUMBER.test(cell)).length >= 3;
}

export function zoneInCells(cells: string[], columns: string[], line: Line): ZoneRow {
  const cell = (name: string): string => cells[columns.indexOf(name)] || 'none';
  return checked({
    tool: 'zbd report',
    start: Number(cell('ofst')),
    length: Number(cell('len')),
    capacity: Number(cell(columns.includes('cap') ? 'cap' : 'len')),
    pointer: Number(cell('wp')),
    condition: Number(cell('cond')),
    type: ZBD_TYPES[cell('type')] ?? Number(cell('type')),
    line,
  });
}
