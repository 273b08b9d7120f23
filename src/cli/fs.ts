// `smrlab fs`: images of file systems, worked on by the same code that runs in the page.

import { existsSync } from 'node:fs';
import { Command } from 'commander';
import { InputError } from '../core/base/errors.ts';
import { formatBytes, parseSize, plural, SECOND } from '../core/base/units.ts';
import { listingLine } from '../core/files/listing.ts';
import type { Program } from '../core/files/program.ts';
import { fileSystemOf, programOn } from '../core/files/run-program.ts';
import { ROOT } from '../core/files/users.ts';
import { holdsFileSystem, runOnFsImages } from '../core/run/fs-image.ts';
import { Simulation } from '../core/run/simulation.ts';
import { writeSparseFile } from './export-images.ts';
import { extractTree, fillFrom } from './fs-copy.ts';
import { openImages } from './image-files.ts';
import { print, withFile } from './program.ts';
import { FS_TOOLS } from './systems.ts';

function mount(path: string): { simulation: Simulation; program: Program; isArchive: boolean } {
  const found = openImages([path]);
  return withFile(path, () => {
    const { image, name } = found.find((each) => holdsFileSystem(each.image)) ?? found[0];
    const simulation = runOnFsImages([image], {
      inPlace: true,
      changes: Object.fromEntries(FS_TOOLS.flatMap(({ settings }) => Object.entries(settings))),
    });
    fileSystemOf(simulation).user = ROOT;
    return { simulation, program: programOn(simulation), isArchive: name !== path };
  });
}

function save(simulation: Simulation, path: string): void {
  simulation.flush();
  writeSparseFile(path, simulation.stack.exports().files[0].open());
}

function make(path: string, { size, ...shape }: { size: string }): void {
  if (existsSync(path)) throw new InputError(`${path}: it exists`);
  save(Simulation.create(FS_TOOLS[0].scenarioOf(parseSize(size), shape)), path);
}

function list(path: string, from: string, { json }: { json?: boolean }): void {
  const { program } = mount(path);
  const files = [...program.walk(from)].map(({ path: own, stat }) => ({
    path: own,
    ...stat,
    target: stat.kind === 'symlink' ? program.call((fs) => fs.readlink(own)) : null,
  }));
  print(
    json ? [JSON.stringify(files, null, 2)] : files.map((file) => listingLine(file.path, file, file.target)),
  );
}

function fill(path: string, sources: string[], { to }: { to: string }): void {
  const { simulation, program, isArchive } = mount(path);
  if (isArchive) throw new InputError(`${path}: it is an archive; unpack the image first`);
  simulation.idle(Math.floor(Date.now() / 1000) * SECOND);
  const { files, bytes } = fillFrom(program, sources, to);
  save(simulation, path);
  print([`${plural(files, 'file')}, ${formatBytes(bytes)}`]);
}

function extract(path: string, folder: string, from: string): void {
  const { files, bytes } = extractTree(mount(path).program, from, folder);
  print([`${plural(files, 'file')}, ${formatBytes(bytes)}`]);
}

export function fsCommand(): Command {
  const command = new Command('fs').description(
    `make, list, fill and extract ${FS_TOOLS.map(({ title }) => title).join(' and ')} images; fsck checks them`,
  );
  const maker = command
    .command('make <image>')
    .description('make an empty one')
    .option('--size <size>', 'the room for files', '256M')
    .action(make);
  for (const option of FS_TOOLS[0].shapeOptions()) maker.addOption(option);
  command
    .command('list <image>')
    .argument('[path]', 'where to start', '/')
    .description('list every file')
    .option('--json', 'print a JSON list')
    .action(list);
  command
    .command('fill <image> <sources...>')
    .description('copy files and folders in; if any fails, the image is left as it was')
    .option('--to <path>', 'the folder that they go into', '/')
    .action(fill);
  command
    .command('extract <image> <folder>')
    .argument('[path]', 'the file, or the folder whose contents are wanted', '/')
    .description('copy files out; none is overwritten')
    .action(extract);
  return command;
}
