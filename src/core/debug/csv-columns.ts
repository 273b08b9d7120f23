// Programs may read the CSV files of a run, of Compare and of Sweep by position, so a column keeps its place and later ones go last.

import { csvOf, flatten, type Cell } from '../base/csv.ts';
import type { Report } from '../report/report.ts';
import { SYSTEMS } from '../systems.ts';

/** What the first release did not have. A name also stands for the columns under it. */
const LATER_COLUMNS = [
  'platterBytesPerByteWritten',
  'meanFlushMs',
  'meanResponseMs',
  'longestLagSeconds',
  'roomBytes',
  'dirtyBytes',
  'awaitsRecovery',
  'flushLatencyMs',
  'responseMs',
  'lagSeconds',
  'disk.platterBytesPerByteWritten',
  'zoneCommands',
  ...SYSTEMS.flatMap(({ laterColumns = [] }) => laterColumns),
];

export function withLaterColumnsLast(
  rows: Record<string, Cell>[],
  later: string[] = LATER_COLUMNS,
): Record<string, Cell>[] {
  const isLater = (column: string): boolean =>
    later.some((name) => column === name || column.startsWith(`${name}.`));
  const columns = [...new Set(rows.flatMap((row) => Object.keys(row)))].sort(
    (a, b) => Number(isLater(a)) - Number(isLater(b)),
  );
  return rows.map((row) => Object.fromEntries(columns.map((column) => [column, row[column] ?? null])));
}

/** Compare and Sweep have always had the share of read hits, but the report has not. */
export function csvOfReport(report: Report): string {
  return csvOf(withLaterColumnsLast([flatten(report)], [...LATER_COLUMNS, 'readHitPercent']));
}
