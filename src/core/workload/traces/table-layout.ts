// Decides how a table is read: its format, the role of each column, and the units. The user's word comes
// first, then the format's, then the column names', and only then a guess.

import { InputError, quote } from '../../base/errors.ts';
import { isClockTime } from './clock-times.ts';
import { assignColumns, notesOnColumns, type Columns } from './column-roles.ts';
import { numberOf } from './fields.ts';
import type { Format } from './format.ts';
import { checkTimeGrouping } from './grouped-times.ts';
import { unitsOfColumns, type Guesses } from './guesses.ts';
import { nvmeHabitsOf, type NvmeHabits } from './nvme-columns.ts';
import { byRole, NEEDED_ROLES, spellTimeUnit, spellUnit, type Role, type Units } from './options.ts';
import { plausibleTimeUnit } from './plausible-times.ts';
import { plausibleUnits } from './plausible-units.ts';
import { hasHeaderOf, publishedFormatOf } from './published-formats.ts';
import type { Reading, TableLayout } from './reading.ts';
import { disksim, IN_BYTES, IN_SECTORS, TABLE_FORMATS, type TableFormat } from './table-formats.ts';
import type { Table } from './table.ts';

export const ANY_CSV: Format = { name: 'csv', title: 'CSV with column names' };
export const DISKSIM_BYTES: Format = { name: 'disksim-bytes', title: 'DiskSim columns in bytes' };

const SHOWN_ROWS = 5;

export interface TablePlan extends Units, NvmeHabits {
  format: Format & Partial<TableFormat>;
  names: string[];
  columns: Columns;
  hasClockTimes: boolean;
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

/** A format's own units stand only if the values make sense in them. A guess has already been made from the values. */
function checkUnits(
  units: Units,
  format: TableFormat,
  values: Record<Role, string[]>,
  reading: Reading,
): Units {
  const timeUnit = format.units.timeUnit
    ? plausibleTimeUnit(values.time, units.timeUnit, format, reading)
    : units.timeUnit;
  if (format === disksim || format.isAboveDisk) return { ...units, timeUnit };
  const requests = values.offset
    .map((offset, i) => ({ offset: numberOf(offset), size: numberOf(values.size[i]) }))
    .filter((_, i) => !/^(d(?!isk)|trim|unmap)/i.test(values.op[i]));
  return { ...units, timeUnit, ...plausibleUnits(requests, { ...units, title: format.title }, reading) };
}

/** Null if nothing says what the columns are. Even then, the reading gets a layout for the user to fill in. */
export function planTable(table: Table, reading: Reading, tool?: TableFormat): TablePlan | null {
  const { options } = reading;
  const { header, rows } = table;
  const wanted = options.format === DISKSIM_BYTES.name ? 'disksim' : options.format;
  const published =
    tool ?? (wanted ? TABLE_FORMATS.find(({ name }) => name === wanted) : publishedFormatOf(table, reading));
  const numbered = (rows.at(0) ?? []).map((_, i) => `column ${i + 1}`);
  const names = (published && !hasHeaderOf(published, header) ? published.names : header) ?? numbered;
  const layout: TableLayout = { names, cells: rows.slice(0, SHOWN_ROWS), columns: {}, assumed: [] };
  reading.layout ??= layout;

  const columns = assignColumns(names, rows, published, options.columns);
  layout.columns = columns;
  layout.hasOwnOps = published?.operationOf !== undefined;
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
  // Process Monitor's first thousands of lines may hold no request to judge by.
  const hasClockTimes =
    values.time.length > 0 ? values.time.some(isClockTime) : published?.name === 'procmon';
  const settled = settleUnits(
    { ...stated, ...chosen, ...(hasClockTimes && { timeUnit: 's' }) },
    guesses,
    layout,
    reading,
  );
  const units = published ? checkUnits(settled, published, values, reading) : settled;
  for (const unit of ['timeUnit', 'offsetUnit', 'sizeUnit'] as const)
    if (reading.hasDoubtOn(unit) && !layout.assumed.includes(unit)) layout.assumed.push(unit);
  Object.assign(layout, units);
  checkTimeGrouping(values.time, table.separator, units.timeUnit, reading);
  const isInBytes = options.format
    ? options.format === DISKSIM_BYTES.name
    : published === disksim && units.offsetUnit === 1;
  const format = isInBytes ? DISKSIM_BYTES : (published ?? ANY_CSV);
  return { ...units, ...nvmeHabitsOf(titles, values, reading), format, columns, names, hasClockTimes };
}
