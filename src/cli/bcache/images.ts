// Looking at bcache images without a kernel: `cat` and `inspect`.

import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Command } from 'commander';
import { SECTOR_BYTES } from '../../core/base/units.ts';
import {
  backingLines,
  describeBacking,
  describeSet,
  descriptionLines,
} from '../../core/bcache/image/describe.ts';
import {
  backingFaults,
  cachesAmong,
  findSet,
  underName,
  usableBackings,
  type FoundSet,
} from '../../core/bcache/image/import.ts';
import { denseParts, imagePieces, zeroBytes } from '../../core/media/image-pieces.ts';
import { importerOf } from '../../core/run/import-images.ts';
import type { NamedImage } from '../../core/system/images.ts';
import { imageCommand, type ImageCommandOptions } from '../image-command.ts';
import { openImages } from '../image-files.ts';
import { print, warn } from '../program.ts';

/** The image of another system is refused by name. */
function openBcacheImages(paths: string[]): NamedImage[] {
  const images = openImages(paths);
  importerOf(images);
  return images;
}

function load(images: NamedImage[], { force }: ImageCommandOptions): FoundSet {
  return findSet(images, { dropDamagedEntry: force });
}

/** Each makes one volume unusable, and leaves the others as they are. */
function volumeFaults(found: FoundSet): string[] {
  return [...backingFaults(found), ...found.set.slotFaults().map((fault) => `${found.cache.name}: ${fault}`)];
}

async function cat(paths: string[], options: ImageCommandOptions & { volume: string }): Promise<void> {
  const found = load(openBcacheImages(paths), options);
  const fault = found.backings.find((_, i) => options.volume === `backing${i}`)?.fault;
  if (fault) throw fault;
  const backings = found.backings.map(({ image }) => image);
  const volume = underName(found.cache.name, () => found.set.volumeNamed(options.volume, backings));
  volumeFaults(found).forEach(warn);
  const file = { sizeBytes: volume.sizeSectors * SECTOR_BYTES, pieces: () => imagePieces(volume) };
  await pipeline(Readable.from(denseParts(file, zeroBytes)), process.stdout, { end: false });
}

function inspectBackings(images: NamedImage[], { json }: ImageCommandOptions): void {
  const volumes = images.map(({ name, image }, i) => underName(name, () => describeBacking(image, i)));
  print(json ? [JSON.stringify({ volumes }, null, 2)] : volumes.flatMap(backingLines));
}

function inspect(paths: string[], options: ImageCommandOptions & { keys?: boolean }): void {
  const images = openBcacheImages(paths);
  if (cachesAmong(images).length === 0) return inspectBackings(images, options);
  const found = load(images, options);
  const description = describeSet(found.set, usableBackings(found), { withKeys: options.keys });
  const faults = volumeFaults(found);
  faults.forEach(warn);
  print(options.json ? [JSON.stringify({ ...description, faults }, null, 2)] : descriptionLines(description));
}

export function bcacheCommands(): Command[] {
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
  ];
}
