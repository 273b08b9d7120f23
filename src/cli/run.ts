import { Command, Option } from 'commander';
import { csvOf } from '../core/base/csv.ts';
import { SECTOR_BYTES } from '../core/base/units.ts';
import { Belady } from '../core/debug/belady.ts';
import { feedOptimum } from '../core/debug/comparison.ts';
import { csvOfReport } from '../core/debug/csv-columns.ts';
import { needsLayer } from '../core/report/advice.ts';
import { reportOf } from '../core/report/report.ts';
import { reportLines } from '../core/report/report-text.ts';
import { seriesOf } from '../core/report/series.ts';
import { stateHash } from '../core/run/state-hash.ts';
import { exportImages, prepareFolder } from './export-images.ts';
import { loadPlayhead } from './load-run.ts';
import { checkOutput, writeText } from './outputs.ts';
import { Exit, print, warn, wholeNumber } from './program.ts';
import { withScenario, withSources, type SourceOptions } from './scenario-option.ts';

interface RunOptions extends SourceOptions {
  powercut?: number;
  json?: boolean;
  csv?: boolean;
  series?: string;
  optimum?: boolean;
}

async function run(name: string | undefined, options: RunOptions): Promise<void> {
  const cutsPower = options.powercut !== undefined;
  const { head, expected } = await loadPlayhead(name, options, cutsPower);
  const { simulation } = head;
  const { warmup } = simulation.state.scenario.run;
  if (options.export !== undefined) prepareFolder(simulation, options.export);
  if (options.series !== undefined) checkOutput(options.series);
  if (warmup > 0 && warmup >= (simulation.workload.requests ?? Infinity))
    warn(`the warm-up takes all ${simulation.workload.requests} requests, so the report is empty`);

  const { cache } = simulation.state.scenario;
  const optimum = options.optimum ? new Belady(cache.size / SECTOR_BYTES, Boolean(options.import)) : null;
  if (optimum) simulation.listen(({ event }) => feedOptimum(optimum, event, simulation));
  const { power } = simulation.world;
  power.cutAfterWrites = options.powercut ?? power.cutAfterWrites;
  if (expected) {
    while (!head.isAtEnd && head.moment < expected.moment) head.move();
    if (stateHash(simulation) !== expected.hash)
      warn(
        'at the moment that was shared, the state hash differs; it may come from another release of SMR Lab',
      );
  }
  while (!head.isAtEnd && !(cutsPower && simulation.state.outage)) head.move();
  if (cutsPower && !simulation.state.outage) {
    warn(`the run made only ${power.deviceWrites} device writes, so the power was cut at its end`);
    simulation.cutPower();
  }

  const report = { ...reportOf(simulation), ...(optimum && { optimalReadHits: optimum.hits }) };
  if (options.csv) process.stdout.write(csvOfReport(report));
  else print(options.json ? [JSON.stringify(report, null, 2)] : reportLines(report));
  if (options.series !== undefined) writeText(options.series, csvOf(seriesOf(simulation)));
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
    .option('--warmup <n>', 'leave the first n requests out of the report')
    .option(
      '--powercut <n>',
      'stop with a power cut after n device writes; --export then does not flush',
      wholeNumber,
    )
    .option('--optimum', 'add Belady’s optimum: the most read hits that a cache of this size could have')
    .option('--json', 'print the report as one JSON object')
    .addOption(new Option('--csv', 'print the report as CSV').conflicts('json'))
    .option('--series <file>', 'write the charts’ figures over time there, as CSV')
    .action(run);
}
