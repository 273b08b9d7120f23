import { InputError } from '../../base/errors.ts';
import { checkFileSystem } from '../../shingledfs/image/scan.ts';
import { fsckPool } from './pool-commands.ts';
import type { ConsoleCommand } from './words.ts';

export const FSCK_COMMAND: ConsoleCommand = {
  usage: 'fsck',
  help: 'check ShingledFS, or rebuild a pool’s allocation information from its extents',
  parse:
    (_words, { simulation }) =>
    () => {
      const { files, pool, disks } = simulation.stack;
      if (pool) return fsckPool(simulation);
      if (!files)
        throw new InputError('it is for ShingledFS and pools; smrlab fsck checks exported bcache images too');
      const { faults } = checkFileSystem(disks[0]);
      return faults.length > 0 ? faults.map((fault) => `fault: ${fault}`) : ['clean'];
    },
};
