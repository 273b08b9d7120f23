// The trip of a request through ShingledFS, which loads a whole file into memory, changes it there, and stores it whole.

import { formatBytes } from '../../core/base/units.ts';
import type { FileStack } from '../../core/shingledfs/stack.ts';
import type { SimEvent } from '../../core/systems.ts';
import { DriveLeg } from '../follow/drive-leg.ts';
import type { Guide } from '../follow/guide.ts';
import { driveMap, joined, lineOf } from '../follow/maps.ts';
import { isInDrive } from '../questions/disk-locator.ts';
import { storedPlaceOf, storedSectorOf } from './stored-place.ts';

export const fileGuide: Guide<FileStack> = {
  begin(stack, tale) {
    const { sector, operation } = tale.request;
    const path = stack.volume.pathAt(sector);
    const about = { kind: 'file', path } as const;
    const note = `file ${path.slice(path.lastIndexOf('/') + 1)}`;
    const drive = driveMap(tale, 2, 0);
    const leg = new DriveLeg(tale, drive, stack.disks);
    const address = (): { disk: number; sector: number } => ({
      disk: 0,
      sector: storedSectorOf(stack, sector),
    });
    const goOn = (events: SimEvent[]): boolean => {
      leg.hear(events);
      const place = storedPlaceOf(stack, sector);
      if (leg.way.length === 0 && isInDrive(place)) {
        const size = formatBytes(stack.volume.inodeAt(sector)?.size ?? 0);
        const text = `The file is closed, so ShingledFS sends it to the disk, where it now takes ${size}.`;
        tale.add({
          way: ['buffer'],
          cargo: 'dirty',
          cause: 'file closed',
          text,
          about,
          marks: { buffer: { copy: 'clean' } },
        });
      }
      leg.write(['buffer'], address(), place);
      return !leg.isHome;
    };
    return {
      map: joined(
        [
          lineOf(
            [
              ['host', 'Host'],
              ['buffer', 'Buffer cache'],
            ],
            0,
            0,
          ),
          drive,
        ],
        [['buffer', 'queue']],
      ),
      otherWait: 'Waiting for a file’s transfer',
      waitsForBackground: true,
      tell(events, details) {
        const isLoaded = events.some((event) => event.type === 'file-loaded' && event.path === path);
        const way = ['host', 'buffer'] as const;
        if (operation === 'write') {
          const text = `ShingledFS ${isLoaded ? `first loads ${path} from the disk, and then changes it` : `writes to ${path}`} in its buffer cache, which is memory.`;
          tale.add({
            way: [...way],
            cargo: 'dirty',
            text,
            about,
            marks: { buffer: { note, copy: 'dirty' } },
          });
          goOn(events);
          return [...way, ...leg.way];
        }
        const isStored = isInDrive(storedPlaceOf(stack, sector));
        const usesDisk = isStored && (isLoaded || details.some(({ type }) => type === 'access'));
        const isHole = !stack.volume.inodeAt(sector);
        tale.add({
          way: [...way],
          cargo: 'question',
          about,
          cause: isHole ? 'no such file' : usesDisk ? 'miss' : 'hit',
          shuns: usesDisk ? undefined : ['buffer', 'queue'],
          text: isHole
            ? `These sectors belong to ${path}, which does not exist, so they read as zeros.`
            : `These sectors are a part of ${path}, which ${usesDisk ? 'has to be fetched from the disk' : 'ShingledFS can answer for from memory'}.`,
          marks: { buffer: { note, copy: usesDisk || isHole ? null : 'clean' } },
        });
        leg.hear(events);
        if (usesDisk) leg.read(['buffer'], address(), storedPlaceOf(stack, sector));
        return [...way, ...leg.way];
      },
      goOn: operation === 'write' ? goOn : undefined,
    };
  },
};
