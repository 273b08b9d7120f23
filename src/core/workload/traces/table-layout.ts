// Decides how a table is read: its format, the role of each column, and the units. The user's word comes
// first, then the format's, then the column names', and only then a guess.

import { InputError, quote } from '../../base/errors.ts';
import { hasColumnFor, normalName } from './column-names.ts';
import { assignColumns, notesOnColumns, type Columns } from './column-roles.ts';
import { isGrouped, numberOf } from './fields.ts';
import type { Format } from './format.ts';
import { checkTimeGrouping } from './grouped-times.ts';
import { medianStep, unitsOfColumns, unixUnitOf, type Guesses } from './guesses.ts';
import { nvmeHabitsOf, type NvmeHabits } from './nvme-columns.ts';
import { byRole, spellTimeUnit, spellUnit, TIME_UNITS, type Units } from './options.ts';
import { plausibleUnits } from './plausible-units.ts';
import type { Reading, TableLayout } from './reading.ts';
import { resemblanceOf } from './rebased-formats.ts';
import { disksim, IN_BYTES, IN_SECTORS, TABLE_FORMATS, type TableFormat } from './table-formats.ts';
import type { Table } from './table.ts';
import { isDate } from './timestamps.ts';

export const ANY_CSV: Format = { name: 'csv', title: 'CSV with column names' };
export const DISKSIM_BYTES: Format = { name: 'disksim-bytes', title: 'DiskSim columns in bytes' };

const SHOWN_ROWS = 5;
const NEEDED_ROLES = ['op', 'offset', 'size'] as const;

export interface TablePlan extends Units, NvmeHabits {
  format: Format & Partial<TableFormat>;
  names: string[];
  columns: Columns;
}

function hasHeaderOf(format: TableFormat, header: string[] | null): boolean {
  const names = header?.map(normalName) ?? [];
  const needed = Object.values(format.roles).flat();
  return needed.every((name) => names.includes(normalName(name)));
}

/** Other tools use the same column names, and their times give them away. */
function hasTimesOf(
  { title, roles, units, hasUptimes }: TableFormat,
  { header, rows }: Table,
  reading: Reading,
): boolean {
  const column = header?.map(normalName).indexOf(normalName(roles.time)) ?? -1;
  const times = rows.flatMap((fields) => fields[column] ?? []);
  if (times.length === 0) return true;
  if (isDate(times[0])) return false;
  if (units.timeUnit === undefined) return true;
  const isFine = TIME_UNITS[units.timeUnit] <= 1;
  if (isFine && times.some((text) => numberOf(text) % 1 > 0 && !isGrouped(text))) return false;
  const unix = unixUnitOf(times[0]);
  if (hasUptimes || unix === undefined || unix === units.timeUnit) return true;
  // A slice of a trace whose times count from 0 can look like Unix time in a longer unit.
  if (TIME_UNITS[unix] < TIME_UNITS[units.timeUnit] || medianStep(times) < 2) return false;
  reading.remark(
    `Times are assumed to be in ${title}’s unit, though they also look like Unix time in ${unix}.`,
  );
  return true;
}

function votedFormatOf(rows: string[][]): TableFormat | undefined {
  const votes = TABLE_FORMATS.map((format) => rows.filter((fields) => format.fits(fields)).length);
  const most = Math.max(...votes);
  return most > 0 && 2 * most >= rows.length
    ? TABLE_FORMATS[votes.findIndex((count) => count >= 0.8 * most)]
    : undefined;
}

/** A header that names every role outweighs the look of the rows, which may be chance. */
function publishedFormatOf(table: Table, reading: Reading): TableFormat | undefined {
  const { header, rows } = table;
  const given = header?.map(normalName) ?? [];
  const named = TABLE_FORMATS.find((format) => hasHeaderOf(format, header));
  if (named && !hasTimesOf(named, table, reading)) return undefined;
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
  const isSpeltOut = NEEDED_ROLES.every((role) => reading.options.columns?.[role]);
  const like = (voted && voted !== disksim) || isSpeltOut ? null : resemblanceOf(rows);
  if (!like) return voted;
  const { title, names } = like.format;
  if (like.doubt) {
    if (voted) reading.remark(`The format is in doubt: the rows also fit ${title}’s ${names.join(', ')}.`);
    return voted;
  }
  reading.remark(`The format is assumed to be ${title}’s: the columns look like its ${names.join(', ')}.`);
  return like.format;
}

