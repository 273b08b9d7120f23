// One file of a log, a chunk at a time. A file that is no log of fio's is refused with the line and the cause.

import { compressionOf } from '../base/compression.ts';
import { InputError, quote } from '../base/errors.ts';
import { LineSplitter } from '../base/text.ts';
import { cellsOf, rowOf, type LogRow } from '../workload/traces/fio-log-rows.ts';

/** So many lines of titles and column names may stand above the rows. */
const MOST_HEADINGS = 5;
/** A row of fio's histogram log has over a thousand cells. */
const HISTOGRAM_CELLS = 16;

function refusal(line: string, number: number): InputError {
  // eslint-disable-next-line no-control-regex -- text has none of these
  if (/[\0-\x08]/.test(line)) return new InputError('it is not text, so it is not a latency log of fio’s');
  const cells = cellsOf(line);
  if (cells.length > HISTOGRAM_CELLS && cells.every((cell) => /^\d+$/.test(cell)))
    return new InputError(
      'this looks like fio’s log of histograms. The charts take the log that --write_lat_log writes',
    );
  return new InputError(
    `line ${number}: ${quote(line)} is not a row of a latency log of fio’s. A row starts with four whole numbers in plain digits: the time in ms, the latency, the direction (0, 1 or 2) and the bytes`,
  );
}

/** Yields after each chunk. Returns whether the last line was cut short, as it is when fio is killed. */
export function* readRows(
  chunks: Iterable<Uint8Array>,
  onRow: (row: LogRow) => void,
): Generator<void, boolean> {
  const headings: InputError[] = [];
  let [hasRows, isAtEnd, isCutShort, isFirstChunk] = [false, false, false, true];
  const splitter = new LineSplitter((line, number) => {
    const row = rowOf(line);
    if (row) return ((hasRows = true), onRow(row));
    if (cellsOf(line).length === 0 || line === '\x1a' || (hasRows && line.startsWith('#'))) return;
    if (hasRows && isAtEnd && /^[\d, x]+$/.test(line)) return void (isCutShort = true);
    const isDamagedRow = cellsOf(line).filter((cell) => /^\p{Nd}+$/u.test(cell)).length >= 3;
    if (hasRows || isDamagedRow) throw refusal(line, number);
    if (headings.push(refusal(line, number)) > MOST_HEADINGS) throw headings[0];
  });
  for (const chunk of chunks) {
    const tool = isFirstChunk && compressionOf(chunk);
    if (tool) throw new InputError(`it is packed with ${tool}; unpack it first`);
    isFirstChunk = false;
    splitter.push(chunk);
    yield;
  }
  isAtEnd = true;
  splitter.finish();
  if (!hasRows && headings.length > 0) throw headings[0];
  return isCutShort;
}
