// Looking at bcache images without a kernel: `cat`, `inspect` and `fsck`.

import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Command } from 'commander';
import { SECTOR_BYTES } from '../core/base/units.ts';
import {
  backingLines,
  describeBacking,
  describeSet,
  descriptionLines,
} from '../core/bcache/image/describe.ts';
import {
  backingFaults,
  cachesAmong,
  findSet,
  underName,
  usableBackings,
  type FoundSet,
} from '../core/bcache/image/import.ts';
import { denseParts, imagePieces, zeroBytes } from '../core/media/image-pieces.ts';
import { checkImages, importerOf } from '../core/run/import-images.ts';
import type { NamedImage } from '../core/system/images.ts';
import { openImages } from './image-files.ts';
import { Exit, print, warn } from './program.ts';

interface Options {
  force?: boolean;
  json?: boolean;
}

function imageCommand(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .argument(
      '<images...>',
      'a cache image and its backing images, as files, as block devices or in a tar archive',
    )
    .option('--force', 'do without a damaged entry at an end of the journal, where Linux would');
}

/** The image of another system is refused by name. */
function openBcacheImages(paths: string[]): NamedImage[] {
  const images = openImages(paths);
  importerOf(images);
  return images;
}

function load(images: NamedImage[], { force }: Options): FoundSet {
  return findSet(images, { dropDamagedEntry: force });
}

/** Each makes one volume unusable, and leaves the others as they are. */
function volumeFaults(found: FoundSet): string[] {
  return [...backingFaults(found), ...found.set.slotFaults().map((fault) => `${found.cache.name}: ${fault}`)];
}

async function cat(paths: string[], options: Options & { volume: string }): Promise<void> {
  const found = load(openBcacheImages(paths), options);
  const fault = found.backings.find((_, i) => options.volume === `backing${i}`)?.fault;
  if (fault) throw fault;
  const backings = found.backings.map(({ image }) => image);
  const volume = underName(found.cache.name, () => found.set.volumeNamed(options.volume, backings));
  volumeFaults(found).forEach(warn);
  const file = { sizeBytes: volume.sizeSectors * SECTOR_BYTES, pieces: () => imagePieces(volume) };
  await pipeline(Readable.from(denseParts(file, zeroBytes)), process.stdout, { end: false });
}

function inspectBackings(images: NamedImage[], { json }: Options): void {
  const volumes = images.map(({ name, image }, i) => underName(name, () => describeBacking(image, i)));
  print(json ? [JSON.stringify({ volumes }, null, 2)] : volumes.flatMap(backingLines));
}

function inspect(paths: string[], options: Options & { keys?: boolean }): void {
  const images = openBcacheImages(paths);
  if (cachesAmong(images).length === 0) return inspectBackings(images, options);
  const found = load(images, options);
  const description = describeSet(found.set, usableBackings(found), { withKeys: options.keys });
  const faults = volumeFaults(found);
  faults.forEach(warn);
  print(options.json ? [JSON.stringify({ ...description, faults }, null, 2)] : descriptionLines(description));
}

function fsck(paths: string[], options: Options): void {
  const { faults, notes } = checkImages(openImages(paths), { dropDamagedEntry: options.force });
  const lines = [
    ...faults.map((text) => `fault: ${text}`),
    ...notes.map((text) => `note: ${text}`),
    ...(faults.length === 0 ? ['clean'] : []),
  ];
  print(options.json ? [JSON.stringify({ faults, notes }, null, 2)] : lines);
  if (faults.length > 0) process.exitCode = Exit.Fault;
}

export function imageCommands(): Command[] {
  return [
    imageCommand('cat', 'copy a volume, with its dirty data, to standard output')
      .requiredOption('--volume <name>', 'backing0, backing1, …, flash0, …')
      .action(cat),
    imageCommand(
      'inspect',
      'describe a cache set (volumes, buckets, journal and btree), or backing images alone',
    )
      .option('--keys', 'list the live keys too')
      .option('--json', 'print one JSON object')
      .action(inspect),
    imageCommand('fsck', 'check a cache set, a ShingledFS image or a pool’s members; nothing is changed')
      .option('--json', 'print one JSON object')
      .action(fsck),
  ];
}
