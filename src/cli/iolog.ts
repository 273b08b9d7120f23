import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Command, Option } from 'commander';
import { iologOfRun } from '../core/run/export-iolog.ts';
import { collect } from './program.ts';
import { loadSimulation } from './load-run.ts';
import { withScenario, withWorkload, type SourceOptions } from './scenario-option.ts';

async function iolog(
  name: string | undefined,
  options: SourceOptions & { target?: string[]; iologVersion: string },
): Promise<void> {
  const pieces = iologOfRun(await loadSimulation(name, options), {
    version: options.iologVersion === '3' ? 3 : 2,
    targets: options.target,
  });
  await pipeline(Readable.from(pieces), process.stdout, { end: false });
}

export function iologCommand(): Command {
  return withWorkload(withScenario(new Command('iolog')))
    .description('print the workload as a fio iolog, to replay on real hardware')
    .option(
      '--target <file>',
      'the file or device that fio will overwrite, once for each volume (default volume0.img, …)',
      collect,
    )
    .addOption(
      new Option('--iolog-version <n>', '3 needs fio 3.31 or later; 2 has no timing')
        .choices(['2', '3'])
        .default('3'),
    )
    .action(iolog);
}
