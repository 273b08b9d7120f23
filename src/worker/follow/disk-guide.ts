// The trip of a request to a disk with nothing in front of it.

import type { Stack } from '../../core/system/stack.ts';
import type { SimEvent } from '../../core/systems.ts';
import { DISK_LOCATOR, placeOnDisk } from '../questions/disk-locator.ts';
import { DriveLeg } from './drive-leg.ts';
import type { Guide } from './guide.ts';
import { driveMap, joined, lineOf } from './maps.ts';

export const diskGuide: Guide<Stack> = {
  begin(stack, tale) {
    const { volume: disk, sector, operation } = tale.request;
    const drive = driveMap(tale, 1, 0);
    const leg = new DriveLeg(tale, drive, stack.disks);
    const first = placeOnDisk(stack.disks[disk], sector);
    const goOn = (events: SimEvent[]): boolean => {
      leg.hear(events);
      if (operation === 'read') leg.read(['host'], { disk, sector }, first);
      else leg.write(['host'], { disk, sector }, DISK_LOCATOR.find(stack, disk, sector, tale.write));
      return !leg.isHome;
    };
    return {
      map: joined([lineOf([['host', 'Host']], 0, 0), drive], [['host', 'queue']]),
      otherWait: 'Disk: other work',
      tell: (events) => (goOn(events), ['host', ...leg.way]),
      goOn: operation === 'write' ? goOn : undefined,
    };
  },
};
