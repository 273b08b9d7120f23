// A trace as it lies on a scenario's volumes, and what follows if it comes from a zoned disk.

import { WITHOUT_ZONES } from '../base/zone-commands.ts';
import { isZoned, zoneCapacityBytes } from '../disk/settings.ts';
import type { Changes } from '../system/scenario.ts';
import type { Scenario } from '../systems.ts';
import type { TraceSummary } from '../workload/packed-trace.ts';
import { describeMapping, mapTrace, type TraceMapping } from '../workload/trace-mapping.ts';
import type { DiskZones } from '../workload/zone-layout.ts';
import { systemOf } from './choose-system.ts';

/** Null unless the volumes are zoned disks with nothing in front of them. */
export function diskZonesOf(scenario: Scenario): DiskZones | null {
  const { disk } = scenario;
  if (!isZoned(disk) || systemOf(scenario).section) return null;
  const isHostManaged = disk.kind === 'host-managed';
  return {
    zoneBytes: disk.band_size,
    capacityBytes: zoneCapacityBytes(disk),
    conventionalZones: disk.conventional_bands,
    isHostManaged,
    limitsActiveZones: isHostManaged && disk.max_active > 0,
  };
}

export function mappingOf(scenario: Scenario, trace: TraceSummary): TraceMapping {
  return mapTrace(trace, scenario.workload.trace_devices, scenario.volume.fit, diskZonesOf(scenario));
}

/** A host-managed disk is given the conventional zones that the trace writes to, unless the user has `chosen` their number. */
export function changesForZones(scenario: Scenario, trace: TraceSummary, chosen: Changes = {}): Changes {
  const path = 'disk.conventional_bands';
  const disk = diskZonesOf(scenario);
  if (!disk?.isHostManaged || path in chosen) return {};
  const { homes } = mappingOf(scenario, trace);
  const needed = homes.reduce((most, home) => Math.max(most, home?.layout?.conventionalNeeded ?? 0), 0);
  return needed > disk.conventionalZones ? { [path]: String(needed) } : {};
}

/** What turns a scenario into one whose volumes are host-managed disks. */
export function changesToZonedDisk(scenario: Scenario): Changes {
  const { section } = systemOf(scenario);
  return { ...(section && { [`${section.name}.enabled`]: '0' }), 'disk.kind': 'host-managed' };
}

const SHOWS_NO_ZONES =
  'The trace shows no zones, so the disk refuses any write that is not at a write pointer. If it comes from a zoned disk, give the size of its zones (--zone-size).';

/** Sentences on how the trace's zones meet the disk's. `added` are the changes that they asked for. */
export function describeZoning(scenario: Scenario, trace: TraceSummary, added: Changes): string[] {
  const [{ homes, hasZones }, disk] = [mappingOf(scenario, trace), diskZonesOf(scenario)];
  if (!disk)
    return trace.deviceList.some((device, i) => device.zoneCommands && homes[i]) ? [WITHOUT_ZONES] : [];
  if (!hasZones) return disk.isHostManaged && trace.writes > 0 ? [SHOWS_NO_ZONES] : [];
  return [
    ...Object.entries(added).map(
      ([path, value]) => `${path} is set to ${value}, for the trace’s conventional zones.`,
    ),
    ...new Set(homes.flatMap((home) => home?.layout?.differences() ?? [])),
  ];
}

/** How the trace is played, where that is not just as it is. */
export function describePlaying(scenario: Scenario, trace: TraceSummary, added: Changes): string[] {
  return [describeMapping(mappingOf(scenario, trace)) ?? [], describeZoning(scenario, trace, added)].flat();
}
