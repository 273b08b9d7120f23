// Decides how a table is read: its format, the role of each column, and the units. The user's word comes
// first, then the format's, then the column names', and only then a guess.

import { InputError, quote } from '../../base/errors.ts';
import type { Format } from './format.ts';
import { unitsOfColumns, type Guesses } from './guesses.ts';
import { ROLES, spellUnit, type Role, type Units } from './options.ts';
import type { Reading, TableLayout } from './reading.ts';
import { TABLE_FORMATS, type TableFormat } from './table-formats.ts';
import { columnFor, normalName, type Table } from './table.ts';

export const ANY_CSV: Format = { name: 'csv', title: 'CSV with column names' };
export const DISKSIM_BYTES: Format = { name: 'disksim-bytes', title: 'DiskSim columns in bytes' };

const SHOWN_ROWS = 5;

export interface TablePlan extends Units {
  format: Format & Partial<TableFormat>;
  width: number;
  columns: Record<Role, number[]>;
}

function hasHeaderOf(format: TableFormat, header: string[] | null): boolean {
  const names = header?.map(normalName) ?? [];
  const needed = Object.values(format.roles).flat();
  return needed.every((name) => names.includes(normalName(name)));
}

/** A header that names every role outweighs the look of the rows, which may be chance. */
function publishedFormatOf({ header, rows }: Table): TableFormat | undefined {
  const named = TABLE_FORMATS.find((format) => hasHeaderOf(format, header));
  if (named && !named.hasScsiOpcodes) return named;
  const op = header?.map(normalName).indexOf('op') ?? -1;
  if (named && /^(0x)?\d[\da-f]$|^[8a]/i.test(rows.at(0)?.[op] ?? '28')) return named;
  if (header && (['op', 'offset', 'size'] as const).every((role) => columnFor(role, header)))
    return undefined;
  const votes = TABLE_FORMATS.map((format) => rows.filter((fields) => format.fits(fields)).length);
  const most = Math.max(...votes);
  return most > 0 && 2 * most >= rows.length
    ? TABLE_FORMATS[votes.findIndex((count) => count >= 0.8 * most)]
    : undefined;
}

function chosenColumn(choice: string, names: string[]): number[] {
  if (choice.toLowerCase() === 'none') return [];
  const column = /^\d+$/.test(choice)
    ? Number(choice) - 1
    : names.map(normalName).indexOf(normalName(choice));
  if (column >= 0 && column < names.length) return [column];
  throw new InputError(`there is no column ${quote(choice)}; they are ${names.map(quote).join(', ')}`);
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
  const TIMES = {
    ns: 'nanoseconds',
    '100ns': 'units of 100 ns',
    us: 'microseconds',
    ms: 'milliseconds',
    s: 'seconds',
  };
  return {
    timeUnit: settle('timeUnit', 'us', (unit) => `Times are assumed to be ${TIMES[unit]}`),
    offsetUnit: settle('offsetUnit', 1, (unit) => `Offsets are assumed to be ${spellUnit(unit)}`),
    sizeUnit: settle('sizeUnit', 1, (unit) => `Sizes are assumed to be ${spellUnit(unit)}`),
    readFlag: settle('readFlag', null, String),
  };
}

function byRole<T>(of: (role: Role) => T): Record<Role, T> {
  return Object.fromEntries(ROLES.map((role) => [role, of(role)])) as Record<Role, T>;
}

/** Null if nothing says what the columns are. Even then, the reading gets a layout for the user to fill in. */
export function planTable(table: Table, reading: Reading): TablePlan | null {
  const { options } = reading;
  const { header, rows } = table;
  const wanted = options.format === DISKSIM_BYTES.name ? 'disksim' : options.format;
  const published = wanted ? TABLE_FORMATS.find(({ name }) => name === wanted) : publishedFormatOf(table);
  const numbered = (rows.at(0) ?? []).map((_, i) => `column ${i + 1}`);
  const names = (published && !hasHeaderOf(published, header) ? published.names : header) ?? numbered;
  const layout: TableLayout = { names, cells: rows.slice(0, SHOWN_ROWS), columns: {}, assumed: [] };
  reading.layout ??= layout;

  const columns = byRole((role) => {
    const choice = options.columns?.[role];
    if (choice) return chosenColumn(choice, names);
    if (published) return [published.roles[role]].flat().flatMap((name) => chosenColumn(name, names));
    const found = columnFor(role, names);
    return found ? [found.column] : [];
  });
  layout.columns = byRole((role) => columns[role].at(-1));
  const missing = (['op', 'offset', 'size'] as const).filter((role) => columns[role].length === 0);
  if (missing.length === 3 && !wanted) return null;
  if (missing.length > 0)
    throw new InputError(
      `no column is known to hold the ${missing.join(' or the ')}; choose among ${names.map(quote).join(', ')} (--columns ${missing[0]}=NAME)`,
    );
  if (columns.time.length === 0)
    reading.remark('No column holds a time, so the requests follow one another at once.');

  const values = byRole((role) =>
    rows.flatMap((fields) => columns[role].slice(0, 1).flatMap((column) => fields[column] ?? [])),
  );
  const { stated, guesses } = published
    ? { stated: published.units, guesses: published.guess?.(values) ?? {} }
    : unitsOfColumns(
        byRole((role) => names[columns[role][0]] ?? ''),
        values,
      );
  const inBytes = options.format === DISKSIM_BYTES.name ? { offsetUnit: 1, sizeUnit: 1 } : {};
  const units = settleUnits({ ...stated, ...inBytes }, guesses, layout, reading);
  Object.assign(layout, units);
  const format =
    published?.name === 'disksim' && units.offsetUnit === 1 ? DISKSIM_BYTES : (published ?? ANY_CSV);
  return { ...units, format, columns, width: names.length };
}
