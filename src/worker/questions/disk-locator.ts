// Where a sector's data is on a disk: in the drive's memory, waiting in the persistent cache, or at home in its band.

import type { Disk } from '../../core/disk/disk.ts';
import type { Payload } from '../../core/media/payload.ts';
import type { Stack } from '../../core/system/stack.ts';
import { homeBandOf } from '../inspect/inspect-band.ts';
import type { SectorLocator } from '../system/questions.ts';

export interface DiskPlace {
  /** Where in the drive's memory it is, if it has not reached the platter. */
  waitsIn: 'queue' | 'write cache' | null;
  /** Each of these is a band, or −1 if the latest data is not there. */
  stagedIn: number;
  band: number;
}

/** Whichever band holds it, or −1. */
export function bandOfPlace({ stagedIn, band }: DiskPlace): number {
  return Math.max(stagedIn, band);
}

export function isInDrive(place: DiskPlace): boolean {
  return place.waitsIn !== null || bandOfPlace(place) >= 0;
}

/** Of the latest data that the disk has been given for one of its sectors. */
export function placeOnDisk(disk: Disk, sector: number): DiskPlace {
  const { controller } = disk;
  if (controller.unwrittenIn(sector, sector + 1).length > 0) {
    const isQueued = controller.state.queue.some(
      (command) => command.operation === 'write' && command.sector <= sector && sector < command.end,
    );
    return { waitsIn: isQueued ? 'queue' : 'write cache', stagedIn: -1, band: -1 };
  }
  const stagedIn = disk.stagedIn(sector);
  return { waitsIn: null, stagedIn, band: stagedIn < 0 ? homeBandOf(disk, sector) : -1 };
}

/** For a volume that is the disk of the same number. */
export const DISK_LOCATOR: SectorLocator<Stack, DiskPlace> = {
  nowhere: { waitsIn: null, stagedIn: -1, band: -1 },
  find({ disks }, volume, sector, write) {
    const disk = disks.at(volume);
    const held: Payload = [];
    disk?.peek(sector, 1, held);
    return disk && held[0].content === write ? placeOnDisk(disk, sector) : DISK_LOCATOR.nowhere;
  },
  describe: ({ waitsIn, stagedIn, band }) => [
    ...(waitsIn ? [`in the drive’s ${waitsIn}, not yet on the platter`] : []),
    ...(stagedIn >= 0 ? [`waiting in band ${stagedIn}, the disk’s persistent cache`] : []),
    ...(band >= 0 ? [`at home in band ${band}`] : []),
  ],
  causeOf(before, now) {
    if (now.stagedIn === before.stagedIn && now.band === before.band && now.waitsIn === before.waitsIn)
      return null;
    if (!isInDrive(before)) return 'It reached the disk';
    if (now.waitsIn) return 'The drive took it into its memory';
    if (before.waitsIn) return isInDrive(now) ? 'The drive wrote it to the platter' : 'The drive lost it';
    if (before.stagedIn >= 0) return 'The disk merged it into its band';
    return now.band >= 0 ? 'The cleaner moved it' : 'The disk’s copy changed';
  },
  linkOf: (_before, now, disk) =>
    bandOfPlace(now) >= 0 ? { kind: 'band', disk, band: bandOfPlace(now) } : null,
};
