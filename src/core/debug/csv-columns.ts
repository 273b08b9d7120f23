// Programs may read the CSV files of Compare and Sweep by position, so a column keeps its place and later ones go last.

import type { Cell } from '../base/csv.ts';

/** What the first release did not have. A name also stands for the columns under it. */
const LATER_COLUMNS = [
  'platterBytesPerByteWritten',
  'meanFlushMs',
  'meanResponseMs',
  'longestLagSeconds',
  'roomBytes',
  'awaitsRecovery',
  'flushLatencyMs',
  'responseMs',
  'lagSeconds',
  'disk.platterBytesPerByteWritten',
  'pool.timesMs.splitWait',
];

function isLater(column: string): boolean {
  return LATER_COLUMNS.some((name) => column === name || column.startsWith(`${name}.`));
}

export function withLaterColumnsLast(rows: Record<string, Cell>[]): Record<string, Cell>[] {
  const columns = [...new Set(rows.flatMap((row) => Object.keys(row)))].sort(
    (a, b) => Number(isLater(a)) - Number(isLater(b)),
  );
  return rows.map((row) => Object.fromEntries(columns.map((column) => [column, row[column] ?? null])));
}
