// Tells which published format a table is in: by its header, or else by the look of its rows.

import { quote } from '../../base/errors.ts';
import { isClockTime } from './clock-times.ts';
import { hasColumnFor, normalName } from './column-names.ts';
import { NAME_COLUMNS } from './doubts.ts';
import { areColumnsNamed, NEEDED_ROLES } from './options.ts';
import { objectionToTimes } from './plausible-times.ts';
import type { Reading } from './reading.ts';
import { resemblanceOf } from './rebased-formats.ts';
import { disksim, TABLE_FORMATS, type TableFormat } from './table-formats.ts';
import type { Table } from './table.ts';
import { isDate } from './timestamps.ts';

export function hasHeaderOf(format: TableFormat, header: string[] | null): boolean {
  const names = header?.map(normalName) ?? [];
  const needed = Object.values(format.roles).flatMap((name) => name ?? []);
  return needed.every((name) => names.includes(normalName(name)));
}

/** Other tools use the same column names, and their times give them away. */
function hasTimesOf(format: TableFormat, { header, rows }: Table): boolean {
  const column = header?.map(normalName).indexOf(normalName(format.roles.time ?? '')) ?? -1;
  const times = rows.flatMap((fields) => fields[column] ?? []);
  if (times.length > 0 && (isDate(times[0]) || isClockTime(times[0]))) return false;
  return !format.units.timeUnit || !objectionToTimes(times, format.units.timeUnit, format)?.isClear;
}

/** The rows fit the format, which may be chance. */
function checkFit(format: TableFormat, { header, rows }: Table, reading: Reading): void {
  const objections = rows.flatMap((fields) => format.objectionTo?.(fields) ?? []);
  const objection = header
    ? `the header has other names, such as ${quote(header[0])}`
    : 2 * objections.length > rows.length && objections[0];
  if (objection && !areColumnsNamed(reading.options))
    reading.doubt(
      `The format is in doubt: the rows fit ${format.title}’s ${format.names.join(', ')}, but ${objection}.`,
      NAME_COLUMNS,
    );
}

function votedFormatOf(rows: string[][]): TableFormat | undefined {
  const votes = TABLE_FORMATS.map((format) => rows.filter((fields) => format.fits(fields)).length);
  const most = Math.max(...votes);
  return most > 0 && 2 * most >= rows.length
    ? TABLE_FORMATS[votes.findIndex((count) => count >= 0.8 * most)]
    : undefined;
}

/** A header that names every role outweighs the look of the rows, which may be chance. */
export function publishedFormatOf(table: Table, reading: Reading): TableFormat | undefined {
  const { header, rows } = table;
  const given = header?.map(normalName) ?? [];
  const named = TABLE_FORMATS.find((format) => hasHeaderOf(format, header));
  if (named && !hasTimesOf(named, table)) return undefined;
  const firstOp = rows.at(0)?.[given.indexOf('op')] ?? '28';
  if (named && (!named.hasScsiOpcodes || /^(0x)?\d[\da-f]$|^[8a]/i.test(firstOp))) {
    if (!named.names.every((name) => given.includes(normalName(name))))
      reading.remark(
        `The format, and so the units, are assumed to be ${named.title}’s: the header has some of its names. With --format csv the values decide.`,
      );
    return named;
  }
  if (header && NEEDED_ROLES.every((role) => hasColumnFor(role, header))) return undefined;
  const voted = votedFormatOf(rows);
  if (voted) checkFit(voted, table, reading);
  const like = (voted && voted !== disksim) || areColumnsNamed(reading.options) ? null : resemblanceOf(rows);
  if (!like) return voted;
  const { title, names } = like.format;
  if (like.doubt) {
    if (voted)
      reading.doubt(`The format is in doubt: the rows also fit ${title}’s ${names.join(', ')}.`, {
        label: `read them as ${title}’s`,
        options: { format: like.format.name },
      });
    return voted;
  }
  reading.remark(`The format is assumed to be ${title}’s: the columns look like its ${names.join(', ')}.`);
  return like.format;
}
