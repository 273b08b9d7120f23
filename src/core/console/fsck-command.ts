import { InputError } from '../base/errors.ts';
import { checkSet } from '../bcache/image/fsck.ts';
import { importImages } from '../bcache/image/import.ts';
import { fsckPool } from '../pool/commands.ts';
import type { Stack } from '../run/stack.ts';
import { checkFileSystem } from '../shingledfs/image/scan.ts';
import type { ConsoleCommand } from '../system/words.ts';

function faultsOf({ files, bcache, disks, images }: Stack): string[] {
  if (files) return checkFileSystem(disks[0]).faults;
  if (!bcache) throw new InputError('a bare disk has nothing to check');
  const { set, backings } = importImages([...images].map(([name, image]) => ({ name, image })));
  return checkSet(set, backings).faults;
}

export const FSCK_COMMAND: ConsoleCommand = {
  usage: 'fsck',
  help: 'check bcache or ShingledFS as it is on the devices, or rebuild a pool’s allocation information from its extents',
  parse:
    (_words, { simulation }) =>
    () => {
      if (simulation.stack.pool) return fsckPool(simulation);
      const faults = faultsOf(simulation.stack);
      return faults.length > 0 ? faults.map((fault) => `fault: ${fault}`) : ['clean'];
    },
};
