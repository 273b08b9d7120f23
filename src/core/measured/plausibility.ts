// A log of fio's says neither what its values are nor in which unit: fio 2 wrote latencies in microseconds,
// and fio 3 writes nanoseconds. The best witness is Little's law. The sum of all latencies, divided by the time
// that the log covers, is the mean number of requests in flight, and a wrong unit puts that out by 1,000.

import { InputError } from '../base/errors.ts';
import { MS, SECOND } from '../base/units.ts';
import type { LogKind } from '../workload/traces/fio-log-rows.ts';

export type LatencyUnit = 'ns' | 'us';

export const UNITS_IN_US: Record<LatencyUnit, number> = { ns: 1000, us: 1 };

export interface Evidence {
  kind: LogKind | null;
  rows: number;
  spanMs: number;
  sum: number;
  median: number;
  max: number;
  isAveraged: boolean;
  hasPriorities: boolean;
  /** The first request would have begun before the log did, if its value were microseconds. */
  startsTooEarly: boolean;
  /** How long the requests would have taken in all, if their values were bandwidths in kB/s. */
  transferMs: number;
  /** Every value is a whole number of sectors. */
  isAligned: boolean;
}

export interface UnitGuess {
  unit: LatencyUnit;
  /** It can follow "because". */
  reason: string;
}

/** Fewer rows can look like anything by chance. */
const ENOUGH_ROWS = 8;

/** NaN if the log does not count its requests. */
function inFlight({ sum, spanMs, isAveraged }: Evidence, unit: LatencyUnit): number {
  return isAveraged || spanMs === 0 ? NaN : sum / UNITS_IN_US[unit] / (spanMs * MS);
}

/** fio spends a little time between two requests, so its queue is never quite full. */
function fills(depth: number, meanInFlight: number): boolean {
  return meanInFlight > 0.7 * depth && meanInFlight < 1.05 * depth;
}

export function otherLogError(what: string, sign: string): InputError {
  return new InputError(
    `this is fio’s log of ${what}, since ${sign}. The charts take a log of latency, which fio writes with --write_lat_log and names like job_lat.1.log`,
  );
}

/** For a log whose name does not give it away. */
export function refuseOtherValues(evidence: Evidence): void {
  const { kind, rows, isAveraged, hasPriorities, median } = evidence;
  if (evidence.max === 1 && !isAveraged) throw otherLogError('IOPS', 'every request has the value 1');
  if (kind) return;
  if (evidence.isAligned && rows >= ENOUGH_ROWS)
    throw new InputError('its second column holds multiples of 512, so these are offsets and not latencies');
  if (isAveraged && hasPriorities && median < 5000)
    throw otherLogError('bandwidth or IOPS', 'its averages are too small to be a drive’s nanoseconds');
  const fitsLatency = inFlight(evidence, 'ns') > 0.7 || fills(1, inFlight(evidence, 'us'));
  if (rows >= ENOUGH_ROWS && !fitsLatency && fills(1, evidence.transferMs / evidence.spanMs))
    throw otherLogError('bandwidth', 'its values fit its times as speeds and not as latencies');
}

/** Whether only a log of latency is likely to have these values. */
export function isSurelyLatency(evidence: Evidence, unit: LatencyUnit): boolean {
  return evidence.kind !== null || fills(1, inFlight(evidence, unit));
}

export function guessUnit(evidence: Evidence): UnitGuess {
  const { median, hasPriorities, kind } = evidence;
  const [asNs, asUs] = [inFlight(evidence, 'ns'), inFlight(evidence, 'us')];
  const tooFast: UnitGuess = { unit: 'us', reason: 'no drive answers in less than a microsecond' };
  if (hasPriorities) {
    if (median < 1000 && kind !== 'slat' && asUs > 0.7 && asUs < 33) return tooFast;
    return { unit: 'ns', reason: 'the log has a column of priorities, which came with fio 3' };
  }
  if (fills(1, asUs)) return { unit: 'us', reason: 'the requests then follow one another without a gap' };
  if (asNs > 0.3)
    return { unit: 'ns', reason: 'microseconds would put hundreds of requests in flight at once' };
  if (median < 1000) return tooFast;
  if (median > 2 * SECOND) return { unit: 'ns', reason: 'in microseconds most requests would take seconds' };
  // With ramp_time, the requests that fill a deep queue do begin before the log.
  const fillsQueue = [2, 4, 8, 16, 32, 64, 128, 256].some((depth) => Math.abs(asUs / depth - 1) < 0.01);
  if (evidence.startsTooEarly && !fillsQueue)
    return { unit: 'ns', reason: 'in microseconds the first request would begin before the job' };
  return { unit: 'us', reason: 'the log has no column of priorities, like those of fio 2' };
}
