// `smrlab sweep`. Each job is this same command with --job, so a sweep gives the same results whether its
// jobs are started from here, by GNU parallel or by Slurm.

import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { statSync } from 'node:fs';
import { Command, Option } from 'commander';
import { preparePolicies } from '../adapters/policies.ts';
import { InputError } from '../core/base/errors.ts';
import { shellWord } from '../core/base/text.ts';
import { METRIC_NAMES } from '../core/debug/metrics.ts';
import {
  checkSweep,
  checkSweptParameters,
  jobCount,
  mergeResults,
  parseAxis,
  parseSeeds,
  runJob,
  type JobResult,
  type Sweep,
} from '../core/debug/sweep.ts';
import { sourceFactsOf } from '../core/run/sources.ts';
import { roundingNotes } from '../core/scenario/rounding-notes.ts';
import { warnOfActsLeftOut } from './load-run.ts';
import { collect, note, print, Progress, wholeNumber } from './program.ts';
import {
  loadStart,
  pathsSetIn,
  readPolicy,
  warnOfIdleSettings,
  warnOfPolicy,
  withScenario,
  withWorkload,
  type SourceOptions,
} from './scenario-option.ts';
import { checkOutputs, readResults, writeResults, type OutputOptions } from './sweep-results.ts';

interface SweepOptions extends SourceOptions, OutputOptions {
  vary?: string[];
  seeds?: string;
  parallel?: number;
  job?: number;
  printJobs?: boolean;
  command?: string;
  merge?: string[];
}

function runProcess(args: string[], signal: AbortSignal, input?: Uint8Array): Promise<JobResult> {
  return new Promise((resolve, reject) => {
    const { stdin } = execFile(
      process.execPath,
      [process.argv[1], ...args],
      { signal },
      (error, stdout, stderr) => {
        const message = /^error: (.*)/m.exec(stderr)?.[1];
        if (error) reject(message ? new InputError(message) : new Error(error.message));
        else resolve(JSON.parse(stdout) as JobResult);
      },
    );
    // A job that ends before it has read this says why itself.
    stdin?.on('error', () => undefined).end(input);
  });
}

async function runAll(jobs: string[][], parallel: number, input?: Uint8Array): Promise<JobResult[]> {
  const [waiting, results, progress, stop] = [
    jobs.toReversed(),
    [] as JobResult[],
    new Progress('Sweeping'),
    new AbortController(),
  ];
  async function work(): Promise<void> {
    for (let args; (args = waiting.pop()); progress.show(results.length / jobs.length))
      results.push(await runProcess(args, stop.signal, input));
  }
  await Promise.all(Array.from({ length: Math.min(jobs.length, Math.max(1, parallel)) }, work)).finally(
    () => (stop.abort(), progress.end()),
  );
  return results;
}

async function sweep(name: string | undefined, options: SweepOptions, flags: string[]): Promise<void> {
  if (options.merge) {
    const results = await readResults(options.merge);
    checkOutputs(options);
    return writeResults(mergeResults(results), options);
  }
  if (options.trace?.some((path) => path === '-' || statSync(path, { throwIfNoEntry: false })?.isFIFO()))
    throw new InputError('each job reads the trace itself, so it must be a file and not a pipe');
  const axes = (options.vary ?? []).map((text) => parseAxis(text, readPolicy));
  const { scenario, sources, edi, shared, piped } = await loadStart(name, options);
  if (piped && options.printJobs)
    throw new InputError('each printed job reads the scenario itself, so it must be a file and not a pipe');
  if (edi) throw new InputError('an EDI file has no workload to sweep');
  if (shared?.withoutStart)
    throw new InputError('this project began with files that it did not keep, so it cannot start again');
  const plan: Sweep = {
    scenario,
    axes,
    seeds: options.seeds === undefined ? [scenario.run.seed] : parseSeeds(options.seeds),
  };
  await preparePolicies(
    ...axes.flatMap(({ values }) => values.map(({ changes }) => changes['policy.source'])),
  );
  if (options.job !== undefined) return print([JSON.stringify(runJob(plan, options.job, sources))]);

  checkSweep(plan, sourceFactsOf(sources));
  checkSweptParameters(plan, sources, pathsSetIn(options));
  checkOutputs(options);
  warnOfActsLeftOut({ shared });
  for (const { label, changes } of axes.flatMap(({ values }) => values)) {
    warnOfPolicy(changes['policy.source'], label);
    roundingNotes(changes).forEach(note);
  }
  const varied = axes.flatMap(({ values }) => Object.keys(values[0].changes));
  if (!varied.includes('workload.trace_timing')) warnOfIdleSettings(scenario, sources, varied);
  const jobs = Array.from({ length: jobCount(plan) }, (_, i) => [
    'sweep',
    ...flags,
    `--job=${i + 1}`,
    ...(name === undefined ? [] : ['--', piped ? '-' : name]),
  ]);
  const program = options.command ?? [process.execPath, process.argv[1]].map(shellWord).join(' ');
  if (options.printJobs) return print(jobs.map((args) => [program, ...args.map(shellWord)].join(' ')));
  const results = await runAll(jobs, options.parallel ?? availableParallelism(), piped);
  return writeResults(mergeResults(results), options);
}

export function sweepCommand(): Command {
  const command = withWorkload(withScenario(new Command('sweep')))
    .description('run a grid of settings and seeds')
    .option('--warmup <n>', 'leave the first n requests out of each report')
    .option(
      '--vary <path=a,b,c>',
      'an axis of the grid; policy=A.js,gallery:NAME,none tries policies',
      collect,
    )
    .addOption(new Option('--seeds <seeds>', 'how many, or a range like 3-7, or a list').conflicts('seed'));
  // The options so far say what the sweep is, and are handed on to its jobs as they were given.
  const flags: string[] = [];
  for (const { long } of command.options)
    command.on(`option:${long?.slice(2)}`, (value?: string) =>
      flags.push(value === undefined ? `${long}` : `${long}=${value}`),
    );
  return command
    .option('--parallel <n>', 'how many jobs run at once (default: one for each core)', wholeNumber)
    .option('--print-jobs', 'print a command for each job, for GNU parallel or a Slurm array, and run none')
    .option('--command <text>', 'how those commands start smrlab (default: as it was started)')
    .option('--job <n>', 'run only that job, from 1, and print its result as a line of JSON', wholeNumber)
    .addOption(
      new Option(
        '--merge <files...>',
        'take the results from files of such lines; - is standard input',
      ).conflicts(['job', 'printJobs', 'vary']),
    )
    .option('--csv <file>', 'write a row for each run')
    .option('--plot <file>', 'write an SVG plot')
    .addOption(new Option('--metric <name>', 'the figure to plot').choices(METRIC_NAMES))
    .option('--json', 'print the table and the runs as one JSON object')
    .action((name: string | undefined, options: SweepOptions) => sweep(name, options, flags));
}
