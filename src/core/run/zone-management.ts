// A workload's commands to reset, finish, open or close zones, on a disk that shows them, and the zones that a trace starts with.

import type { ZonedDisk } from '../disk/zones/zoned-disk.ts';
import { checkRange, Refusal, Sense } from '../media/refusal.ts';
import type { Request } from '../media/volume.ts';
import type { Stack } from '../system/stack.ts';
import type { TraceMapping } from '../workload/trace-mapping.ts';
import type { Io } from '../workload/workload.ts';
import type { Expected } from './expected.ts';
import { zonedDiskOf } from './zone-append.ts';

/** A trace may go on with a zone that was begun before it was recorded, or read one that it never writes. */
export function prepareZones(stack: Stack, { homes }: TraceMapping): void {
  for (const home of homes)
    for (const [zone, sectors, isFull] of home?.layout?.filledAtStart() ?? [])
      zonedDiskOf(stack, home?.volume ?? 0)?.prefill(zone, sectors, isFull);
}

/** A reset empties whole zones, whatever length it names. What a reset of all empties is known only once it is served. */
export function withRangeOnDisk(io: Io, { bandSectors }: ZonedDisk): Io {
  if (io.zoneCommand !== 'reset') return { ...io, sectors: 0 };
  return { ...io, sectors: Math.max(1, Math.ceil(io.sectors / bandSectors)) * bandSectors };
}

function zoneAt({ sizeSectors, bandSectors }: ZonedDisk, sector: number): number {
  checkRange(sizeSectors, sector, 1);
  if (sector % bandSectors === 0) return sector / bandSectors;
  throw new Refusal(
    Sense.InvalidField,
    `sector ${sector} is not the start of a zone, which has ${bandSectors} sectors on this disk`,
  );
}

/** Returns false for a reset, which is left to be served as the discard of whole zones that it is. */
export function manageZones(request: Request, disk: ZonedDisk, expected: Expected, nowUs: number): boolean {
  const { zoneCommand, sector } = request;
  if (!zoneCommand || zoneCommand === 'append') return false;
  if (zoneCommand === 'reset') return (disk.table.checkSequential(zoneAt(disk, sector)), false);
  request.endUs =
    zoneCommand === 'reset-all'
      ? disk.command(nowUs, 'reset', 'all', ([start, end]) => expected.discard(start, end - start))
      : disk.command(nowUs, zoneCommand, zoneAt(disk, sector));
  request.route = 'direct';
  return true;
}
