// MSR Cambridge: Timestamp,Hostname,DiskNumber,Type,Offset,Size,ResponseTime. Offsets and sizes are bytes.
// The timestamp is a Windows file time, in units of 100 ns, and too large for a double.

import type { Operation } from '../../base/events.ts';
import { digitsOf, expectFields, lookUp, splitterFor, wholeNumber } from './fields.ts';
import type { LineReader, Row, TraceFormat } from './format.ts';

const COLUMNS = ['timestamp', 'hostname', 'disknumber', 'type', 'offset', 'size'] as const;
const OPERATIONS = new Map<string, Operation>([
  ['read', 'read'],
  ['write', 'write'],
]);

function isHeader(fields: string[]): boolean {
  return COLUMNS.every((name, i) => fields.at(i)?.toLowerCase() === name);
}

function open(firstLine: string): LineReader | null {
  const split = splitterFor(firstLine);
  const first = split(firstLine);
  const looksLikeRow =
    OPERATIONS.has(first.at(3)?.toLowerCase() ?? '') || (first.length === 7 && /^\d{17,18}$/.test(first[0]));
  if (!looksLikeRow && !isHeader(first)) return null;
  let origin: bigint | undefined;

  function read(line: string): Row | null {
    const fields = split(line);
    if (fields.length === 0 || isHeader(fields)) return null;
    expectFields(fields, COLUMNS, COLUMNS.length + 1); // the response time is not used
    const ticks = BigInt(digitsOf(fields[0], 'timestamp'));
    origin ??= ticks;
    return {
      operation: lookUp(OPERATIONS, fields[3], 'type'),
      offsetBytes: wholeNumber(fields[4], 'offset'),
      lengthBytes: wholeNumber(fields[5], 'size'),
      timeUs: Number(ticks - origin) / 10,
      device: `${fields[1].toLowerCase()} disk ${wholeNumber(fields[2], 'disk number')}`,
    };
  }
  return { read };
}

export const msr: TraceFormat = { name: 'msr', title: 'MSR Cambridge CSV', open };
