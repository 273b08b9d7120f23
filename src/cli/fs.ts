// `smrlab fs`: ShingledFS images, worked on by the same code that runs in the page.

import { existsSync } from 'node:fs';
import { Command } from 'commander';
import { InputError } from '../core/base/errors.ts';
import { formatBytes, GIB, parseSize, plural, SECOND } from '../core/base/units.ts';
import { listingLine } from '../core/files/listing.ts';
import type { Program } from '../core/files/program.ts';
import { fileSystemOf, programOn } from '../core/files/run-program.ts';
import { ROOT } from '../core/files/users.ts';
import { runOnFsImage, scenarioOfShape } from '../core/run/fs-image.ts';
import { Simulation } from '../core/run/simulation.ts';
import { BLOCK_BYTES, isShingledFs } from '../core/shingledfs/format/layout.ts';
import { writeSparseFile } from './export-images.ts';
import { extractTree, fillFrom } from './fs-copy.ts';
import { openImages } from './image-files.ts';
import { print, wholeNumber, withFile } from './program.ts';

/** A file goes through memory whole. */
const CACHE_BYTES = 2 * GIB;

function mount(path: string): { simulation: Simulation; program: Program; isArchive: boolean } {
  const found = openImages([path]);
  return withFile(path, () => {
    const { image, name } = found.find((each) => isShingledFs(each.image)) ?? found[0];
    const simulation = runOnFsImage(image, {
      inPlace: true,
      changes: { 'fs.cache_size': String(CACHE_BYTES) },
    });
    fileSystemOf(simulation).user = ROOT;
    return { simulation, program: programOn(simulation), isArchive: name !== path };
  });
}

function save(simulation: Simulation, path: string): void {
  simulation.flush();
  writeSparseFile(path, simulation.stack.exports().files[0].open());
}

function make(
  path: string,
  { size, bandSize, inodes }: { size: string; bandSize: string; inodes: number },
): void {
  if (existsSync(path)) throw new InputError(`${path}: it exists`);
  const bandBytes = parseSize(bandSize);
  const shape = {
    inodes,
    dataBands: Math.ceil(parseSize(size) / bandBytes) + 2,
    blocksPerBand: bandBytes / BLOCK_BYTES,
    isInPlace: false,
  };
  if (bandBytes === 0 || bandBytes % BLOCK_BYTES !== 0)
    throw new InputError('--band-size: it must be a multiple of 4k');
  save(Simulation.create(scenarioOfShape(shape)), path);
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
    'make, list, fill and extract ShingledFS images; fsck checks them',
  );
  command
    .command('make <image>')
    .description('make an empty one')
    .option('--size <size>', 'the room for files', '256M')
    .option('--band-size <size>', 'a file may span 1,000 bands', '1M')
    .option('--inodes <n>', 'the most files and folders', wholeNumber, 4096)
    .action(make);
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
