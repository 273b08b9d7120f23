// Where on the disk a sector of the workload's volume is. It is a part of a file, so the file's extents say.

import { BLOCK_SECTORS } from '../../core/shingledfs/format/layout.ts';
import type { FileStack } from '../../core/shingledfs/stack.ts';
import { DISK_LOCATOR, placeOnDisk, type DiskPlace } from '../questions/disk-locator.ts';

/** The disk's sector, or −1 if the file has no stored version or the buffer cache has a newer one. */
export function storedSectorOf({ volume }: FileStack, sector: number): number {
  if (volume.bandAt(sector) < 0) return -1;
  let rest = sector % volume.slotSectors;
  for (const { block, blocks } of volume.inodeAt(sector)?.extents ?? []) {
    if (rest < blocks * BLOCK_SECTORS) return block * BLOCK_SECTORS + rest;
    rest -= blocks * BLOCK_SECTORS;
  }
  return -1;
}

export function storedPlaceOf(stack: FileStack, sector: number): DiskPlace {
  const stored = storedSectorOf(stack, sector);
  return stored < 0 ? DISK_LOCATOR.nowhere : placeOnDisk(stack.disks[0], stored);
}
