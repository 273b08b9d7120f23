// Streams that work in zones, fitted to a scenario's disk.

import { formatBytes, spellSize } from '../base/units.ts';
import type { Scenario } from '../systems.ts';
import { amountOf } from '../workload/phases/notation.ts';
import type { Phase, StreamSettings } from '../workload/phases/phases.ts';
import { diskZonesOf } from './zoned-traces.ts';

const AMOUNTS = ['offset', 'span', 'bytes', 'copy_offset', 'least_bytes', 'zone_skip'] as const;

/** A zoned disk's own zones count. Elsewhere a zone is as large as the stream says, or else as a band. */
function onDisk(scenario: Scenario, stream: StreamSettings): StreamSettings {
  const zones = diskZonesOf(scenario);
  const zoneBytes = stream.zone_size ?? scenario.disk.band_size;
  const fitted =
    stream.zone_mode === 'zbd' && zones
      ? { ...stream, zone_size: zones.zoneBytes, zone_capacity: zones.capacityBytes }
      : { ...stream, ...(stream.zone_mode && { zone_size: zoneBytes }) };
  for (const name of AMOUNTS) {
    const text = stream[name];
    if (text?.endsWith('z')) fitted[name] = spellSize(amountOf(text, 0, zoneBytes));
  }
  return fitted;
}

/** The phases as they are played: the size of every zone is known, and no amount is in zones. */
export function phasesOnDisk(scenario: Scenario): Phase[] {
  return scenario.phases.map((phase) => ({
    ...phase,
    streams: phase.streams.map((stream) => onDisk(scenario, stream)),
  }));
}

/** Where the streams and the disk disagree about zones. */
export function zoneWarnings(scenario: Scenario): string[] {
  const { band_size, kind } = scenario.disk;
  if (!diskZonesOf(scenario)) return [];
  const warnings = scenario.phases
    .flatMap(({ streams }) => streams)
    .flatMap(({ zone_mode, zone_size = band_size }) =>
      zone_mode === 'zbd' && zone_size !== band_size
        ? `the workload asks for zones of ${formatBytes(zone_size)}, and follows the ${kind} disk’s zones of ${formatBytes(band_size)}; disk.band_size=${spellSize(zone_size)} makes them agree`
        : [],
    );
  return [...new Set(warnings)];
}