function settleUnits(stated: Partial<Units>, guesses: Guesses, layout: TableLayout, reading: Reading): Units {
  function settle<Name extends keyof Units>(
    name: Name,
    fallback: Units[Name],
    say: (value: Units[Name]) => string,
  ): Units[Name] {
    const [given, known]: Partial<Units>[] = [reading.options, stated];
    const settled = given[name] ?? known[name];
    const guess = guesses[name];
    if (settled !== undefined || !guess) return settled ?? fallback;
    layout.assumed.push(name);
    reading.remark(`${say(guess[0])}: ${guess[1]}.`);
    return guess[0];
  }
  return {
    timeUnit: settle('timeUnit', 'us', (unit) => `Times are assumed to be ${spellTimeUnit(unit)}`),
    offsetUnit: settle('offsetUnit', 1, (unit) => `Offsets are assumed to be ${spellUnit(unit)}`),
    sizeUnit: settle('sizeUnit', 1, (unit) => `Sizes are assumed to be ${spellUnit(unit)}`),
    readFlag: settle('readFlag', null, String),
  };
}

/** Null if nothing says what the columns are. Even then, the reading gets a layout for the user to fill in. */
export function planTable(table: Table, reading: Reading): TablePlan | null {
  const { options } = reading;
  const { header, rows } = table;
  const wanted = options.format === DISKSIM_BYTES.name ? 'disksim' : options.format;
  const published = wanted
    ? TABLE_FORMATS.find(({ name }) => name === wanted)
    : publishedFormatOf(table, reading);
  const numbered = (rows.at(0) ?? []).map((_, i) => `column ${i + 1}`);
  const names = (published && !hasHeaderOf(published, header) ? published.names : header) ?? numbered;
  const layout: TableLayout = { names, cells: rows.slice(0, SHOWN_ROWS), columns: {}, assumed: [] };
  reading.layout ??= layout;

  const columns = assignColumns(names, rows, published, options.columns);
  layout.columns = columns;
  const missing = NEEDED_ROLES.filter((role) => columns[role].length === 0);
  if (missing.length === 3 && !wanted) return null;
  if (missing.length > 0)
    throw new InputError(
      `no column is known to hold the ${missing.join(' or the ')}; choose among ${names.map(quote).join(', ')} (--columns ${missing[0]}=NAME)`,
    );
  if (columns.time.length === 0)
    reading.remark('No column holds a time, so the requests follow one another at once.');

  for (const note of notesOnColumns(names, columns, published)) reading.remark(note);

  const titles = byRole((role) => names[columns[role][0]] ?? '');
  const whole = rows.filter((fields) => fields.length > Math.max(...columns.offset, ...columns.size));
  const values = byRole((role) =>
    whole.flatMap((fields) => columns[role].slice(0, 1).flatMap((column) => fields[column] ?? [])),
  );
  const { stated, guesses } = published
    ? { stated: published.units, guesses: published.guess?.(values) ?? {} }
    : unitsOfColumns(titles, values);
  const chosen = wanted !== disksim.name ? {} : options.format === wanted ? IN_SECTORS : IN_BYTES;
  const units = settleUnits({ ...stated, ...chosen }, guesses, layout, reading);
  if (published && published !== disksim) {
    const requests = values.offset
      .map((offset, i) => ({ offset: numberOf(offset), size: numberOf(values.size[i]) }))
      .filter((_, i) => !/^[dtu]/i.test(values.op[i]) || /^disk/i.test(values.op[i]));
    Object.assign(units, plausibleUnits(requests, { ...units, title: published.title }, reading));
  }
  Object.assign(layout, units);
  checkTimeGrouping(values.time, table.separator, units.timeUnit, reading);
  const isInBytes = options.format
    ? options.format === DISKSIM_BYTES.name
    : published === disksim && units.offsetUnit === 1;
  const format = isInBytes ? DISKSIM_BYTES : (published ?? ANY_CSV);
  return { ...units, ...nvmeHabitsOf(titles, values, reading), format, columns, names };
}
