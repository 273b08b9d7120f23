// CloudPhysics CSV: version,time,op,size,lbn, under a header. The op is a SCSI opcode in hex, the size is
// bytes and the lbn is sectors. Files with times in seconds and in microseconds have the same header.

import type { Operation } from '../../base/events.ts';
import { SECOND, SECTOR_BYTES } from '../../base/units.ts';
import { expectFields, lookUp, splitterFor, wholeNumber } from './fields.ts';
import type { LineReader, Row, TraceFormat } from './format.ts';

const COLUMNS = ['time', 'op', 'size', 'lbn'] as const;

/** The 6, 10, 12 and 16-byte forms of READ and WRITE, and SYNCHRONIZE CACHE. */
const OPCODES = new Map<string, Operation>([
  ...['8', '08', '28', 'a8', '88'].map((code) => [code, 'read'] as const),
  ...['a', '0a', '2a', 'aa', '8a'].map((code) => [code, 'write'] as const),
  ...['35', '91'].map((code) => [code, 'flush'] as const),
]);

/** In seconds this is the year 2096; in microseconds it is an uptime of about an hour. */
const LARGEST_TIME_IN_SECONDS = 4e9;

function open(firstLine: string): LineReader | null {
  const split = splitterFor(firstLine);
  const header = split(firstLine).map((name) => name.toLowerCase());
  const [time, op, size, lbn] = COLUMNS.map((name) => header.indexOf(name));
  if (Math.min(time, op, size, lbn) < 0) return null;
  let unitUs: number | undefined;

  function read(line: string): Row | null {
    const fields = split(line);
    if (fields.length === 0 || fields.at(time)?.toLowerCase() === 'time') return null;
    expectFields(fields, header);
    const ticks = wholeNumber(fields[time], 'time');
    unitUs ??= ticks > LARGEST_TIME_IN_SECONDS ? 1 : SECOND;
    return {
      operation: lookUp(OPCODES, fields[op], 'op'),
      offsetBytes: wholeNumber(fields[lbn], 'lbn') * SECTOR_BYTES,
      lengthBytes: wholeNumber(fields[size], 'size'),
      timeUs: ticks * unitUs,
      device: '',
    };
  }
  return {
    read,
    notes: () => [
      `Times were taken as ${unitUs === 1 ? 'microseconds' : 'seconds'}, from the size of the first one.`,
    ],
  };
}

export const cloudphysics: TraceFormat = { name: 'cloudphysics', title: 'CloudPhysics CSV', open };
