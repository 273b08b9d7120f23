// Reads a trace of one file or several, merged by time, and packs its I/Os. It works in small steps, so that
// its host can show progress and give up, and holds only a chunk of each file in memory.

import { InputError } from '../../base/errors.ts';
import type { BlockSink } from '../packed-trace.ts';
import { FileLayout } from './file-layout.ts';
import { fileRows } from './file-rows.ts';
import type { Format, Row } from './format.ts';
import type { Action, TraceOptions } from './options.ts';
import { oracleGeneral } from './oracle-general.ts';
import { BadRow, BetterAction, Reading, type TableLayout } from './reading.ts';
import { Survey, type TraceResult } from './survey.ts';
import { ZoneStage, type ZonedDevices } from './zones/zone-stage.ts';

export interface TraceFile {
  name: string;
  /** From the start. It may be asked for again. */
  chunks(): Iterable<Uint8Array>;
}

interface Lane {
  name: string;
  batches: Iterator<Row[]>;
  rows: Row[];
  at: number;
}

function nextBatch({ name, batches }: Lane): IteratorResult<Row[]> {
  try {
    return batches.next();
  } catch (error) {
    const isUnnamed = name !== '' && error instanceof InputError && !(error instanceof BadRow);
    throw isUnnamed ? new InputError(`${name}: ${error.message}`) : error;
  }
}

export class TraceReader {
  private reading: Reading;
  private fileLayout = new FileLayout();
  private zoned: ZonedDevices | null = null;

  constructor(
    private readonly files: TraceFile[],
    options: TraceOptions,
    private readonly sink: BlockSink,
  ) {
    this.reading = new Reading(options, { action: options.action ?? 'C', others: new Map() });
  }

  /** Also after a failure, so that the user can correct it. Null unless the file is a table. */
  get layout(): TableLayout | null {
    return this.reading.layout;
  }

  /** The kind of event that was counted, in a trace of the block layer's events. */
  get action(): Action | null {
    return this.reading.hasActions ? this.reading.counted.action : null;
  }

  /** Yields after each chunk. A trace that cannot be read throws an InputError with the place and the cause. */
  *read(): Generator<void, TraceResult> {
    for (;;) {
      let { counted } = this.reading;
      try {
        const result = yield* this.merge();
        if (result) return result;
        if (this.fileLayout.isMeasuring) this.fileLayout.settle();
      } catch (error) {
        if (!(error instanceof BetterAction)) throw error;
        counted = error.counted;
        this.fileLayout = new FileLayout();
      }
      this.sink.clear();
      this.reading = new Reading(this.reading.options, counted);
    }
  }

  /** Null if the rows' files have only been measured, or their zones need another reading. */
  private *merge(): Generator<void, TraceResult | null> {
    const { files, reading, fileLayout } = this;
    const survey = new Survey(reading, this.sink);
    const stage = new ZoneStage(this.zoned, reading, survey);
    const formats: Format[] = [];
    const lanes = files.map((file, i): Lane => {
      const twins = files.slice(0, i).filter(({ name }) => name === file.name).length;
      const onFormat = (format: Format): void => {
        if (formats.push(format) > 1 && formats[0].name !== format.name)
          throw new InputError(`it is ${format.title}, and cannot be merged with ${formats[0].title}`);
      };
      return {
        name: twins > 0 ? `${file.name} (${twins + 1})` : files.length > 1 ? file.name : '',
        batches: fileRows(file.chunks(), reading, onFormat),
        rows: [],
        at: 0,
      };
    });
    while (lanes.length > 0) {
      let first = lanes[0];
      for (const lane of lanes) {
        if (first.at === first.rows.length) break;
        if (lane.at === lane.rows.length || lane.rows[lane.at].timeUs < first.rows[first.at].timeUs)
          first = lane;
      }
      reading.fileName = first.name;
      if (first.at < first.rows.length) {
        const row = first.rows[first.at++];
        if (row.file !== undefined && row.operation !== 'flush')
          row.offsetBytes = fileLayout.place(row.file, row.offsetBytes, row.lengthBytes);
        if (fileLayout.isMeasuring) continue;
        // The parts of a trace of files share one device.
        if (row.file !== undefined) survey.add(row, '');
        else stage.add(row, first.name);
        continue;
      }
      const batch = nextBatch(first);
      if (batch.done) lanes.splice(lanes.indexOf(first), 1);
      else [first.rows, first.at] = [batch.value, 0];
      yield;
    }
    if (formats.length === 0) throw new InputError('the file is empty');
    reading.checkDevices();
    if (fileLayout.isMeasuring) return null;
    this.zoned = stage.finish();
    if (this.zoned) return null;
    for (const note of fileLayout.notes(formats[0].fileNoun ?? 'file')) reading.remark(note);
    if (reading.options.everyOp && formats[0] !== oracleGeneral)
      reading.remark('The trace says what each request does, so the choice of an op has no effect.');
    return survey.finish(formats[0]);
  }
}
