// bcache knows a disk as a range of positions in its index. A policy knows it as 4 KiB blocks and as the drive's bands.
// This turns one into the other. With several disks, the blocks and bands of each follow those of the one before.

import { clamp } from '../../base/units.ts';
import type { Disk } from '../../disk/disk.ts';
import type { Backing } from '../device/backing.ts';

export const BLOCK_SECTORS = 8;

export interface Drive {
  disk: Disk;
  /** The platter sector of the disk's sector 0. A log gives data no fixed place, so its bands are counted by address, from 0. */
  homeSector: number;
}

export interface NumberedDrive extends Drive {
  volume: number;
  firstBlock: number;
  endBlock: number;
  firstBand: number;
  endBand: number;
}

export function numberDrives(drives: Drive[], headerSectorsOf: (volume: number) => number): NumberedDrive[] {
  let [endBlock, endBand] = [0, 0];
  return drives.map((drive, volume) => {
    const [firstBlock, firstBand] = [endBlock, endBand];
    endBlock += Math.ceil((drive.disk.sizeSectors - headerSectorsOf(volume)) / BLOCK_SECTORS);
    endBand += drive.disk.platter.geometry.bands;
    return { ...drive, volume, firstBlock, endBlock, firstBand, endBand };
  });
}

export class DiskMap {
  constructor(
    readonly drive: NumberedDrive,
    readonly backing: Backing,
  ) {}

  get blocksPerBand(): number {
    const { geometry } = this.drive.disk.platter;
    return geometry.bandSectors(geometry.bandOf(this.drive.homeSector)) / BLOCK_SECTORS;
  }

  volumeSectorOf(position: number): number {
    return position - this.backing.positionOf(0);
  }

  /** With a fraction, if the position is inside a block. */
  blockOf(position: number): number {
    return this.drive.firstBlock + this.volumeSectorOf(position) / BLOCK_SECTORS;
  }

  /** How many blocks a range of positions touches. */
  blocksIn(start: number, end: number): number {
    return Math.ceil(this.blockOf(end)) - Math.floor(this.blockOf(start));
  }

  /** The nearest position that is on the disk. */
  positionOf(block: number): number {
    const { backing } = this;
    const position = backing.positionOf((block - this.drive.firstBlock) * BLOCK_SECTORS);
    return clamp(position, backing.positionOf(0), backing.end);
  }

  bandOf(position: number): number {
    const { disk, homeSector, firstBand } = this.drive;
    return firstBand + disk.platter.geometry.bandOf(homeSector + this.backing.sectorOf(position));
  }

  /** A band that holds none of the host's data starts where it ends. */
  startOfBand(band: number): number {
    const { disk, homeSector, firstBand } = this.drive;
    const { start, end } = this.backing;
    return clamp(start + disk.platter.geometry.bandStart(band - firstBand) - homeSector, start, end);
  }

  /** Cuts a range of positions at the ends of bands. */
  forEachBand(start: number, end: number, visit: (band: number, start: number, end: number) => void): void {
    for (let band = this.bandOf(start), from = start; from < end; band++) {
      const to = Math.min(end, this.startOfBand(band + 1));
      visit(band, from, to);
      from = to;
    }
  }
}
