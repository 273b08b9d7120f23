// Repeats the measurements of real drives, prints ours beside them, and draws the pictures of docs/validation.md.
// These are simulated times, so they are the same on any machine.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXPERIMENTS, isMiss, loggedLatencies } from './measurements.ts';
import { latencyPlot, ratioPlot, roundFigure } from './plots.ts';

const SPANS = { '8G': 'Over 8 GiB', '128G': 'Over 128 GiB', '4T': 'Over 4 TiB' };

/** The second column is the latency in microseconds. */
function measuredLatencies(path: string): number[] {
  return readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((row) => Number(row.split(',')[1]) / 1000);
}

export function benchDrives(): void {
  const results = EXPERIMENTS.map((experiment) => ({ name: experiment.name, figures: experiment.run() }));
  for (const { name, figures } of results) {
    console.log(name);
    for (const figure of figures)
      console.log(
        `  ${figure.name}: ${roundFigure(figure.ours)}, measured ${roundFigure(figure.measured)}${isMiss(figure) ? ' (a miss)' : ''}`,
      );
  }
  writeFileSync('docs/drives-figures.svg', ratioPlot(results));

  const logs = join(process.env.SMRLAB_DATA ?? '../shared/data', 'drives');
  if (!existsSync(logs))
    return console.log(`The latency logs are not in ${logs}, so their picture stays as it is.`);
  const spans = Object.entries(SPANS).map(([span, title]) => ({
    title,
    measured: measuredLatencies(join(logs, `iolog_${span}.log_lat.log`)),
    ours: loggedLatencies(span),
  }));
  writeFileSync('docs/drives-latency.svg', latencyPlot(spans));
}
