// The file commands that know of bands.

import { InputError } from '../base/errors.ts';
import { plural } from '../base/units.ts';
import { FILE_COMMANDS, fileCommand } from '../files/commands.ts';
import { statLines } from '../files/listing.ts';
import type { Program } from '../files/program.ts';
import type { Commands } from '../system/command.ts';
import type { ShingledFs } from './shingledfs.ts';
import type { FileStack } from './stack.ts';
import { BandStore } from './store/band-store.ts';

function describe(program: Program<ShingledFs>, path: string): string[] {
  const stat = program.call((fs) => fs.getattr(path));
  const { tables, layout } = program.wait(({ parts }) => parts);
  const { blocksPerBand } = layout;
  const [ownership, size] = statLines(stat);
  return [
    ownership,
    `${size}, moved ${plural(stat.moves, 'time')}`,
    ...tables
      .inode(stat.ino)
      .extents.map(
        ({ block, blocks }) =>
          `band ${Math.floor(block / blocksPerBand)}: ${plural(blocks, 'block')} from block ${block % blocksPerBand}`,
      ),
  ];
}

export const BAND_COMMANDS: Commands<FileStack> = {
  stat: fileCommand(
    FILE_COMMANDS.stat.usage,
    'print a file’s size, owner and times, and where its blocks are',
    (words) => {
      const path = words.take('PATH');
      return (program) => describe(program, path);
    },
    { isPassive: true },
  ),
  clean: fileCommand(
    'clean',
    'make the cleaner empty one band now',
    () => (program) =>
      program.wait((fs) => {
        const { store } = fs.parts;
        if (!(store instanceof BandStore && store.canClean)) throw new InputError('no band is full');
        fs.sync();
        store.clean();
      }),
  ),
};
