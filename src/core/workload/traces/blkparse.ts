// blkparse's text: its events, in the default layout or one like it, and then its summary.

import { InputError, quote } from '../../base/errors.ts';
import type { Line } from '../../base/text.ts';
import { SECOND, SECTOR_BYTES } from '../../base/units.ts';
import { takeEvent, type BlockEvent } from './block-events.ts';
import { openClock } from './clock-times.ts';
import type { TextFormat } from './format.ts';
import {
  customLineOf,
  defaultLineOf,
  detailsOf,
  rawRequestOf,
  type BlkLine,
} from './kernel/blkparse-lines.ts';
import { lettersToCount } from './kernel/stand-ins.ts';
import { plausibleUnits, type AddressUnits } from './plausible-units.ts';
import type { Reading } from './reading.ts';

const TITLE = 'blkparse text';
/** An event from before the first one has a negative time, which blkparse prints as 2⁶⁴ ns less that, with its seconds cut to 32 bits. */
const WRAPPED = /^(1266874|18446744)(\d{3}[.,]\d+)$/;
const WRAP_ENDS: Record<string, number> = { 1266874: 889.709551616, 18446744: 73.709551616 };
/** No line of the summary starts with a device or a time, or has a range. */
const LIKE_AN_EVENT = /^\s*(\d+\s*,|\d+\.\d{9}\s)|^[^#].*\s[A-Z]+\s+\d+ \+ \d/;

function timeOf(seconds: string, reading: Reading): number {
  if (seconds === '') return 0;
  const [, start, end] = WRAPPED.exec(seconds) ?? [];
  if (!start) return reading.stopwatch.ofText(seconds, SECOND);
  return reading.stopwatch.ofText('0', SECOND) + (Number(end.replace(',', '.')) - WRAP_ENDS[start]) * SECOND;
}

function hasDefaultLayout(sample: Line[]): boolean {
  return sample.some(({ text }) => defaultLineOf(text));
}

/** Without its plus, a layout of the user's own is a table like any other, unless it starts with the device. */
function hasCustomLayout(sample: Line[]): boolean {
  const lines = sample.flatMap(({ text }) => customLineOf(text) ?? []);
  const looksRight = ({ device, time, rest }: BlkLine): boolean =>
    /^\d+ \+ \d+/.test(rest) || (device !== '' && /\.\d{9}$/.test(time) && /^\d+\s+\d+/.test(rest));
  const hasHeader = /^[^#\d]*\b(sector|lba|offset)\b[^\d]*$/i.test(sample[0]?.text ?? '');
  return !hasHeader && lines.some(looksRight);
}

/** blkparse can print sizes in bytes. Only a script can do that to offsets, and then it has done it to the sizes too. */
function unitsOf(lines: BlkLine[], reading: Reading): AddressUnits {
  const requests = lines.flatMap(rawRequestOf);
  const usual = { title: TITLE, offsetUnit: SECTOR_BYTES, sizeUnit: SECTOR_BYTES };
  const units = plausibleUnits(requests, { ...usual, hasSureOffsets: true }, reading);
  return units.sizeUnit === SECTOR_BYTES ? units : plausibleUnits(requests, usual, reading);
}

export const blkparse: TextFormat = {
  name: 'blkparse',
  title: TITLE,
  adjustable: ['offsetUnit', 'sizeUnit'],
  fits: (sample) => hasDefaultLayout(sample) || hasCustomLayout(sample),
  open(sample, reading) {
    const lineOf = hasDefaultLayout(sample) ? defaultLineOf : customLineOf;
    const first = sample.flatMap(({ text }) => lineOf(text) ?? []);
    const units = unitsOf(first, reading);
    const counted = lettersToCount(
      first.map(({ letter }) => letter),
      reading,
    );
    if (first.some(({ time }) => time === ''))
      reading.remark('The events have no times, so each request follows the one before it.');
    const clock = openClock(reading);
    return ({ text, number: place }, rows) => {
      const line = lineOf(text);
      if (!line && LIKE_AN_EVENT.test(text))
        throw new InputError(`${quote(text)} is not a whole blkparse event`);
      if (!line) return reading.tally('Skipped as a header or a summary', place);
      const { device, rwbs } = line;
      const parse = (namesSender: boolean): BlockEvent => {
        const details = detailsOf(line, units);
        const process = namesSender ? (line.process ?? (details.processName || null)) : null;
        const timeUs = line.time.includes(':') ? clock(line.time, place) : timeOf(line.time, reading);
        return Object.assign(details, { timeUs, device, process, place });
      };
      takeEvent(
        { letter: counted(line.letter), device, place, isRead: rwbs.startsWith('R') },
        parse,
        reading,
        rows,
      );
    };
  },
};
