// One file of a trace: finds its format by its content, and gives its rows a chunk at a time.

import { joinBytes, viewOf } from '../../base/bytes.ts';
import { compressionOf } from '../../base/compression.ts';
import { InputError } from '../../base/errors.ts';
import { LineSplitter, type Line } from '../../base/text.ts';
import { KIB, plural } from '../../base/units.ts';
import { refuseBinary } from './binary-files.ts';
import { openAnyTable, TOOL_FORMATS } from './any-table.ts';
import { blkparse } from './blkparse.ts';
import { blktrace } from './blktrace.ts';
import type { BinaryFormat, Format, LineReader, Row } from './format.ts';
import { iolog2, iolog3 } from './iolog.ts';
import { kernelEvents } from './kernel/kernel-events.ts';
import { areColumnsNamed, type Units } from './options.ts';
import { oracleGeneral } from './oracle-general.ts';
import { QuotedLines } from './quoted-lines.ts';
import type { Reading } from './reading.ts';
import { TABLE_FORMATS } from './table-formats.ts';
import { ANY_CSV, DISKSIM_BYTES } from './table-layout.ts';
import { vscsi } from './vscsi.ts';

const BINARY_FORMATS = [blktrace, vscsi, oracleGeneral];
const TEXT_FORMATS = [kernelEvents, blkparse, iolog2, iolog3];
export const TRACE_FORMATS: Format[] = [
  ...TABLE_FORMATS,
  DISKSIM_BYTES,
  ...TOOL_FORMATS,
  ...TEXT_FORMATS,
  ...BINARY_FORMATS,
  ANY_CSV,
];

/** Formats and units are judged by this many lines, however the file arrives in chunks. */
const SAMPLE_LINES = 2000;

/** What a terminal's log has around coloured text. */
const COLOUR_CODE = new RegExp(`${'\x1b'}\\[[\\d;?]*[a-z]`, 'gi');

/** Is told the format before the first rows come. */
type OnFormat = (format: Format) => void;

function choose<Known extends Format>(
  formats: Known[],
  fits: (format: Known) => boolean,
  { options }: Reading,
): Known | undefined {
  const format = formats.find((each) => (options.format ? each.name === options.format : fits(each)));
  const isFixed = (unit: keyof Units): boolean =>
    options[unit] !== undefined && !format?.adjustable?.includes(unit);
  if (format && (options.columns ?? (['timeUnit', 'offsetUnit', 'sizeUnit'] as const).some(isFixed)))
    throw new InputError(`it is ${format.title}, whose columns and units are fixed`);
  return format;
}

function* recordRows(
  format: BinaryFormat,
  start: Uint8Array,
  chunks: Iterable<Uint8Array>,
  reading: Reading,
): Generator<Row[]> {
  reading.placeName = 'record';
  if (!format.fits(viewOf(start))) throw new InputError(`it does not start as ${format.title} does`);
  const reader = format.open(viewOf(start), reading);
  let rest: Uint8Array = new Uint8Array(0);
  let place = 1;
  for (const chunk of chunks) {
    const bytes = joinBytes([rest, chunk]);
    const [view, rows] = [viewOf(bytes), [] as Row[]];
    let at = 0;
    while (at + format.headerBytes <= bytes.length) {
      let length = 1;
      try {
        length = reader.lengthAt(view, at);
        if (at + length > bytes.length) break;
        reader.read(view, at, place, rows);
      } catch (error) {
        reading.reject(error, place);
      }
      at += length;
      place++;
    }
    rest = bytes.subarray(at);
    yield rows;
  }
  if (rest.length > 0)
    reading.tally('Skipped because the file ends inside it', place, plural(rest.length, 'byte'));
}

function openText(sample: Line[], reading: Reading, onFormat: OnFormat): LineReader {
  // What blkparse -f prints can start as its default layout does, so named columns come first.
  const isTable = !reading.options.format && areColumnsNamed(reading.options);
  const format = isTable ? undefined : choose(TEXT_FORMATS, (each) => each.fits(sample), reading);
  if (format) return (onFormat(format), format.open(sample, reading));
  return openAnyTable(sample, TRACE_FORMATS, reading, onFormat);
}

function* lineRows(chunks: Iterable<Uint8Array>, reading: Reading, onFormat: OnFormat): Generator<Row[]> {
  let lines: Line[] = [];
  let read: LineReader | null = null;
  const joiner = new QuotedLines(
    (line) => lines.push(line),
    (number) => reading.tally('Joined to the line before, as part of a quoted cell', number),
  );
  const splitter = new LineSplitter((line, number) => {
    const text = (line.includes('\x1b') ? line.replace(COLOUR_CODE, '') : line).replace(
      /^[ \ufeff\u00a0]+/,
      '',
    );
    // A leading tab may stand for an empty field.
    if (text.trim() !== '' && text !== '\x1a') joiner.push({ text: text.trimEnd(), number });
  });
  function takeRows(): Row[] {
    const rows: Row[] = [];
    read ??= openText(lines.slice(0, SAMPLE_LINES), reading, onFormat);
    for (const line of lines) {
      try {
        read(line, rows);
      } catch (error) {
        reading.reject(error, line.number);
      }
    }
    lines = [];
    return rows;
  }
  for (const chunk of chunks) {
    splitter.push(chunk);
    yield read !== null || lines.length >= SAMPLE_LINES ? takeRows() : [];
  }
  splitter.finish();
  joiner.finish();
  if (lines.length > 0) yield takeRows();
}

/** An empty file gives no rows and no format: blktrace leaves one for each CPU that was idle. */
export function* fileRows(
  content: Iterable<Uint8Array>,
  reading: Reading,
  onFormat: OnFormat,
): Generator<Row[]> {
  const source = content[Symbol.iterator]();
  let start: Uint8Array = new Uint8Array(0);
  for (let next; start.length < KIB && !(next = source.next()).done;) start = joinBytes([start, next.value]);
  function* chunks(): Generator<Uint8Array> {
    yield start;
    yield* { [Symbol.iterator]: () => source };
  }
  const tool =
    compressionOf(start) ?? (String.fromCharCode(...start.subarray(257, 262)) === 'ustar' ? 'tar' : null);
  if (tool) throw new InputError(`it is packed with ${tool}; unpack it first`);
  const binary = start.length > 0 && choose(BINARY_FORMATS, (each) => each.fits(viewOf(start)), reading);
  if (binary) onFormat(binary);
  else refuseBinary(start);
  yield* binary ? recordRows(binary, start, chunks(), reading) : lineRows(chunks(), reading, onFormat);
}
