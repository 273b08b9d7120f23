// Gives a table's columns their roles, one at most to each: by the user's word, then the format's, then by name.

import { InputError, quote } from '../../base/errors.ts';
import { actionOf } from './block-events.ts';
import { columnsFor, normalName, PROCESS_NAME } from './column-names.ts';
import { holdsFlags } from './flag-columns.ts';
import { isOperationWord } from './operations.ts';
import { byRole, ROLES, SHARED_ROLES, type Role, type TraceOptions } from './options.ts';
import type { TableFormat } from './table-formats.ts';

/** From 0. Only a device and the flags may take several. */
export type Columns = Record<Role, number[]>;

/** Who picks first. An `action` column holds either block events or ops, and `t` either ops or times. */
const PICKING_ORDER: Role[] = [
  'file',
  'action',
  'op',
  'offset',
  'size',
  'time',
  'device',
  'process',
  'flags',
];

function chosenColumns(role: Role, choice: string, names: string[]): number[] {
  if (choice.toLowerCase() === 'none') return [];
  return (SHARED_ROLES.includes(role) && !names.includes(choice) ? choice.split('+') : [choice]).map(
    (part) => {
      const column = /^\d+$/.test(part) ? Number(part) - 1 : names.map(normalName).indexOf(normalName(part));
      if (column >= 0 && column < names.length) return column;
      throw new InputError(`there is no column ${quote(part)}; they are ${names.map(quote).join(', ')}`);
    },
  );
}

function foundColumns(role: Role, names: string[], rows: string[][], taken: number[]): number[] {
  const named = columnsFor(role, names, taken).map(({ column }) => column);
  const free = [...names.keys()].filter((column) => !taken.includes(column));
  const holdsOps = (column: number): boolean =>
    2 * rows.filter((fields) => isOperationWord(fields[column] ?? '')).length > rows.length;
  function holdsEvents(column: number): boolean {
    const actions = new Set(rows.map((fields) => actionOf(fields[column] ?? '')));
    // C and D alone could be drive letters, and D a discard.
    if (!named.includes(column))
      return actions.has('Q') && (actions.has('D') || actions.has('C')) && !isDevice(column);
    const hasOtherOp = free.some((other) => other !== column && holdsOps(other));
    return actions.has('Q') || actions.has('C') || (actions.has('D') && !actions.has('W') && hasOtherOp);
  }
  const isDevice = (column: number): boolean => columnsFor('device', [names[column]]).length > 0;

  if (role === 'device') return named;
  // Where no other column can hold the address, `start` is not the time.
  if (role === 'offset' && named.length === 0)
    return free
      .filter(
        (column) =>
          /^(start|begin)$/.test(normalName(names[column])) &&
          rows.every((fields) => !/[.,:]\d*[1-9]/.test(fields[column] ?? '')),
      )
      .slice(0, 1);
  if (role === 'flags')
    return free.filter((column) =>
      holdsFlags(
        names[column],
        rows.map((fields) => fields[column] ?? ''),
      ),
    );
  if (role === 'action') return free.filter(holdsEvents).slice(0, 1);
  // biosnoop calls the op T.
  if (role === 'op' && named.length === 0)
    return free.filter((column) => normalName(names[column]) === 't' && holdsOps(column)).slice(0, 1);
  return named.slice(0, 1);
}

export function assignColumns(
  names: string[],
  rows: string[][],
  published: TableFormat | undefined,
  choices: TraceOptions['columns'] = {},
): Columns {
  const columns = byRole((role) => (choices[role] ? chosenColumns(role, choices[role], names) : []));
  for (const [column, name] of names.entries()) {
    const roles = ROLES.filter((role) => columns[role].includes(column));
    if (roles.length > 1)
      throw new InputError(`${quote(name)} cannot be both the ${roles.join(' and the ')}`);
  }
  const own = published?.names.map((name) => names.map(normalName).indexOf(normalName(name))) ?? [];
  for (const role of PICKING_ORDER.filter((each) => !choices[each])) {
    const taken = Object.values(columns).flat();
    const stated = [published?.roles[role] ?? []].flat();
    const known = stated.flatMap((name) => chosenColumns(role, name, names));
    // A header may add columns to a published format's, such as a host.
    const mayFind = known.length === 0 || role === 'device';
    columns[role] = [
      ...known.filter((column) => !taken.includes(column)),
      ...(mayFind ? foundColumns(role, names, rows, role === 'process' ? taken : [...taken, ...own]) : []),
    ].sort((a, b) => a - b);
  }
  return columns;
}

/** The column without a role that gives a name to the process's number, or −1. */
export function processNameColumn(names: string[], columns: Columns): number {
  const used = Object.values(columns).flat();
  return columns.process.length === 0
    ? -1
    : names.findIndex((name, column) => !used.includes(column) && PROCESS_NAME.test(normalName(name)));
}

/** What the user cannot tell from the format's name: the columns that make a device, and those left out. */
export function notesOnColumns(names: string[], columns: Columns, published?: TableFormat): string[] {
  const own = published?.names.map(normalName) ?? [];
  const isAdded = (name: string): boolean => name !== '' && !own.includes(normalName(name));
  const used = [...Object.values(columns).flat(), processNameColumn(names, columns)];
  const unused = names.filter((name, column) => !used.includes(column) && isAdded(name));
  const device = columns.device.map((column) => names[column]);
  const offset = names[columns.offset[0]];
  return [
    ...(/^(start|begin)$/.test(normalName(offset)) && columns.time.length === 0
      ? [`${quote(offset)} is assumed to hold the offset, and not the time.`]
      : []),
    ...(device.length > 1 && device.some(isAdded)
      ? [`Devices are told apart by ${device.map(quote).join(' and ')}.`]
      : []),
    ...(unused.length > 0 ? [`Columns that are not used: ${unused.map(quote).join(', ')}.`] : []),
  ];
}
