// The figures that a goal can be about: results of a run under plain names, and any setting that is a number.

import { InputError, quote } from '../../core/base/errors.ts';
import {
  formatBytes,
  formatCount,
  formatDuration,
  MS,
  parseDecimal,
  parseDuration,
  parseSize,
  SECOND,
  spellDuration,
  spellSize,
} from '../../core/base/units.ts';
import { METRICS, type MetricName } from '../../core/debug/metrics.ts';
import { figuresOf, type Figures } from '../../core/report/report.ts';
import type { Simulation } from '../../core/run/simulation.ts';
import { allSettings, settingAt, valueOf } from '../../core/scenario/settings.ts';
import { isNumeric } from './rules.ts';

/** By the names of figures and the paths of settings. NaN where a run has no such figure. */
export type Values = Record<string, number>;

interface Unit {
  parse(text: string): number;
  /** For people. */
  format(value: number): string;
  /** A round value near this one, as `parse` reads it. */
  suggest(value: number): string;
}

const round = (value: number, digits: number): number => Number(value.toPrecision(digits));
const PLAIN: Unit = {
  parse: parseDecimal,
  format: (value) => (value >= 1000 ? formatCount(Math.round(value)) : String(round(value, 4))),
  suggest: (value) => String(round(value, 2)),
};
const PERCENT: Unit = {
  ...PLAIN,
  parse: (text) => parseDecimal(text.replace(/%\s*$/, '')),
  format: (value) => `${round(value, 4)}%`,
};
const BYTES: Unit = {
  parse: parseSize,
  format: formatBytes,
  suggest: (bytes) => spellSize(parseSize(formatBytes(bytes).replace(/\.\d+/, ''))),
};
const timeIn = (unitUs: number): Unit => ({
  parse: (text) => parseDuration(text) / unitUs,
  format: (value) => formatDuration(value * unitUs),
  suggest: (value) => spellDuration(Math.round(round(value * unitUs, 2))),
});

export interface GoalFigure extends Unit {
  title: string;
  help: string;
  better: 'lower' | 'higher';
}

type Result = GoalFigure & { of(figures: Figures, simulation: Simulation): number };

function result(
  title: string,
  help: string,
  unit: Unit,
  of: MetricName | Result['of'],
  better: GoalFigure['better'] = 'lower',
): Result {
  return {
    ...unit,
    title,
    help,
    better,
    of: typeof of === 'string' ? (figures) => METRICS[of].of(figures) : of,
  };
}

/** A run that served no request has no latency, and not a very good one. */
const latency =
  (name: keyof Figures['latencyMs']): Result['of'] =>
  ({ requests, latencyMs }) =>
    requests > 0 ? latencyMs[name] : NaN;

/** Files hold these names. */
export const RESULTS: Record<string, Result> = {
  writeAmplification: result(
    'Write amplification',
    'The bytes that the disk wrote to its platter, for each byte that it was sent.',
    PLAIN,
    // A disk that was sent nothing has not earned the report's 1.
    ({ disk }) => (disk.hostBytesWritten > 0 ? disk.writeAmplification : NaN),
  ),
  platterBytesPerByteWritten: result(
    'Platter bytes per byte written',
    'All that reached the platter, for each byte that the workload wrote.',
    PLAIN,
    'platterBytesPerByteWritten',
  ),
  cleanings: result('Bands cleaned', 'How often the disk cleaned a band.', PLAIN, 'cleanings'),
  forcedCleanings: result(
    'Forced cleanings',
    'How often the disk ran out of room, and had to clean while requests waited.',
    PLAIN,
    ({ disk }) => disk.forcedCleanings,
  ),
  meanLatencyMs: result('Mean latency', 'How long a request took, on average.', timeIn(MS), latency('mean')),
  p99LatencyMs: result(
    'p99 latency',
    '99 requests in 100 took no longer than this.',
    timeIn(MS),
    latency('p99'),
  ),
  maxLatencyMs: result('Longest latency', 'How long the slowest request took.', timeIn(MS), latency('max')),
  meanFlushMs: result('Mean flush', 'How long a flush took, on average.', timeIn(MS), 'meanFlushMs'),
  simulatedSeconds: result(
    'Time taken',
    'The simulated time that the workload needed.',
    timeIn(SECOND),
    'simulatedSeconds',
  ),
  readHitPercent: result(
    'Read hits',
    'The share of all reads that the SSD served.',
    PERCENT,
    'readHitPercent',
    'higher',
  ),
  ssdBytesWritten: result(
    'Written to the SSD',
    'All that was written to the SSD, which wears it out.',
    BYTES,
    'ssdBytesWritten',
  ),
  dirtyBytes: result(
    'Dirty data at the end',
    'Data that is still only on the SSD when the workload ends.',
    BYTES,
    (figures, { stack }) =>
      Number.isNaN(METRICS.ssdBytesWritten.of(figures)) ? NaN : stack.levels().dirtyBytes,
  ),
  roomBytes: result(
    'Room for live and dead data',
    'How much a log’s bands may hold before they must be cleaned.',
    BYTES,
    'roomBytes',
  ),
  requests: result(
    'Requests served',
    'The reads and writes of the run.',
    PLAIN,
    ({ requests }) => requests,
    'higher',
  ),
  mismatches: result(
    'Mismatches',
    'Reads that did not return the latest write.',
    PLAIN,
    ({ mismatches }) => mismatches,
  ),
  errors: result(
    'Failed requests',
    'Requests that a device refused or failed.',
    PLAIN,
    ({ errors }) => errors,
  ),
};

export function figureNamed(name: string): GoalFigure {
  if (Object.hasOwn(RESULTS, name)) return RESULTS[name];
  const setting = settingAt(name);
  if (!setting || !isNumeric(setting))
    throw new InputError(
      `${quote(name)} is neither a setting that is a number, nor one of the figures ${Object.keys(RESULTS).join(', ')}`,
    );
  const unit = setting.unit === 'time' ? timeIn(1) : setting.unit.startsWith('bytes') ? BYTES : PLAIN;
  return { ...unit, title: name, help: setting.help, better: 'lower' };
}

/** Of a run that has ended. The seed is left out, since it may be a secret. */
export function valuesOf(simulation: Simulation): Values {
  const [figures, values] = [figuresOf(simulation), {} as Values];
  for (const [name, each] of Object.entries(RESULTS)) values[name] = each.of(figures, simulation);
  for (const setting of allSettings().filter((each) => isNumeric(each) && each.section !== 'run'))
    values[setting.path] = Number(valueOf(simulation.state.scenario, setting));
  return values;
}

/** A value that is the same in all runs stays exact, so that it meets a goal of "at most" that value. */
export function meanOf(runs: Values[]): Values {
  return Object.fromEntries(
    Object.entries(runs[0]).map(([name, first]) => [
      name,
      first + runs.reduce((sum, run) => sum + (run[name] - first), 0) / runs.length,
    ]),
  );
}

export function formatFigure(name: string, value: number | null | undefined): string {
  return typeof value === 'number' && Number.isFinite(value) ? figureNamed(name).format(value) : 'none';
}
