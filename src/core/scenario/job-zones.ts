// A fio job that gives its zone size and its own size describes a whole disk, and a zoned disk can take that shape.

import { spellSize } from '../base/units.ts';
import type { Changes } from '../system/scenario.ts';
import type { Scenario } from '../systems.ts';
import { checkChanges } from './settings.ts';
import { diskZonesOf } from './zoned-traces.ts';

/** Empty unless the streams agree on their zones, the disk has others, and the user has not `chosen` those. */
export function changesForJobZones(scenario: Scenario, chosen: Changes = {}): Changes {
  const disk = diskZonesOf(scenario);
  const zoned = scenario.phases
    .flatMap(({ streams }) => streams)
    .filter(({ zone_mode }) => zone_mode === 'zbd');
  const { zone_size, zone_capacity } = zoned.at(0) ?? {};
  const agree = zoned.every(
    (each) =>
      each.zone_size === zone_size && each.zone_capacity === zone_capacity && !each.span.endsWith('%'),
  );
  const isChosen = Object.keys(chosen).some((path) => /^disk\.(band|zone_capacity|conventional)/.test(path));
  if (!disk || !zone_size || !agree || isChosen) return {};
  const changes = {
    ...(zone_size !== disk.zoneBytes && { 'disk.band_size': spellSize(zone_size) }),
    // A conventional zone would hold more than the capacity.
    ...(zone_capacity &&
      zone_capacity !== disk.capacityBytes && {
        'disk.zone_capacity': spellSize(zone_capacity),
        'disk.conventional_bands': '0',
      }),
  };
  return checkChanges(scenario, changes).length === 0 ? changes : {};
}

export function spellChanges(changes: Changes): string {
  return Object.entries(changes)
    .map(([path, value]) => `${path}=${value}`)
    .join(', ');
}
