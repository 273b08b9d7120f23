// The lines of fio's logs, and their names. Logs of latency, bandwidth and IOPS all have the same columns:
// a time in ms, a value, a direction and a size. An offset, a priority and a time of issue may follow.

import { SECTOR_BYTES } from '../../base/units.ts';

export interface LogRow {
  timeMs: number;
  value: number;
  isTrim: boolean;
  /** 0 if the row stands for a whole window of time (log_avg_msec), and not for one request. */
  bytes: number;
  /** The cells after the size, with ", " before each. */
  rest: string;
}

/** The total latency, its two parts (until submission, and from there to completion), and the other logs. */
export type LogKind = 'lat' | 'clat' | 'slat' | 'bw' | 'iops';

const AS_FIO_WRITES = /^(\d{1,15}), (\d{1,15}), ([012]), (\d{1,15})((?:, (?:\d+|0x[\da-fA-F]+)){0,3})$/;

/** Null unless the line is exactly as fio writes it. */
export function exactRow(line: string): LogRow | null {
  const cells = AS_FIO_WRITES.exec(line);
  return (
    cells && {
      timeMs: Number(cells[1]),
      value: Number(cells[2]),
      isTrim: cells[3] === '2',
      bytes: Number(cells[4]),
      rest: cells[5],
    }
  );
}

/** A line's cells, however a spreadsheet or a script has saved them. */
export function cellsOf(line: string): string[] {
  const text = line.trim();
  const cells = text
    .split([';', '|', '\t', ','].find((separator) => text.includes(separator)) ?? /\s+/)
    .map((cell) => cell.trim().replace(/^"\s*(.*?)\s*"$/, '$1'));
  return cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1);
}

export function rowOf(line: string): LogRow | null {
  const whole = (cell: string): string => cell.replace(/[.,]00?$/, '');
  return exactRow(line) ?? exactRow(cellsOf(line).map(whole).join(', '));
}

/** A priority is 0, 1 or hexadecimal. In the fifth column it can only be told from an offset by that. */
export function hasOffset({ rest, bytes }: LogRow): boolean {
  return bytes > 0 && /^, (\d\d|[01], )/.test(rest);
}

export function hasPriority({ rest }: LogRow): boolean {
  return /^, [01]$|, .*, |0x/.test(rest);
}

/** For a file whose name says nothing. Traces can have four columns of numbers too, so this is strict. */
export function fitsFioLog(rows: (LogRow | null)[]): rows is LogRow[] {
  const values = rows.flatMap((row) => (row && row.bytes % SECTOR_BYTES === 0 ? row.value : []));
  return (
    values.length === rows.length &&
    new Set(values).size > 1 &&
    values.some((value) => value % SECTOR_BYTES !== 0)
  );
}

/** fio names a log like job_clat.2.log, where 2 is the job's number. The stem is what comes before the kind. */
export function readLogName(name: string): { stem: string; kind: LogKind | null } {
  const match = /(?:^|[_. -])([cs]?lat|bw|iops)(?:ency)?[^a-z]*(?:\.[a-z][a-z\d]*)*$/i.exec(name);
  return match
    ? { stem: name.slice(0, match.index), kind: match[1].toLowerCase() as LogKind }
    : { stem: name, kind: null };
}
