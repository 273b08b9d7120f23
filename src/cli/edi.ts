// The emulator's commands: `smrlab edi …`, and `edicreate` and `edidump` under their own names.

import { buffer } from 'node:stream/consumers';
import { Command, Option } from 'commander';
import { InputError, quote } from '../core/base/errors.ts';
import { formatBytes, parseSize } from '../core/base/units.ts';
import { dumpLines } from '../core/disk/emulator/emulated-disk.ts';
import { DISCIPLINES, type Discipline } from '../core/disk/settings.ts';
import { padToBlocks } from '../emulator/blocks.ts';
import { Emulator } from '../emulator/emulator.ts';
import { nodeEdiFiles } from './node-edi-files.ts';
import { blameFile, print, warn, wholeNumber } from './program.ts';

async function withDisk(
  path: string,
  action: (emulator: Emulator, descriptor: number) => Promise<void> | void,
): Promise<void> {
  const emulator = new Emulator(nodeEdiFiles);
  try {
    const descriptor = await emulator.open(path);
    await action(emulator, descriptor);
    await emulator.close(descriptor);
  } catch (error) {
    throw blameFile(path, error);
  }
}

interface CreateOptions {
  ediVersion: number;
  blockSize: number;
  bands: number;
  bandBlocks: number;
  file: string;
  discipline: Discipline;
  tracks: number;
  overlap: number;
}

export function createCommand(name: string): Command {
  return new Command(name)
    .description('create an empty emulated disk; an existing file is never overwritten')
    .requiredOption('-v, --edi-version <n>', 'the version of the file', wholeNumber)
    .requiredOption('-s, --block-size <bytes>', 'the size of a block', parseSize)
    .requiredOption('-c, --bands <n>', 'the number of bands', wholeNumber)
    .requiredOption('-b, --band-blocks <n>', 'the blocks in a band', wholeNumber)
    .requiredOption('-f, --file <path>', 'the file to create')
    .addOption(
      new Option('-d, --discipline <name>', 'what a write away from the pointer does')
        .choices(DISCIPLINES)
        .default(DISCIPLINES[0]),
    )
    .option('-t, --tracks <n>', 'the tracks in a band', wholeNumber, 8)
    .option('-o, --overlap <n>', 'the following tracks that a write destroys', wholeNumber, 2)
    .action(
      ({ file, ediVersion, blockSize, bands, bandBlocks, discipline, tracks, overlap }: CreateOptions) =>
        new Emulator(nodeEdiFiles)
          .create(file, ediVersion, {
            blockBytes: blockSize,
            bands,
            blocksPerBand: bandBlocks,
            discipline,
            tracksPerBand: tracks,
            overlapTracks: overlap,
          })
          .catch((error) => Promise.reject(blameFile(file, error))),
    );
}

export function dumpCommand(name: string): Command {
  return new Command(name)
    .description('print an emulated disk’s shape and the use of each band')
    .argument('<file>')
    .option('--json', 'print one JSON object')
    .action((path: string, { json }: { json?: boolean }) =>
      withDisk(path, (emulator, descriptor) => {
        const [mode, bands] = [emulator.modesense(descriptor), emulator.dump(descriptor)];
        const title = `EDI version ${mode.version}, ${mode.discipline}: ${mode.bands} bands of ${mode.blocksPerBand} blocks of ${mode.blockBytes} bytes, ${formatBytes(mode.capacityBytes)}`;
        print(json ? [JSON.stringify({ ...mode, use: bands }, null, 2)] : [title, ...dumpLines(mode, bands)]);
      }),
    );
}

/** `all`, or numbers and ranges such as `0,2,5-9`. */
function bandList(text: string, bands: number): number[] {
  return (text === 'all' ? `0-${bands - 1}` : text).split(',').flatMap((part) => {
    const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(part) ?? [];
    if (!(Number(first) <= Number(last)))
      throw new InputError(`${quote(text)} is not a list of bands, like 0,2,5-9 or all`);
    const end = Math.min(Number(last), Math.max(bands, Number(first))); // one band too many is enough to be refused
    return Array.from({ length: end - Number(first) + 1 }, (_, i) => Number(first) + i);
  });
}

function pointerCommand(action: 'get' | 'set' | 'reset', description: string): Command {
  const command = new Command(action)
    .description(description)
    .argument('<file>')
    .argument('<bands>', 'such as 3, 0,2,5-9 or all');
  if (action === 'set') command.argument('<blocks>', 'one block address, or one for each band');
  return command.action(() => {
    const [path, list, addresses] = command.args;
    return withDisk(path, (emulator, descriptor) => {
      const bands = bandList(list, emulator.modesense(descriptor).bands);
      const blocks = action === 'set' ? addresses.split(',').map(wholeNumber) : [];
      const pointers = emulator.managebands(
        descriptor,
        action,
        bands,
        blocks.length === 1 ? bands.map(() => blocks[0]) : blocks,
      );
      print(pointers.map((block, i) => `${bands[i]} ${block}`));
    });
  });
}

export function ediCommand(): Command {
  const addressed = (name: string): Command =>
    new Command(name).argument('<file>').argument('<band>', 'from 0', wholeNumber);
  return new Command('edi')
    .description('read, write and manage the bands of an EDI file')
    .addCommand(createCommand('create'))
    .addCommand(dumpCommand('dump'))
    .addCommand(
      addressed('read')
        .description('copy blocks to standard output')
        .argument('<block>', 'within the band', wholeNumber)
        .argument('[count]', 'blocks', wholeNumber, 1)
        .action((path: string, band: number, block: number, count: number) =>
          withDisk(
            path,
            (emulator, descriptor) =>
              void process.stdout.write(emulator.read(descriptor, band, block, count)),
          ),
        ),
    )
    .addCommand(
      addressed('write')
        .description('write standard input, padded with zeros to whole blocks')
        .argument('[block]', 'within the band; without it, at the write pointer', wholeNumber)
        .action((path: string, band: number, block: number | undefined) =>
          withDisk(path, async (emulator, descriptor) => {
            const data = padToBlocks(await buffer(process.stdin), emulator.modesense(descriptor).blockBytes);
            const destroyed = (): number => emulator.dump(descriptor).at(band)?.destroyedBlocks ?? 0;
            const before = destroyed();
            emulator.write(
              descriptor,
              band,
              block ?? emulator.managebands(descriptor, 'get', [band])[0],
              data,
            );
            if (destroyed() > before) warn(`band ${band} now has ${destroyed()} destroyed blocks`);
          }),
        ),
    )
    .addCommand(pointerCommand('get', 'print write pointers, a band and its block to a line'))
    .addCommand(pointerCommand('set', 'move write pointers; data past them is lost'))
    .addCommand(pointerCommand('reset', 'empty bands'));
}
