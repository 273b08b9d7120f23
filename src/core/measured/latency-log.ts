// Reads fio's latency log (--write_lat_log), the measurement of a real drive. No row is kept: each is added to
// totals of a bounded size. Values stay in the log's own unit, so that the user can correct the unit afterwards.

import { InputError } from '../base/errors.ts';
import { MS, plural, SECTOR_BYTES } from '../base/units.ts';
import type { TraceFile } from '../workload/traces/trace-reader.ts';
import { IntervalCounter, type Intervals } from './intervals.ts';
import { chooseLogs } from './log-files.ts';
import { hasOffset, hasPriority, type LogKind, type LogRow } from '../workload/traces/fio-log-rows.ts';
import { guessUnit, isSurelyLatency, refuseOtherValues, type UnitGuess } from './plausibility.ts';
import { readRows } from './read-rows.ts';
import { percentileOf, Tallier, type Tally } from './tally.ts';

/** A first time later than this is a date (log_unix_epoch), and not the time since the job began. */
const DATE_MS = 30 * 86_400_000;

export interface LatencyLog {
  /** Of the files that were read. */
  names: string[];
  guess: UnitGuess;
  /** Each row is the mean of a window of time, so the log says nothing of single requests or of their number. */
  isAveraged: boolean;
  /** It has offsets, or nothing proves that it is a latency log. */
  mayBeTrace: boolean;
  rows: number;
  max: number;
  /** The time that it covers. */
  fromMs: number;
  toMs: number;
  intervals: Intervals;
  tally: Tally;
  /** What the user should know about it, in sentences. */
  notes: string[];
}

const KIND_NOTES: Partial<Record<LogKind, string>> = {
  clat: 'A clat log leaves out the time that it took to submit each request.',
  slat: 'A slat log holds only the time that it took to submit each request. The drive’s time is in the lat log.',
};

class Totals {
  readonly intervals = new IntervalCounter();
  readonly tallier = new Tallier();
  first: LogRow | null = null;
  originMs = 0;
  earliestMs = Infinity;
  latestMs = -Infinity;
  rows = 0;
  windows = 0;
  trims = 0;
  sum = 0;
  max = 0;
  transferMs = 0;
  isAligned = true;
  hasOffsets = false;

  add(row: LogRow): void {
    const { value, bytes } = row;
    if (row.isTrim) return void this.trims++;
    if (!this.first) [this.first, this.originMs] = [row, row.timeMs > DATE_MS ? row.timeMs : 0];
    const timeMs = row.timeMs - this.originMs;
    this.earliestMs = Math.min(this.earliestMs, timeMs);
    this.latestMs = Math.max(this.latestMs, timeMs);
    this.intervals.fit(this.latestMs - this.earliestMs);
    this.intervals.add(timeMs, value, bytes);
    this.tallier.add(value);
    if (this.rows++ < 100) this.hasOffsets ||= hasOffset(row);
    if (bytes === 0) this.windows++;
    this.sum += value;
    this.max = Math.max(this.max, value);
    this.transferMs += bytes / Math.max(1, value);
    this.isAligned &&= value % SECTOR_BYTES === 0;
  }
}

function summarise(totals: Totals, names: string[], kind: LogKind | null): LatencyLog {
  const { first, rows, max, trims, earliestMs, latestMs: toMs } = totals;
  if (!first)
    throw new InputError(
      trims > 0
        ? 'it holds only trims, and the charts show reads and writes'
        : `it is empty${kind === 'slat' ? ', as a slat log is unless the job’s engine is asynchronous; take the lat log' : ''}`,
    );
  const isAveraged = totals.windows > rows / 2;
  if (!isAveraged && totals.windows > 0 && totals.windows < rows)
    throw new InputError('it mixes rows of single requests with averages, whose size is 0');
  if (toMs - earliestMs > DATE_MS)
    throw new InputError('its times are over 30 days apart, so they are not of one run of fio');
  // A log covers its job from the start, unless it is an excerpt.
  const fromMs = earliestMs > 0 && earliestMs < toMs / 10 ? 0 : earliestMs;
  const tally = totals.tallier.finish();
  const evidence = {
    ...totals,
    kind,
    isAveraged,
    spanMs: toMs - fromMs,
    median: percentileOf(tally, 50),
    hasPriorities: hasPriority(first) && !(totals.hasOffsets && first.rest === ', 0'),
    startsTooEarly: first.value > (first.timeMs + 2) * MS,
  };
  refuseOtherValues(evidence);
  const guess = guessUnit(evidence);
  const isSure = isSurelyLatency(evidence, guess.unit);
  const notes = [
    kind && KIND_NOTES[kind],
    !isSure &&
      'Its name does not say that it holds latencies, and fio’s logs of bandwidth and IOPS look alike.',
    isAveraged &&
      'It has one value for each window of time (log_avg_msec), so throughput, IOPS and single latencies are unknown.',
    totals.originMs > 0 && 'Its times are dates, so they are counted from its first row.',
    trims > 0 && `The charts leave out its ${plural(trims, 'row')} of trims.`,
  ].filter((note) => typeof note === 'string');
  const [intervals, mayBeTrace] = [totals.intervals.finish(), totals.hasOffsets || !isSure];
  return { names, guess, isAveraged, mayBeTrace, rows, max, fromMs, toMs, intervals, tally, notes };
}

/** The logs of several jobs are merged. Yields after each chunk. An InputError names the file and the cause. */
export function* readLatencyLog(files: TraceFile[]): Generator<void, LatencyLog> {
  const { chosen, kind } = chooseLogs(files);
  const [totals, notes] = [new Totals(), [] as string[]];
  const names = chosen.map(({ name }) => name);
  let blamed = '';
  try {
    for (const file of chosen) {
      blamed = file.name;
      const isCutShort = yield* readRows(file.chunks(), (row) => totals.add(row));
      if (isCutShort) notes.push(`The last line of ${file.name} is cut short, and is left out.`);
    }
    if (chosen.length < files.length)
      notes.push(`Left out: ${plural(files.length - chosen.length, 'file')} of another kind.`);
    blamed = names.join(', ');
    const log = summarise(totals, names, kind);
    return { ...log, notes: [...log.notes, ...notes] };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${blamed}: ${error.message}`) : error;
  }
}
