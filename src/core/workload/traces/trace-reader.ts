// Reads a trace from a stream of bytes: finds its format by its content, checks every row, and packs the
// I/Os. An unreadable trace throws an InputError with the line and the cause.

import { InputError, quote } from '../../base/errors.ts';
import { LineSplitter } from '../../base/text.ts';
import { formatBytes, GIB, plural, SECTOR_BYTES, TIB } from '../../base/units.ts';
import { TracePacker, type TraceSummary } from '../packed-trace.ts';
import { cloudphysics } from './cloudphysics.ts';
import type { LineReader, Row, TraceFormat } from './format.ts';
import { iolog2, iolog3 } from './iolog.ts';
import { msr } from './msr.ts';

export const TRACE_FORMATS: TraceFormat[] = [msr, cloudphysics, iolog2, iolog3];

export const MAX_VOLUME_BYTES = 64 * TIB;
const MAX_REQUEST_BYTES = GIB;
/** So many lines of title may stand above the trace. */
const MAX_TITLE_LINES = 10;
/** A line with two numeric fields in a row, or one that long, is no title. */
const LOOKS_LIKE_A_ROW = /[,;\t]\d+[,;\t]\d|\d{15}/;

/** Rows that needed the same adjustment. */
class Tally {
  private rows = 0;
  private firstLine = 0;

  constructor(private readonly what: string) {}

  add(line: number): void {
    if (this.rows++ === 0) this.firstLine = line;
  }

  notes(): string[] {
    return this.rows === 0
      ? []
      : [`${this.what}: ${plural(this.rows, 'line')}, from line ${this.firstLine}.`];
  }
}

export class TraceReader {
  private readonly lines = new LineSplitter((line, number) => this.readLine(line.trim(), number));
  private readonly packer: TracePacker;
  private readonly summary: TraceSummary = {
    format: '',
    requests: 0,
    reads: 0,
    writes: 0,
    discards: 0,
    flushes: 0,
    bytesRead: 0,
    bytesWritten: 0,
    highestEndOffset: 0,
    durationUs: 0,
    notes: [],
  };
  private reader: LineReader | null = null;
  private readonly titles: { text: string; number: number }[] = [];
  private first: Row | null = null;
  private readonly skipped = new Tally('Skipped as a title or a comment');
  private readonly widened = new Tally('Widened to whole sectors');
  private readonly early = new Tally('Played in file order though the time runs backwards');

  constructor(emitBlock: (block: Float64Array<ArrayBuffer>) => void) {
    this.packer = new TracePacker(emitBlock);
  }

  push(chunk: Uint8Array): void {
    this.lines.push(chunk);
  }

  finish(): TraceSummary {
    this.lines.finish();
    if (!this.reader)
      throw this.titles.length > 0 ? this.unknownFormat() : new InputError('the file is empty');
    if (this.summary.requests === 0) throw new InputError('it holds no read or write');
    this.packer.flush();
    const tallies = [this.skipped, this.widened, this.early].flatMap((tally) => tally.notes());
    return { ...this.summary, notes: [...(this.reader.notes?.() ?? []), ...tallies] };
  }

  private unknownFormat(): InputError {
    const [{ text, number }] = this.titles;
    const known = TRACE_FORMATS.map((format) => format.title).join(', ');
    return new InputError(
      `line ${number}: ${quote(text)} does not start a trace in a known format (${known})`,
    );
  }

  private detect(line: string, number: number): LineReader | null {
    for (const format of TRACE_FORMATS) {
      const reader = format.open(line);
      if (!reader) continue;
      const damaged = this.titles.find(({ text }) => LOOKS_LIKE_A_ROW.test(text));
      if (damaged)
        throw new InputError(
          `line ${damaged.number}: ${quote(damaged.text)} is not a valid row of ${format.title}`,
        );
      this.summary.format = format.name;
      return reader;
    }
    this.skipped.add(number);
    if (this.titles.push({ text: line, number }) > MAX_TITLE_LINES) throw this.unknownFormat();
    return null;
  }

  private readLine(line: string, number: number): void {
    if (line === '') return;
    if (/^#(?!\S*[,;\t])/.test(line)) return this.skipped.add(number);
    this.reader ??= this.detect(line, number);
    try {
      const row = this.reader?.read(line);
      if (row) this.add(row, number);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`line ${number}: ${error.message}`) : error;
    }
  }

  private check({ operation, offsetBytes, lengthBytes, device }: Row, first: Row): void {
    if (device !== first.device && device.normalize() !== first.device.normalize()) {
      throw new InputError(
        `it is for ${quote(device)}, but earlier lines are for ${quote(first.device)}; keep the lines of one device`,
      );
    }
    if (operation !== 'discard' && lengthBytes > MAX_REQUEST_BYTES) {
      throw new InputError(
        `the request is ${formatBytes(lengthBytes)} long, and the limit is ${formatBytes(MAX_REQUEST_BYTES)}`,
      );
    }
    if (offsetBytes + lengthBytes > MAX_VOLUME_BYTES) {
      throw new InputError(`the request ends beyond the largest volume, ${formatBytes(MAX_VOLUME_BYTES)}`);
    }
  }

  private add(row: Row, line: number): void {
    const { summary } = this;
    const { operation, offsetBytes, lengthBytes } = row;
    this.first ??= row;
    this.check(row, this.first);
    const timeUs = row.timeUs - this.first.timeUs;
    if (timeUs < summary.durationUs) this.early.add(line);
    else summary.durationUs = timeUs;

    if (operation === 'flush') {
      summary.flushes++;
      return this.packer.add(operation, 0, 0, timeUs);
    }
    if (operation === 'discard') {
      summary.discards++;
    } else {
      summary.requests++;
      summary[operation === 'read' ? 'reads' : 'writes']++;
      summary[operation === 'read' ? 'bytesRead' : 'bytesWritten'] += lengthBytes;
    }
    summary.highestEndOffset = Math.max(summary.highestEndOffset, offsetBytes + lengthBytes);
    if (offsetBytes % SECTOR_BYTES !== 0 || lengthBytes % SECTOR_BYTES !== 0) this.widened.add(line);
    const sector = Math.floor(offsetBytes / SECTOR_BYTES);
    this.packer.add(
      operation,
      sector,
      lengthBytes === 0 ? 0 : Math.ceil((offsetBytes + lengthBytes) / SECTOR_BYTES) - sector,
      timeUs,
    );
  }
}
