// The map on which bcache's requests travel.

import type { BcacheStack } from '../../core/bcache/stack.ts';
import { DriveLeg } from '../follow/drive-leg.ts';
import type { Guide } from '../follow/guide.ts';
import { driveMap, twoTiers } from '../follow/maps.ts';
import type { StationId } from '../follow/trip.ts';
import { BCACHE_LOCATOR } from './locator.ts';
import { tellRead } from './read-trip.ts';
import type { Parts } from './trip-parts.ts';
import { tellWrite } from './write-trip.ts';

export const bcacheGuide: Guide<BcacheStack> = {
  begin(stack, tale) {
    const { volume, sector, operation } = tale.request;
    const dataOffset = stack.bcache.devices.at(volume)?.state.superblock.dataOffset;
    const hasDisk = dataOffset !== undefined;
    const drive = driveMap(tale, 2, 2);
    const parts: Parts = {
      stack,
      tale,
      hasDisk,
      leg: new DriveLeg(tale, drive, stack.disks),
      address: { disk: volume, sector: (dataOffset ?? 0) + sector },
      find: () => BCACHE_LOCATOR.find(stack, volume, sector, tale.write),
    };
    const upper: [StationId, string][] = [
      ['bucket', 'Bucket'],
      ['journal', 'Journal'],
      ['btree', 'Btree'],
    ];
    const isRead = operation === 'read';
    const map = twoTiers({
      isRead,
      decision: 'Bypass?',
      upper: upper.filter(([id]) => id !== 'journal' || stack.bcache.set.context.settings.journal),
      upperDevice: 'SSD',
      mover: hasDisk ? 'Writeback' : null,
      drive: hasDisk ? drive : null,
    });
    return { map, ...(isRead ? tellRead(parts) : tellWrite(parts)) };
  },
};
