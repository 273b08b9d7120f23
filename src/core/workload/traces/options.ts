// The user's corrections to how a trace is read. The preview and the flags both set these.

import { InputError, quote } from '../../base/errors.ts';
import { GIB, KIB, MS, parseSize, SECOND, SECTOR_BYTES } from '../../base/units.ts';

export const ROLES = [
  'time',
  'op',
  'offset',
  'size',
  'device',
  'action',
  'process',
  'flags',
  'file',
] as const;
export type Role = (typeof ROLES)[number];

/** The roles that several columns can have together. */
export const SHARED_ROLES: readonly string[] = ['device', 'flags'] satisfies Role[];
export const NEEDED_ROLES = ['op', 'offset', 'size'] as const;
/** A row may lack these, and they do not make a line a header. */
export const OPTIONAL_ROLES: readonly string[] = ['process', 'flags'] satisfies Role[];

export function byRole<T>(of: (role: Role) => T): Record<Role, T> {
  return Object.fromEntries(ROLES.map((role) => [role, of(role)])) as Record<Role, T>;
}

/** In microseconds. */
export const TIME_UNITS = { ns: 0.001, '100ns': 0.1, us: 1, ms: MS, s: SECOND, min: 60 * SECOND };
export type TimeUnit = keyof typeof TIME_UNITS;

/** The block layer's events that can stand for a request, best first: queued, dispatched, completed. */
export const ACTIONS = ['Q', 'D', 'C'] as const;
export type Action = (typeof ACTIONS)[number];

export interface Units {
  timeUnit: TimeUnit;
  /** In bytes. */
  offsetUnit: number;
  sizeUnit: number;
  /** Where the op is 0 or 1, the one that means a read. */
  readFlag: 0 | 1 | null;
}

export interface TraceOptions extends Partial<Units> {
  format?: string;
  /** A column's name, its number from 1, or "none". A device and the flags may take several, joined by +. */
  columns?: Partial<Record<Role, string>>;
  action?: Action;
  /** For a format that does not say what its requests do. */
  everyOp?: 'read' | 'write';
  /** In bytes. It also says that the trace comes from a zoned disk. */
  zoneSize?: number;
  skipBadRows?: boolean;
}

/** Whether the user has named all the columns that a table needs. */
export function areColumnsNamed({ columns = {} }: TraceOptions): boolean {
  return NEEDED_ROLES.every((role) => columns[role]);
}

/** Reads `time=1,op=Type`. */
export function parseColumns(text: string): TraceOptions['columns'] {
  const pairs = text.split(',').map((pair) => {
    const [role, column] = pair.split('=').map((part) => part.trim());
    if (column && ROLES.some((known) => known === role)) return [role, column] as const;
    throw new InputError(`${quote(pair)} is not ROLE=COLUMN, where ROLE is one of ${ROLES.join(', ')}`);
  });
  return Object.fromEntries(pairs);
}

/** Reads `bytes`, `sectors`, or a size such as `4k`. */
export function parseUnit(text: string): number {
  const bytes = /^bytes?$/i.test(text) ? 1 : /^sectors?$/i.test(text) ? SECTOR_BYTES : parseSize(text);
  if (bytes > 0) return bytes;
  throw new InputError('a unit cannot be 0 bytes');
}

export function parseZoneSize(text: string): number {
  const bytes = parseSize(text);
  if (bytes >= 32 * KIB && bytes <= 64 * GIB && bytes % SECTOR_BYTES === 0) return bytes;
  throw new InputError(
    `${quote(text)} is no size of a zone, which is whole sectors, from 32k to 64G, such as 256M`,
  );
}

export function spellUnit(bytes: number): string {
  return bytes === 1 ? 'bytes' : bytes === SECTOR_BYTES ? 'sectors of 512 bytes' : `blocks of ${bytes} bytes`;
}

export function spellTimeUnit(unit: TimeUnit): string {
  return {
    ns: 'nanoseconds',
    '100ns': 'units of 100 ns',
    us: 'microseconds',
    ms: 'milliseconds',
    s: 'seconds',
    min: 'minutes',
  }[unit];
}
