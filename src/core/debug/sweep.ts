// A sweep: a grid of settings, times some seeds. Each job stands alone, so they can run anywhere and in any
// order, and their results are merged afterwards.

import { flatten, type Cell } from '../base/csv.ts';
import { InputError, quote } from '../base/errors.ts';
import { Hasher } from '../base/hasher.ts';
import { formatCount } from '../base/units.ts';
import { reportOf, type Report } from '../report/report.ts';
import { Simulation } from '../run/simulation.ts';
import { policyOf, sourceFactsOf, type Sources } from '../run/sources.ts';
import { findConflicts } from '../scenario/conflicts.ts';
import { checkParameterPaths, isParameterPath } from '../scenario/policy-parameters.ts';
import { applyChanges, parseAssignment, rejectProblems } from '../scenario/settings.ts';
import type { Changes } from '../system/scenario.ts';
import type { Scenario } from '../systems.ts';
import { withLaterColumnsLast } from './csv-columns.ts';
import { scoresOf } from './metrics.ts';

export const SWEEP_VERSION = 1;
export const MOST_JOBS = 10_000;

export interface Axis {
  name: string;
  values: { label: string; changes: Changes }[];
}

export interface Sweep {
  scenario: Scenario;
  axes: Axis[];
  seeds: number[];
}

/** What a job prints. Programs read these names. */
export interface JobResult {
  version: number;
  /** The same for all the jobs of one sweep, and for no other's. */
  sweep: string;
  /** From 1. */
  job: number;
  jobs: number;
  settings: Record<string, string>;
  seed: number;
  report: Report;
}

/** Reads `PATH=A,B,C`. `sourceOf` gives the source for a value of the axis `policy`. */
export function parseAxis(text: string, sourceOf: (label: string) => string): Axis {
  const [name, list] = parseAssignment(text);
  const labels = list.split(',').map((label) => label.trim());
  if (name === 'run.seed') throw new InputError('seeds are given apart from the settings');
  if (labels.includes('') || new Set(labels).size < labels.length)
    throw new InputError(`${name}: its values must be different, with commas between them`);
  const changesOf = (label: string): Changes =>
    name !== 'policy' ? { [name]: label } : { 'policy.source': label === 'none' ? '' : sourceOf(label) };
  return { name, values: labels.map((label) => ({ label, changes: changesOf(label) })) };
}

/** Reads `5` as the seeds 1 to 5, and also `3-7` and `1,4,9`. */
export function parseSeeds(text: string): number[] {
  const parts = /^\s*\d+\s*$/.test(text) ? [`1-${text.trim()}`] : text.split(',');
  const seeds = parts.flatMap((part) => {
    const [, first, last = first] = /^\s*(\d{1,15})(?:-(\d{1,15}))?\s*$/.exec(part) ?? [];
    const count = Number(last) - Number(first) + 1;
    if (count >= 1 && count <= MOST_JOBS) return Array.from({ length: count }, (_, i) => Number(first) + i);
    throw new InputError(
      `${quote(text)} is not a number of seeds up to ${formatCount(MOST_JOBS)}, a range like 3-7, or a list like 1,4,9`,
    );
  });
  return [...new Set(seeds)];
}

export function jobCount({ axes, seeds }: Sweep): number {
  return axes.reduce((count, { values }) => count * values.length, seeds.length);
}

/** The seed changes fastest, and the first axis slowest. */
function jobOf(
  { scenario, axes, seeds }: Sweep,
  job: number,
): { scenario: Scenario; settings: JobResult['settings']; seed: number } {
  const seed = seeds[(job - 1) % seeds.length];
  let rest = Math.floor((job - 1) / seeds.length);
  const chosen = axes
    .toReversed()
    .map(({ name, values }) => {
      const value = values[rest % values.length];
      rest = Math.floor(rest / values.length);
      return { name, ...value };
    })
    .reverse();
  const changes = Object.assign({}, ...chosen.map((each) => each.changes), {
    'run.seed': String(seed),
  }) as Changes;
  return {
    scenario: applyChanges(scenario, changes),
    settings: Object.fromEntries(chosen.map(({ name, label }) => [name, label])),
    seed,
  };
}

