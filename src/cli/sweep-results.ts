// The results of a sweep: read from its jobs' lines, and written as a table, a CSV file and a plot.

import { createReadStream } from 'node:fs';
import { csvOf } from '../core/base/csv.ts';
import { InputError, quote } from '../core/base/errors.ts';
import { isObject } from '../core/base/json.ts';
import { LineSplitter } from '../core/base/text.ts';
import { METRICS, type MetricName } from '../core/debug/metrics.ts';
import { MOST_JOBS, rowsOfResults, SWEEP_VERSION, type JobResult } from '../core/debug/sweep.ts';
import {
  leadingMetric,
  metricsOf,
  pointsOf,
  roomWarningOf,
  spreadText,
} from '../core/debug/sweep-summary.ts';
import { checkOutput, noteInput, writeText } from './outputs.ts';
import { blameFile, Exit, print, warn } from './program.ts';

export interface OutputOptions {
  csv?: string;
  plot?: string;
  metric?: MetricName;
  json?: boolean;
}

function isReport(report: unknown): boolean {
  if (!isObject(report) || !isObject(report.disk)) return false;
  const { errors, mismatches, simulatedSeconds, latencyMs, cache, flushLatencyMs, responseMs, lagSeconds } =
    report;
  // These may not apply to a run, and an earlier release's results lack most of them.
  const roomBytes = report.roomBytes ?? 0;
  const disk = { ...report.disk, platterBytesPerByteWritten: report.disk.platterBytesPerByteWritten ?? 0 };
  const optional = [cache, flushLatencyMs, responseMs, lagSeconds].map((figures) => figures ?? {});
  return [{ errors, mismatches, simulatedSeconds, roomBytes }, latencyMs, disk, ...optional].every(
    (figures) => isObject(figures) && Object.values(figures).every(Number.isFinite),
  );
}

function resultOf(line: string, number: number): JobResult {
  let json: unknown = null;
  try {
    json = JSON.parse(line);
  } catch {
    // It is refused below.
  }
  if (isObject(json) && typeof json.version === 'number' && json.version !== SWEEP_VERSION)
    throw new InputError(
      `line ${number}: its version is ${json.version}, and this release of SMR Lab reads version ${SWEEP_VERSION}`,
    );
  const { job, jobs, settings, report } = isObject(json) ? json : ({} as Record<string, unknown>);
  const isJob =
    Number.isInteger(job) && Number(job) >= 1 && Number(job) <= Number(jobs) && Number(jobs) <= MOST_JOBS;
  if (
    isJob &&
    isReport(report) &&
    isObject(settings) &&
    Object.values(settings).every((label) => typeof label === 'string')
  )
    return json as JobResult;
  throw new InputError(`line ${number}: ${quote(line)} is not the result of a job`);
}

/** A job's notes and warnings may be among its lines, since Slurm puts both streams in one file. */
export async function readResults(paths: string[]): Promise<JobResult[]> {
  const results: JobResult[] = [];
  for (const path of paths) {
    const lines = new LineSplitter(
      (line, number) => /^\s*$|^(note|warning): /.test(line) || results.push(resultOf(line, number)),
    );
    try {
      for await (const chunk of path === '-' ? process.stdin : createReadStream(path))
        lines.push(chunk as Uint8Array);
      lines.finish();
      noteInput(path);
    } catch (error) {
      throw blameFile(path, error);
    }
  }
  return results;
}

export function checkOutputs({ csv, plot }: OutputOptions): void {
  for (const path of [csv, plot]) if (path !== undefined) checkOutput(path);
}

export async function writeResults(results: JobResult[], options: OutputOptions): Promise<void> {
  const points = pointsOf(results);
  const metrics = metricsOf(points);
  const rows = [
    [...Object.keys(points[0].settings), 'Seeds', ...metrics.map((name) => METRICS[name].title)],
    ...points.map(({ settings, seeds, scores }) => [
      ...Object.values(settings),
      String(seeds),
      ...metrics.map((name) => spreadText(name, scores[name])),
    ]),
  ];
  const widths = rows[0].map((_, i) => rows.reduce((most, row) => Math.max(most, row[i]?.length ?? 0), 0));
  print(
    options.json
      ? [JSON.stringify({ points, runs: results }, null, 2)]
      : rows.map((row) =>
          row
            .map((cell, i) => cell.padEnd(widths[i]))
            .join('  ')
            .trimEnd(),
        ),
  );
  const warning = roomWarningOf(points);
  if (warning) warn(warning);
  if (options.csv !== undefined) writeText(options.csv, csvOf(rowsOfResults(results)));
  if (options.plot !== undefined) {
    const [{ svgOf }, { sweepPlot }] = await Promise.all([
      import('../plot/print.tsx'),
      import('../plot/sweep-plot.ts'),
    ]);
    const metric = options.metric ?? leadingMetric(points);
    if (!points.some(({ scores }) => Number.isFinite(scores[metric].mean)))
      throw new InputError(
        `--metric: none of these runs has the figure ${metric}, so there is nothing to plot`,
      );
    writeText(options.plot, svgOf(sweepPlot(points, metric)));
  }
  if (metrics.includes('faults')) process.exitCode = Exit.Fault;
}
