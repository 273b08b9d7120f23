// The choice of a zone for the pattern `zone-append`. Like a real host, it goes by what the drive reports of its
// zones, so it stays right after a power cut or a command from the console.

import { randomBelow, type Random } from '../base/random.ts';

/** What the workload needs to know of a disk's zones. */
export interface Zones {
  readonly plan: { zones: number; conventionalZones: number };
  readonly state: { writePointer: Int32Array };
  readonly limits: { admits(zone: number): boolean; readonly activeZones: number[] };
  roomIn(zone: number): number;
}

/** Any sequential zone, but at the active limit one of those that are active already. */
export function randomZone(random: Random, { plan, limits }: Zones): number {
  const zone = plan.conventionalZones + randomBelow(random, plan.zones - plan.conventionalZones);
  if (limits.admits(zone)) return zone;
  const { activeZones } = limits;
  return activeZones[randomBelow(random, activeZones.length)];
}