function underJob<T>(settings: JobResult['settings'], work: () => T): T {
  try {
    return work();
  } catch (error) {
    const where = Object.entries(settings)
      .map(([name, label]) => `${name}=${label}`)
      .join(' ');
    throw error instanceof InputError && where ? new InputError(`with ${where}: ${error.message}`) : error;
  }
}

/** So that a bad corner of the grid is found before any job has run. */
export function checkSweep(sweep: Sweep, sourceFacts: Parameters<typeof findConflicts>[1]): void {
  const jobs = jobCount(sweep);
  if (jobs > MOST_JOBS)
    throw new InputError(`that is ${formatCount(jobs)} runs, and the limit is ${formatCount(MOST_JOBS)}`);
  const twice = sweep.axes.find(({ name }, i) => sweep.axes.findIndex((other) => other.name === name) < i);
  if (twice) throw new InputError(`${twice.name} is varied twice`);
  for (let job = 1; job <= jobs; job += sweep.seeds.length) {
    const { scenario, settings } = jobOf(sweep, job);
    underJob(settings, () => rejectProblems(findConflicts(scenario, sourceFacts)));
  }
}

/** A policy ignores a parameter that it does not declare, so a misspelt one would be varied to no effect. `others` are checked with the axes. */
export function checkSweptParameters(
  { scenario, axes }: Sweep,
  sources: Sources,
  others: string[] = [],
): void {
  const paths = [...axes.map(({ name }) => name), ...others].filter(isParameterPath);
  if (paths.length === 0) return;
  const varied = axes.flatMap(({ values }) =>
    values.flatMap(({ changes }) => changes['policy.source'] ?? []),
  );
  const all = varied.length > 0 ? varied : [scenario.policy.source];
  checkParameterPaths(
    paths,
    all.map((source) => policyOf({ source }, sources)),
  );
}

export function runJob(sweep: Sweep, job: number, sources: Sources): JobResult {
  const jobs = jobCount(sweep);
  if (job < 1 || job > jobs) throw new InputError(`there is no job ${job}; they go from 1 to ${jobs}`);
  checkSweptParameters(sweep, sources);
  const { scenario, settings, seed } = jobOf(sweep, job);
  const report = underJob(settings, () => {
    const simulation = Simulation.create(scenario, sources);
    simulation.run();
    return reportOf(simulation);
  });
  const hasher = new Hasher();
  for (const char of JSON.stringify([sweep, sourceFactsOf(sources)])) hasher.number(char.codePointAt(0) ?? 0);
  return { version: SWEEP_VERSION, sweep: hasher.hex(), job, jobs, settings, seed, report };
}

/** In the order of their jobs. They must be all those of one sweep; one that was run twice must agree with itself. */
export function mergeResults(results: JobResult[]): JobResult[] {
  const byJob = new Map<number, JobResult>();
  for (const result of results) {
    if (result.sweep !== results[0].sweep) throw new InputError('the results are of different sweeps');
    if ((byJob.get(result.job) ?? result).report.stateHash !== result.report.stateHash)
      throw new InputError(`job ${result.job} has two different results`);
    byJob.set(result.job, result);
  }
  if (results.length === 0) throw new InputError('there are no results');
  const missing = Array.from({ length: results[0].jobs }, (_, i) => i + 1).filter((job) => !byJob.has(job));
  if (missing.length > 0)
    throw new InputError(
      `${missing.length} of ${results[0].jobs} jobs are missing: ${missing.slice(0, 30).join(', ')}${missing.length > 30 ? ', …' : ''}`,
    );
  return [...byJob.values()].sort((a, b) => a.job - b.job);
}

/** One row for each run. */
export function rowsOfResults(results: JobResult[]): Record<string, Cell>[] {
  return withLaterColumnsLast(
    results.map(({ settings, seed, report }) => ({
      ...settings,
      seed,
      ...scoresOf(report),
      ...flatten(report),
    })),
  );
}
