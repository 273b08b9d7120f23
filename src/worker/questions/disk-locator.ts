// Where a sector's data is on a disk: waiting in the persistent cache, or at home in its band.

import type { Payload } from '../../core/media/payload.ts';
import type { Stack } from '../../core/system/stack.ts';
import { homeBandOf } from '../inspect/inspect-band.ts';
import type { SectorLocator } from '../system/questions.ts';

/** Each is a band, or −1 if the latest data is not there. */
export interface DiskPlace {
  stagedIn: number;
  band: number;
}

/** Whichever band holds it, or −1. */
export function bandOfPlace({ stagedIn, band }: DiskPlace): number {
  return Math.max(stagedIn, band);
}

/** For a volume that is the disk of the same number. */
export const DISK_LOCATOR: SectorLocator<Stack, DiskPlace> = {
  nowhere: { stagedIn: -1, band: -1 },
  find({ disks }, volume, sector, write) {
    const disk = disks.at(volume);
    const held: Payload = [];
    disk?.peek(sector, 1, held);
    if (!disk || held[0].content !== write) return DISK_LOCATOR.nowhere;
    const stagedIn = disk.stagedIn(sector);
    return { stagedIn, band: stagedIn < 0 ? homeBandOf(disk, sector) : -1 };
  },
  describe: ({ stagedIn, band }) => [
    ...(stagedIn >= 0 ? [`waiting in band ${stagedIn}, the disk’s persistent cache`] : []),
    ...(band >= 0 ? [`at home in band ${band}`] : []),
  ],
  causeOf(before, now) {
    if (now.stagedIn === before.stagedIn && now.band === before.band) return null;
    if (bandOfPlace(before) < 0) return 'It reached the disk';
    if (before.stagedIn >= 0) return 'The disk merged it into its band';
    return now.band >= 0 ? 'The cleaner moved it' : 'The disk’s copy changed';
  },
  linkOf: (_before, now, disk) =>
    bandOfPlace(now) >= 0 ? { kind: 'band', disk, band: bandOfPlace(now) } : null,
};
