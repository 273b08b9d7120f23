import { createInterface } from 'node:readline';
import { Command } from 'commander';
import { InputError } from '../core/base/errors.ts';
import { LineSplitter } from '../core/base/text.ts';
import { Console } from '../core/console/console.ts';
import { exportImages, prepareFolder } from './export-images.ts';
import { Exit, print } from './program.ts';
import { loadSimulation } from './load-run.ts';
import { withScenario, withSources, type SourceOptions } from './scenario-option.ts';

async function readLines(onLine: (line: string) => void): Promise<void> {
  if (process.stdin.isTTY) {
    const terminal = createInterface({ input: process.stdin, output: process.stderr, prompt: 'smrlab> ' });
    terminal.prompt();
    for await (const line of terminal) {
      onLine(line);
      terminal.prompt();
    }
    return;
  }
  const lines = new LineSplitter(onLine);
  for await (const chunk of process.stdin) lines.push(chunk as Uint8Array);
  lines.finish();
}

async function shell(name: string | undefined, options: SourceOptions): Promise<void> {
  if (name === '-')
    throw new InputError(
      'the console reads its commands from standard input, so the scenario must be a file',
    );
  const simulation = await loadSimulation(name, options);
  if (options.export !== undefined) prepareFolder(simulation, options.export);
  const session = new Console(simulation);
  await readLines((line) => print(session.execute(line)));
  if (options.export !== undefined) exportImages(simulation, options.export);
  if (simulation.state.host.mismatches > 0) process.exitCode = Exit.Fault;
}

export function shellCommand(): Command {
  return withSources(withScenario(new Command('shell')))
    .description('the console, reading standard input; `help` lists its commands')
    .action(shell);
}
