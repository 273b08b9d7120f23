// Looking at bcache images without a kernel: `cat`, `inspect` and `fsck`.

import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Command } from 'commander';
import { SECTOR_BYTES } from '../core/base/units.ts';
import { describeSet, descriptionLines } from '../core/bcache/image/describe.ts';
import { checkSet } from '../core/bcache/image/fsck.ts';
import { denseParts, imagePieces, zeroBytes } from '../core/media/image-pieces.ts';
import { isPoolMember } from '../core/pool/format/superblock.ts';
import { checkPool } from '../core/pool/recovery/fsck.ts';
import { isShingledFs } from '../core/shingledfs/format/layout.ts';
import { checkFileSystem } from '../core/shingledfs/image/scan.ts';
import { ImageFault, type ImportedImages } from '../core/simulation/imported.ts';
import { loadImages, openImages } from './image-files.ts';
import { Exit, print, withFile } from './program.ts';

interface Options {
  force?: boolean;
  json?: boolean;
}

function imageCommand(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .argument('<images...>', 'a cache image and its backing images, raw or in a tar archive')
    .option('--force', 'do without a damaged newest journal entry, as Linux would after a torn write');
}

function load(paths: string[], { force }: Options): ImportedImages {
  return loadImages(paths, { dropDamagedEntry: force });
}

async function cat(paths: string[], options: Options & { volume: string }): Promise<void> {
  const { set, backings } = load(paths, options);
  const volume = set.volumeNamed(options.volume, backings);
  const file = { sizeBytes: volume.sizeSectors * SECTOR_BYTES, pieces: () => imagePieces(volume) };
  await pipeline(Readable.from(denseParts(file, zeroBytes)), process.stdout, { end: false });
}

function inspect(paths: string[], options: Options & { keys?: boolean }): void {
  const { set, backings } = load(paths, options);
  const description = describeSet(set, backings, { withKeys: options.keys });
  print(options.json ? [JSON.stringify(description, null, 2)] : descriptionLines(description));
}

function findingsOf(paths: string[], options: Options): { faults: string[]; notes: string[] } {
  const images = openImages(paths);
  if (images.length === 1 && isShingledFs(images[0].image))
    return withFile(images[0].name, () => checkFileSystem(images[0].image));
  if (images.some(({ image }) => isPoolMember(image))) return checkPool(images);
  try {
    const { set, backings } = load(paths, options);
    return checkSet(set, backings);
  } catch (error) {
    if (error instanceof ImageFault) return { faults: [error.message], notes: [] };
    throw error;
  }
}

function fsck(paths: string[], options: Options): void {
  const { faults, notes } = findingsOf(paths, options);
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
    imageCommand('inspect', 'describe a cache set: superblocks, volumes, buckets, journal and btree')
      .option('--keys', 'list the live keys too')
      .option('--json', 'print one JSON object')
      .action(inspect),
    imageCommand('fsck', 'check a cache set, a ShingledFS image or a pool’s members; nothing is changed')
      .option('--json', 'print one JSON object')
      .action(fsck),
  ];
}
