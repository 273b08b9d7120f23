// What a user's policy keeps, in as much as fits on the screen: its memory as lines, and each array as a row of columns.

import { isObject } from '../../core/base/json.ts';
import { formatCount } from '../../core/base/units.ts';
import type { PolicyArrayView, PolicyStateView } from '../../core/run/policy-state.ts';
import { cellOf, cellsOf, type Cells } from './cells.ts';

const MOST_LINES = 60;
const LONGEST_LINE = 160;
const MOST_COLUMNS = 110;

export interface ArrayView extends Pick<PolicyArrayView, 'name' | 'help' | 'per' | 'length' | 'initial'> {
  /** How many entries differ from `initial`, as far as they were looked at. */
  changed: number;
  isCutShort: boolean;
  cells: Cells;
  /** The highest finite one of those entries in each cell, or NaN if it has none. */
  values: Float64Array;
  /** That of the entry that the user looks up; null if there is no such entry. */
  lookedUp: number | null;
}

export interface MemoryView extends Pick<PolicyStateView, 'part' | 'disk'> {
  lines: { path: string; text: string }[];
  /** How many more there would be. */
  unlisted: number;
  arrays: ArrayView[];
}

function textOf(value: unknown, depth: number = 0): string {
  if (typeof value === 'number')
    return String(Number.isInteger(value) ? value : Number(value.toPrecision(5)));
  if (!Array.isArray(value) && !isObject(value)) return JSON.stringify(value).slice(0, LONGEST_LINE);
  const keys = Object.keys(value);
  const items: string[] = [];
  for (let length = 0; depth < 2 && items.length < keys.length && length < LONGEST_LINE >> depth;) {
    const key = keys[items.length];
    const item = textOf((value as Record<string, unknown>)[key], depth + 1);
    items.push(Array.isArray(value) ? item : `${key.slice(0, LONGEST_LINE)}: ${item}`);
    length += items[items.length - 1].length + 2;
  }
  if (items.length < keys.length) items.push(`… ${formatCount(keys.length - items.length)} more`);
  return Array.isArray(value) ? `[${items.join(', ')}]` : `{${items.join(', ')}}`;
}

function arrayView(array: PolicyArrayView, most: number, lookUp: number): ArrayView {
  const { name, help, per, length, initial } = array;
  const entries = array.written(most + 1);
  const cells = cellsOf(0, length, [0, 1], MOST_COLUMNS);
  const values = new Float64Array(cells.count).fill(NaN);
  for (const [index, value] of entries) {
    const cell = cellOf(cells, index);
    if (Number.isFinite(value) && !(value <= values[cell])) values[cell] = value;
  }
  return {
    ...{ name, help, per, length, initial, cells, values },
    changed: Math.min(most, entries.length),
    isCutShort: entries.length > most,
    lookedUp: lookUp < length ? array.at(lookUp) : null,
  };
}

function memoryView(
  { part, disk, memory, arrays }: PolicyStateView,
  most: number,
  lookUp: number,
): MemoryView {
  const keys = Object.keys(memory);
  return {
    part,
    disk,
    lines: keys
      .slice(0, MOST_LINES)
      .map((key) => ({ path: key.slice(0, LONGEST_LINE), text: textOf(memory[key]) })),
    unlisted: Math.max(0, keys.length - MOST_LINES),
    arrays: arrays.map((array) => arrayView(array, most, lookUp)),
  };
}

/**
 * Every part has all the arrays, but a policy seldom uses one in more than one part. So an array is shown where it has been
 * written, or else in the first part. At most `most` of its changed entries are looked at.
 */
export function memoryViews(states: PolicyStateView[], most: number, lookUp: number): MemoryView[] {
  const all = states.flatMap(({ arrays }) => arrays);
  const written = all.filter((array) => array.written(1).length > 0);
  const isShown = (array: PolicyArrayView): boolean =>
    written.includes(array) || [...written, ...all].find(({ name }) => name === array.name) === array;
  return states.map((state) => memoryView({ ...state, arrays: state.arrays.filter(isShown) }, most, lookUp));
}
