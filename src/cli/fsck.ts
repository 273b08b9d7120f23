// `smrlab fsck`: checks the images of any system that has some.

import { Command } from 'commander';
import { checkImages } from '../core/run/import-images.ts';
import { SYSTEMS } from '../core/systems.ts';
import { imageCommand, type ImageCommandOptions } from './image-command.ts';
import { openImages } from './image-files.ts';
import { Exit, print } from './program.ts';

function fsck(paths: string[], options: ImageCommandOptions): void {
  const { faults, notes } = checkImages(openImages(paths), { dropDamagedEntry: options.force });
  const lines = [
    ...faults.map((text) => `fault: ${text}`),
    ...notes.map((text) => `note: ${text}`),
    ...(faults.length === 0 ? ['clean'] : []),
  ];
  print(options.json ? [JSON.stringify({ faults, notes }, null, 2)] : lines);
  if (faults.length > 0) process.exitCode = Exit.Fault;
}

export function fsckCommand(): Command {
  const titles = SYSTEMS.filter(({ images }) => images).map(({ title }) => title);
  return imageCommand('fsck', `check a system’s images (${titles.join(', ')}); nothing is changed`)
    .option('--json', 'print one JSON object')
    .action(fsck);
}
