// From the settings to the size of a file system, and what can be wrong with that.

import type { Placement } from '../base/policy-interface.ts';
import { formatCount } from '../base/units.ts';
import { bandsFor, frontOf } from '../disk/settings.ts';
import { placements } from '../policy/placement.ts';
import { diskRules } from '../system/disk-rules.ts';
import type { Rule } from '../system/scenario.ts';
import type { RuleContext } from '../system/system.ts';
import type { FsScenario } from './fields.ts';
import { FILES_IN_A_FOLDER } from './file-volume.ts';
import { BLOCK_BYTES, LIMITS, MAX_BLOCKS, type Shape } from './format/layout.ts';

/** Unless they are set, there are bands for the whole volume and one more file, with the spare share on top. */
export function fsShapeOf(
  { fs, disk }: FsScenario,
  volumeBytes: number,
  { streams, cleanerStreams }: Placement,
): Shape {
  const files = Math.ceil(volumeBytes / fs.file_size);
  // A number of bands that the user gives is that for one stream, so that every placement has the same room.
  const isEqual = disk.room === 'equal' && disk.kind !== 'conventional';
  const moreBands = isEqual ? streams.length + cleanerStreams - 2 : 0;
  return {
    inodes: fs.inodes || 4096 + files + Math.ceil(files / FILES_IN_A_FOLDER),
    dataBands:
      disk.bands > 0
        ? disk.bands + moreBands
        : bandsFor(disk, (volumeBytes + fs.file_size) / (1 - disk.spare)) +
          streams.length +
          cleanerStreams +
          1,
    blocksPerBand: disk.band_size / BLOCK_BYTES,
    isInPlace: disk.kind === 'conventional',
  };
}

export function fsRules(scenario: FsScenario, { volumes }: RuleContext): Rule[] {
  const [{ fs, disk }, volumeBytes] = [scenario, volumes.bytes];
  const shape = fsShapeOf(scenario, volumeBytes, placements[disk.placement]);
  const isOutside = (name: keyof typeof LIMITS): boolean =>
    shape[name] < LIMITS[name][0] || shape[name] > LIMITS[name][1];
  return [
    [
      frontOf(disk) !== 'strict-append' && disk.kind !== 'conventional',
      'disk.kind',
      'ShingledFS needs strict-append with no layer, or conventional for comparison',
    ],
    [disk.band_size % BLOCK_BYTES !== 0, 'disk.band_size', 'it must be a whole number of blocks of 4k'],
    [
      isOutside('dataBands') || shape.dataBands * shape.blocksPerBand > MAX_BLOCKS / 2,
      'disk.bands',
      `ShingledFS takes ${LIMITS.dataBands.map(formatCount).join(' to ')} bands, and at most 4 TiB`,
    ],
    [
      isOutside('inodes'),
      fs.inodes ? 'fs.inodes' : 'fs.file_size',
      `that makes ${formatCount(shape.inodes)} inodes, and there can be ${LIMITS.inodes.map(formatCount).join(' to ')}`,
    ],
    [
      fs.file_size > Math.min(fs.cache_size, volumeBytes, 1000 * disk.band_size),
      'fs.file_size',
      'a file must fit the buffer cache, the volume and 1,000 bands',
    ],
    ...diskRules(disk, volumeBytes, volumes.count),
  ];
}
