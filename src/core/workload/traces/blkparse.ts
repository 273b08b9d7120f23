// blkparse's default output: MAJOR,MINOR CPU SEQUENCE SECONDS PID ACTION RWBS SECTOR + SECTORS [PROCESS].

import { InputError, quote } from '../../base/errors.ts';
import { SECOND, SECTOR_BYTES } from '../../base/units.ts';
import { addBlockEvent, readRwbs } from './block-events.ts';
import { wholeNumber } from './fields.ts';
import type { TextFormat } from './format.ts';
import type { Reading } from './reading.ts';

const EVENT =
  /^\s*(\d+),\s*(\d+)\s+\d+\s+\d+\s+(\d+[.,]\d+|\d+)\s+(\d+)\s+([a-z]{1,2})\s+([a-z]+)(?:\s+(.*))?$/i;
const RANGE = /^(\S+)\s*\+\s*(\S*)/;
/** After the flags of an event without a range: a process, an error, or a SCSI command's length and bytes. */
const NO_RANGE = /^(\d+\s*)?[[(]/;

/** An event from before the first one has a negative time, which blkparse prints as 2⁶⁴ ns less that, with its seconds cut to 32 bits. */
const WRAPPED = /^(1266874|18446744)(\d{3}[.,]\d+)$/;
const WRAP_ENDS: Record<string, number> = { 1266874: 889.709551616, 18446744: 73.709551616 };

function timeOf(seconds: string, reading: Reading): number {
  const [, start, end] = WRAPPED.exec(seconds) ?? [];
  if (!start) return reading.stopwatch.ofText(seconds, SECOND);
  return reading.stopwatch.ofText('0', SECOND) + (Number(end.replace(',', '.')) - WRAP_ENDS[start]) * SECOND;
}

export const blkparse: TextFormat = {
  name: 'blkparse',
  title: 'blkparse text',
  fits: (sample) => sample.some(({ text }) => EVENT.test(text)),
  open:
    (_sample, reading) =>
    ({ text, number: place }, rows) => {
      const match = EVENT.exec(text);
      if (!match && /^\s*\d+,\s*\d+\s/.test(text))
        throw new InputError(`${quote(text)} is not a whole blkparse event`);
      if (!match) return reading.tally('Skipped as a header or a summary', place);
      const [, major, minor, seconds, pid, action, rwbs, rest = ''] = match;
      const device = `${major}:${minor}`;
      // A lower-case m is a scheduler's message; it is passed over like M, a merge.
      const letter = action.toUpperCase();
      if (!reading.counts(letter, place, device)) return;
      const range = NO_RANGE.test(rest) ? null : RANGE.exec(rest);
      if (!range && !NO_RANGE.test(rest))
        throw new InputError(`${quote(rest)} is not SECTOR + SECTORS [PROCESS]`);
      const { operation, flushesFirst, flags } = readRwbs(rwbs);
      const event = {
        operation,
        flushesFirst,
        flags,
        offsetBytes: range ? wholeNumber(range[1], 'sector') * SECTOR_BYTES : 0,
        lengthBytes: range ? wholeNumber(range[2], 'length') * SECTOR_BYTES : 0,
        timeUs: timeOf(seconds, reading),
        device,
        process: reading.namesSender(letter) ? Number(pid) : null,
        processName: rest.endsWith(']') ? rest.slice(rest.indexOf('[') + 1, -1) : '',
        place,
      };
      addBlockEvent(event, reading, rows);
    },
};
