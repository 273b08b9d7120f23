// Decides how a table is read: its format, the role of each column, and the units. The user's word comes
// first, then the format's, then the column names', and only then a guess.

import { InputError, quote } from '../../base/errors.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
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

/** The user's word, else what is stated, else the guess. */
function firstUnits(stated: Partial<Units>, guesses: Guesses, { options }: Reading): Units {
  return {
    timeUnit: options.timeUnit ?? stated.timeUnit ?? guesses.timeUnit?.[0] ?? 'us',
    offsetUnit: options.offsetUnit ?? stated.offsetUnit ?? guesses.offsetUnit?.[0] ?? 1,
    sizeUnit: options.sizeUnit ?? stated.sizeUnit ?? guesses.sizeUnit?.[0] ?? 1,
    readFlag: options.readFlag ?? stated.readFlag ?? null,
  };
}

/** Units stand only if the values make sense in them. DiskSim's, and any other guess, come from the values already. */
function checkUnits(
  units: Units,
  stated: Partial<Units>,
  format: TableFormat | undefined,
  values: Record<Role, string[]>,
  reading: Reading,
): Units {
  const timeUnit = format?.units.timeUnit
    ? plausibleTimeUnit(values.time, units.timeUnit, format, reading)
    : units.timeUnit;
  const namesSectors =
    [stated.offsetUnit, stated.sizeUnit].includes(SECTOR_BYTES) && [1, SECTOR_BYTES].includes(units.sizeUnit);
  if (format ? format === disksim || format.isAboveDisk : !namesSectors) return { ...units, timeUnit };
  const requests = values.offset
    .map((offset, i) => ({ offset: numberOf(offset), size: numberOf(values.size[i]) }))
    .filter((_, i) => !/^(d(?!isk)|trim|unmap)/i.test(values.op[i]));
  const usual = format
    ? { title: format.title }
    : {
        title: 'the header',
        areStated: true,
        hasSureOffsets: stated.offsetUnit !== SECTOR_BYTES,
        hasSureSizes: stated.sizeUnit !== SECTOR_BYTES,
      };
  return { ...units, timeUnit, ...plausibleUnits(requests, { ...units, ...usual }, reading) };
}

/** Says why each guess was made, unless the values overturned it. Returns the units that the file does not settle. */
function explainUnits(
  units: Units,
  stated: Partial<Units>,
  guesses: Guesses,
  reading: Reading,
): (keyof Units)[] {
  const claims = {
    timeUnit: `Times are assumed to be ${spellTimeUnit(units.timeUnit)}`,
    offsetUnit: `Offsets are assumed to be ${spellUnit(units.offsetUnit)}`,
    sizeUnit: `Sizes are assumed to be ${spellUnit(units.sizeUnit)}`,
  };
  return (['timeUnit', 'offsetUnit', 'sizeUnit'] as const).filter((name) => {
    const guess = (reading.options[name] ?? stated[name]) === undefined ? guesses[name] : undefined;
    if (guess && guess[0] === units[name]) reading.remark(`${claims[name]}: ${guess[1]}.`);
    return guess !== undefined || reading.hasDoubtOn(name);
  });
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
  const known: Partial<Units> = { ...stated, ...chosen, ...(hasClockTimes && { timeUnit: 's' }) };
  const units = checkUnits(firstUnits(known, guesses, reading), known, published, values, reading);
  Object.assign(layout, units, { assumed: explainUnits(units, known, guesses, reading) });
  checkTimeGrouping(values.time, table.separator, units.timeUnit, reading);
  const isInBytes = options.format
    ? options.format === DISKSIM_BYTES.name
    : published === disksim && units.offsetUnit === 1;
  const format = isInBytes ? DISKSIM_BYTES : (published ?? ANY_CSV);
  return { ...units, ...nvmeHabitsOf(titles, values, reading), format, columns, names, hasClockTimes };
}
