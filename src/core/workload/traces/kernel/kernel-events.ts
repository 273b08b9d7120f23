// The kernel's block events as text: from ftrace's `trace` and `trace_pipe`, `trace-cmd report`, `perf script` and `perf trace`.
// A line is a head, which differs from tool to tool, the event's name, and its fields. Any other events may lie between.

import { InputError, quote } from '../../../base/errors.ts';
import type { Line } from '../../../base/text.ts';
import { SECTOR_BYTES } from '../../../base/units.ts';
import { takeEvent, type BlockEvent } from '../block-events.ts';
import type { LineReader, Row, TextFormat } from '../format.ts';
import { spellTimeUnit, TIME_UNITS, type TimeUnit } from '../options.ts';
import { SKIPPED_COMMAND, SKIPPED_TEXT, type Reading } from '../reading.ts';
import { detailsOf } from './blkparse-lines.ts';
import { detailsOfFields, fieldsOf, isPassedThrough } from './event-fields.ts';
import { headOf, LONGEST_HEAD, type EventHead } from './event-heads.ts';
import { Gaps } from './gaps.ts';
import { lettersToCount } from './stand-ins.ts';

const EVENT = /(?:^|(?<=\s))(?:block:)?block_([a-z_]+)(?::\s*(?=\S|$)|(\())/i;
/** What the `blk` tracer prints in place of an event: the device, perhaps a control group, the action and the RWBS. */
const TRACER_EVENT = /(?<=:\s)(\d+),\s*(\d+)\s+(?:[\d,]+\s+|\/\S*\s+)?([A-Z]{1,2}|m)\s+([A-Z]+)(?:\s+(.*))?$/;
/** A line that is damaged must not pass for one of another kind. */
const LIKE_AN_EVENT = /^[^#].*\s[A-Z]+\s+(\d+ )?(\(\) )?\d+ \+ \d/;
const ANOTHER_EVENT = /\d(us.?)?: +(\(\+\d+\) +)?(?!block[_:])\w+(:\w+)?: /;
const LETTERS: Partial<Record<string, string>> = {
  bio_queue: 'Q',
  getrq: 'G',
  io_start: 'start',
  rq_insert: 'I',
  rq_issue: 'D',
  rq_requeue: 'R',
  rq_complete: 'C',
  bio_complete: 'C',
};
const SECTORS = { offsetUnit: SECTOR_BYTES, sizeUnit: SECTOR_BYTES };
const OTHER_KINDS = 'Passed over as events of other kinds';
/** A processor's cycles, and nanoseconds since the start, are soon more than this. */
const MANY_TICKS = 1e9;

interface EventLine {
  head: EventHead;
  /** Without `block_`. Empty for a line of the `blk` tracer. */
  name: string;
  letter: string;
  text: string;
  tracer?: RegExpExecArray;
}

function eventLineOf(line: string): EventLine | null {
  if (line.startsWith('#')) return null;
  const event = EVENT.exec(line);
  const match = event ?? TRACER_EVENT.exec(line);
  const head = match && match.index <= LONGEST_HEAD ? headOf(line.slice(0, match.index)) : null;
  if (!match || !head) return null;
  if (!event)
    return head.time === ''
      ? null
      : { head, name: '', letter: match[3].toUpperCase(), text: '', tracer: match };
  const [name, text] = [event[1].toLowerCase(), line.slice(event.index + event[0].length)];
  return { head, name, letter: LETTERS[name] ?? '', text: event[2] ? text.replace(/\)$/, '') : text };
}

/** The clocks counter, uptime and x86-tsc print whole ticks, and the file does not say which it is. */
function tickUnitOf(first: EventLine[], reading: Reading): TimeUnit {
  const ticks = first.find(({ head }) => head.unit === null)?.head.time;
  const unit = reading.options.timeUnit ?? (Number(ticks) < MANY_TICKS ? 'us' : 'ns');
  if (ticks !== undefined && !reading.options.timeUnit)
    reading.doubt(
      `The times are ticks of a clock such as counter, uptime or x86-tsc, and are assumed to be ${spellTimeUnit(unit)}. For true times, record with the clock local or mono.`,
      ...(['ns', 'us', 'ms'] as const)
        .filter((other) => other !== unit)
        .map((timeUnit) => ({
          label: `read the times as ${spellTimeUnit(timeUnit)}`,
          options: { timeUnit },
        })),
    );
  return unit;
}

function open(sample: Line[], reading: Reading): LineReader {
  const first = sample.flatMap(({ text }) => eventLineOf(text) ?? []);
  // The tracer and the tracepoints can be on together, and then show each event twice.
  const usesTracer = !first.some(({ name }) => name === 'bio_queue' || name === 'rq_issue');
  const counted = lettersToCount(
    first.map(({ letter }) => letter),
    reading,
  );
  const tickUnit = tickUnitOf(first, reading);
  const gaps = new Gaps(reading);
  /** On these, a request's completion is followed by one for each of its parts. */
  const hasRequests = first.some(({ name }) => name === 'rq_complete');

  function take({ head, name, letter, text, tracer }: EventLine, place: number, rows: Row[]): void {
    const isTwin = tracer ? !usesTracer : name === 'bio_complete' && hasRequests;
    if (name === 'bio_remap') gaps.noteRemap(text);
    if (letter === '' || isTwin) return reading.tally(OTHER_KINDS, place);
    const fields = tracer ? null : fieldsOf(text);
    if (fields && isPassedThrough(fields, letter)) return reading.tally(SKIPPED_COMMAND, place);
    const [device, rwbs] = fields
      ? [fields.device, fields.rwbs]
      : [`${tracer?.[1]}:${tracer?.[2]}`, tracer?.[4] ?? ''];
    if (letter === 'Q') gaps.noteDevice(device);
    const parse = (namesSender: boolean): BlockEvent => {
      const details = fields
        ? Object.assign(detailsOfFields(fields), { processName: fields.processName })
        : detailsOf({ device, time: '', process: null, letter, rwbs, rest: tracer?.[5] ?? '' }, SECTORS);
      const processName = details.processName || head.processName;
      const unit = reading.options.timeUnit ?? head.unit ?? tickUnit;
      if (head.time === '')
        reading.remark('The events have no times, so each request follows the one before it.');
      return Object.assign(details, {
        timeUs: head.time === '' ? 0 : reading.stopwatch.ofText(head.time, TIME_UNITS[unit]),
        device,
        process: namesSender ? (head.process ?? (processName || null)) : null,
        processName,
        place,
      });
    };
    takeEvent({ letter: counted(letter), device, place, isRead: rwbs.startsWith('R') }, parse, reading, rows);
  }

  return ({ text, number: place }, rows) => {
    const line = eventLineOf(text);
    if (line) return take(line, place, rows);
    if (gaps.noteLoss(text, place)) return;
    if (LIKE_AN_EVENT.test(text) && !ANOTHER_EVENT.test(text))
      throw new InputError(`${quote(text)} is not a block event as ftrace, trace-cmd or perf print it`);
    reading.tally(
      /^#|^\w+ ?= ?\d+$/.test(text) ? SKIPPED_TEXT : 'Passed over as no events of the block layer',
      place,
    );
  };
}

/** A table may name these events in a column, and then has neither a device nor named fields after them. */
function isEvent({ text }: Line): boolean {
  const line = eventLineOf(text);
  return (
    line !== null &&
    (line.tracer !== undefined || /^(\d+\s*,\s*\d+\s+[a-z]|(\[FAILED TO PARSE\] )?dev[=:])/i.test(line.text))
  );
}

export const kernelEvents: TextFormat = {
  name: 'ftrace',
  title: 'ftrace or perf text',
  adjustable: ['timeUnit'],
  // A busy system's other events may fill all the first lines. The tracer's classic layout is blkparse's.
  fits: (sample) => sample.some(isEvent) || /^(# tracer: (?!blk)\w+|cpus=\d+)$/.test(sample[0]?.text ?? ''),
  open,
};
