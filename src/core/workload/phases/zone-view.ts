// A volume's zones, as a stream in fio's zoned mode sees them. A zoned disk is asked, so the stream stays right after a
// power cut. On any other volume the streams keep write pointers of their own, as fio does. Sizes are in bytes.

import { SECTOR_BYTES } from '../../base/units.ts';
import type { PretendedZones } from '../cursor.ts';
import type { Zones } from '../random-zones.ts';

export interface DiskZones extends Zones {
  readonly plan: Zones['plan'] & {
    capacitySectors: number;
    maxOpen: number;
    maxActive: number;
    isHostManaged: boolean;
  };
}

/** Null for a volume that shows no zones. */
export type DiskZonesAt = (volume: number) => DiskZones | null;

export interface ZoneView {
  capacity: number;
  conventionalZones: number;
  /** How many zones may be partly written at once. It is given the stream's own limit, or 0. */
  mostOpen(wanted: number): number;
  filled(zone: number): number;
  openZones(): number[];
  /** Only where the zones are pretended. */
  setFilled?(zone: number, bytes: number): void;
}

export function viewOfDisk({ plan, state, limits }: DiskZones): ZoneView {
  return {
    capacity: plan.capacitySectors * SECTOR_BYTES,
    conventionalZones: plan.conventionalZones,
    mostOpen: (wanted) =>
      Math.min(wanted || (plan.isHostManaged && plan.maxOpen) || Infinity, plan.maxActive || Infinity),
    filled: (zone) => Math.min(plan.capacitySectors, state.writePointer[zone]) * SECTOR_BYTES,
    openZones: () => limits.activeZones,
  };
}

export function pretendedView({ pointers, open }: PretendedZones, capacity: number): ZoneView {
  return {
    capacity,
    conventionalZones: 0,
    mostOpen: (wanted) => wanted || Infinity,
    filled: (zone) => pointers.get(zone) ?? 0,
    openZones: () => [...open],
    setFilled(zone, bytes) {
      pointers.set(zone, bytes);
      if (bytes > 0 && bytes < capacity) open.add(zone);
      else open.delete(zone);
    },
  };
}
