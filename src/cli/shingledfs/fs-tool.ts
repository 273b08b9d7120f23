// ShingledFS in `smrlab fs`: the flags that give a new image its shape.

import { Option } from 'commander';
import { InputError } from '../../core/base/errors.ts';
import { GIB, parseSize } from '../../core/base/units.ts';
import { scenarioForFiles } from '../../core/run/fs-image.ts';
import { BLOCK_BYTES } from '../../core/shingledfs/format/layout.ts';
import { settingsOfShape } from '../../core/shingledfs/image/mount-plan.ts';
import { SHINGLEDFS } from '../../core/shingledfs/system.ts';
import type { FsTool } from '../fs-tool.ts';
import { wholeNumber } from '../program.ts';

/** A file goes through memory whole. */
const CACHE_BYTES = 2 * GIB;

export const SHINGLEDFS_TOOL: FsTool<{ bandSize: string; inodes: number }> = {
  title: SHINGLEDFS.title,
  shapeOptions: () => [
    new Option('--band-size <size>', 'a file may span 1,000 bands').default('1M'),
    new Option('--inodes <n>', 'the most files and folders').argParser(wholeNumber).default(4096),
  ],
  scenarioOf(roomBytes, { bandSize, inodes }) {
    const bandBytes = parseSize(bandSize);
    if (bandBytes === 0 || bandBytes % BLOCK_BYTES !== 0)
      throw new InputError('--band-size: it must be a multiple of 4k');
    const [dataBands, blocksPerBand] = [Math.ceil(roomBytes / bandBytes) + 2, bandBytes / BLOCK_BYTES];
    return scenarioForFiles(
      SHINGLEDFS,
      settingsOfShape({ inodes, dataBands, blocksPerBand, isInPlace: false }),
    );
  },
  settings: { 'fs.cache_size': String(CACHE_BYTES) },
};
