import { Command } from 'commander';
import { figuresOf, type Report } from '../core/simulation/report.ts';
import { reportLines } from '../core/simulation/report-text.ts';
import type { Changes } from '../core/simulation/scenario/settings.ts';
import { Simulation } from '../core/simulation/simulation.ts';
import { stateHash } from '../core/simulation/state-hash.ts';
import { exportImages, prepareFolder } from './export-images.ts';
import { Exit, warn } from './program.ts';
import { loadScenario, withScenario } from './scenario-option.ts';
import { loadTrace } from './trace-file.ts';

interface RunOptions {
  trace?: string;
  set?: string[];
  seed?: string;
  thinkTime?: string;
  warmup?: string;
  export?: string;
  json?: boolean;
}

function changesOf({ seed, thinkTime, warmup }: RunOptions): Changes {
  return {
    ...(seed !== undefined && { 'run.seed': seed }),
    ...(warmup !== undefined && { 'run.warmup': warmup }),
    ...(thinkTime !== undefined && {
      'workload.think_time': thinkTime,
      'workload.trace_timing': 'think-time',
    }),
  };
}

function run(name: string, options: RunOptions): void {
  const scenario = loadScenario(name, options.set, changesOf(options));
  const trace = options.trace === undefined ? null : loadTrace(options.trace);
  for (const note of trace?.summary.notes ?? []) process.stderr.write(`note: ${note}\n`);
  const simulation = Simulation.create(scenario, trace);
  if (options.export !== undefined) prepareFolder(options.export);
  if (scenario.run.warmup > 0 && scenario.run.warmup >= simulation.workload.requests) {
    warn(`the warm-up takes all ${simulation.workload.requests} requests, so the report is empty`);
  }

  simulation.run();
  const report: Report = { ...figuresOf(simulation), stateHash: stateHash(simulation) };
  const lines = options.json
    ? [JSON.stringify(report, null, 2)]
    : reportLines(report).map(([label, text]) => label.padEnd(16) + text);
  process.stdout.write(`${lines.join('\n')}\n`);
  if (options.export !== undefined) exportImages(simulation, options.export);
  if (report.mismatches > 0) process.exitCode = Exit.Fault;
}

export function runCommand(): Command {
  return withScenario(new Command('run'))
    .description('play a workload to its end and report')
    .option('--trace <file>', 'replay this trace in place of the scenario’s generator')
    .option('--seed <n>', 'the seed of all random numbers')
    .option('--think-time <time>', 'ignore timestamps: start each request this long after the last one ended')
    .option('--warmup <n>', 'leave the first n requests out of the report')
    .option('--export <dir>', 'flush, then write each device there as a sparse file')
    .option('--json', 'print the report as one JSON object')
    .action(run);
}
