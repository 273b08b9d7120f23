// A zone append is a write that names a zone and no sector. The drive puts the data at the zone's write pointer and
// answers with the place, so many appends to one zone can be in flight at once. From there on it is like any write.

import { InputError } from '../base/errors.ts';
import type { World } from '../base/world.ts';
import type { ZoneTable } from '../disk/zones/zone-table.ts';
import { ZonedDisk } from '../disk/zones/zoned-disk.ts';
import { Refusal } from '../media/refusal.ts';
import type { Stack } from '../system/stack.ts';
import type { Io } from '../workload/workload.ts';

/** Null unless the volume is a zoned disk with nothing in front of it. */
export function zonedDiskOf({ disks, areVolumesDisks }: Stack, volume: number): ZonedDisk | null {
  const disk = disks.at(volume);
  return areVolumesDisks && disk instanceof ZonedDisk ? disk : null;
}

/** For what cannot do without zones. */
export function zonesOfVolume(stack: Stack, volume: number): ZoneTable {
  const zones = zonedDiskOf(stack, volume)?.table;
  if (zones) return zones;
  throw new InputError(
    'a zone append needs a host-managed or host-aware disk with nothing in front of it; try the scenario smr-host-managed',
  );
}

export function appendToZone<Sent extends { error: string | null }>(
  world: World,
  zones: ZoneTable,
  io: Io,
  zone: number,
  send: (write: Io, error: string | null) => Sent,
): Sent {
  const { volume, sectors } = io;
  let sector: number;
  try {
    sector = zones.placeAppend(zone, sectors);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return send(io, error.message);
  }
  const sent = send({ ...io, sector }, null);
  if (!sent.error)
    world.emit?.({
      type: 'zone-appended',
      disk: volume,
      zone,
      band: zones.firstBand + zone,
      sector,
      sectors,
    });
  return sent;
}
