// A backing device: its superblock, and where its sectors lie in the index.

import type { BlockDevice } from '../../media/block-device.ts';
import { byteRun } from '../../media/payload.ts';
import { positionOf } from '../format/bkey.ts';
import { DATA_OFFSET_SECTORS } from '../format/layout.ts';
import {
  encodeBackingSuperblock,
  SUPERBLOCK_SECTOR,
  SUPERBLOCK_SECTORS,
  type BackingState,
  type BackingSuperblock,
} from '../format/superblock.ts';

export function writeBackingSuperblock(
  device: BlockDevice,
  superblock: BackingSuperblock,
  atUs: number,
): number {
  return device.write(atUs, SUPERBLOCK_SECTOR, [
    byteRun(encodeBackingSuperblock(superblock), SUPERBLOCK_SECTORS),
  ]);
}

export class Backing {
  /** The range of positions that the device's keys lie in. */
  readonly start: number;
  readonly end: number;

  constructor(
    readonly device: BlockDevice,
    readonly superblock: BackingSuperblock,
    readonly inode: number,
  ) {
    this.start = positionOf(inode, 0);
    this.end = this.start + device.sizeSectors;
  }

  positionOf(volumeSector: number): number {
    return this.start + DATA_OFFSET_SECTORS + volumeSector;
  }

  /** The sector of the device, header included. */
  sectorOf(position: number): number {
    return position - this.start;
  }

  /** Records on the device whether it is whole without its cache. Nothing waits for the write. */
  setState(state: BackingState, atUs: number): void {
    if (this.superblock.state === state) return;
    this.superblock.state = state;
    writeBackingSuperblock(this.device, this.superblock, atUs);
  }
}
