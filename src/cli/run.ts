import { Command } from 'commander';
import { needsLayer } from '../core/simulation/advice.ts';
import { reportLines } from '../core/simulation/report-text.ts';
import { figuresOf, type Report } from '../core/simulation/report.ts';
import type { Changes } from '../core/simulation/scenario/settings.ts';
import { stateHash } from '../core/simulation/state-hash.ts';
import { exportImages, prepareFolder } from './export-images.ts';
import { Exit, print, warn, wholeNumber } from './program.ts';
import { loadSimulation, withScenario, withSources, type SourceOptions } from './scenario-option.ts';

interface RunOptions extends SourceOptions {
  thinkTime?: string;
  warmup?: string;
  powercut?: number;
  json?: boolean;
}

function changesOf({ thinkTime, warmup }: RunOptions): Changes {
  return {
    ...(warmup !== undefined && { 'run.warmup': warmup }),
    ...(thinkTime !== undefined && {
      'workload.think_time': thinkTime,
      'workload.trace_timing': 'think-time',
    }),
  };
}

function run(name: string | undefined, options: RunOptions): void {
  const simulation = loadSimulation(name, options, changesOf(options));
  const { warmup } = simulation.state.scenario.run;
  if (options.export !== undefined) prepareFolder(simulation, options.export);
  if (warmup > 0 && warmup >= simulation.workload.requests)
    warn(`the warm-up takes all ${simulation.workload.requests} requests, so the report is empty`);

  const { power } = simulation.world;
  power.cutAfterWrites = options.powercut ?? Infinity;
  while (!simulation.finished && !simulation.state.outage) simulation.step();
  if (options.powercut !== undefined && !simulation.state.outage) {
    warn(`the run made only ${power.deviceWrites} device writes, so the power was cut at its end`);
    simulation.cutPower();
  }

  const report: Report = { ...figuresOf(simulation), stateHash: stateHash(simulation) };
  print(options.json ? [JSON.stringify(report, null, 2)] : reportLines(report));
  if (options.export !== undefined) exportImages(simulation, options.export);
  const refusal = needsLayer(simulation);
  if (refusal)
    warn(
      `the disk refused a write (${refusal}). Put a layer on it, for example with --set disk.host_layer=log`,
    );
  if (report.mismatches > 0 || report.errors > 0) process.exitCode = Exit.Fault;
}

export function runCommand(): Command {
  return withSources(withScenario(new Command('run')))
    .description('play a workload to its end and report')
    .option('--think-time <time>', 'ignore timestamps: start each request this long after the last one ended')
    .option('--warmup <n>', 'leave the first n requests out of the report')
    .option(
      '--powercut <n>',
      'stop with a power cut after n device writes; --export then does not flush',
      wholeNumber,
    )
    .option('--json', 'print the report as one JSON object')
    .action(run);
}
