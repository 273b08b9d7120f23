// How many volumes a run has, and how large they are. A trace or phases can ask for more than the settings say.

import { MIB, roundUp } from '../base/units.ts';
import type { VolumePlan } from '../system/scenario.ts';
import type { Scenario } from '../systems.ts';
import type { TraceSummary } from '../workload/packed-trace.ts';
import { demandOfPhases } from '../workload/phases/phases.ts';
import type { Demand } from '../workload/workload.ts';
import { systemOf } from './choose-system.ts';
import { phasesOnDisk } from './phase-zones.ts';
import { mappingOf } from './zoned-traces.ts';

/** Null for the simple generator, which takes the volumes as they are. */
export function demandOf(scenario: Scenario, trace: TraceSummary | null): Demand | null {
  if (trace) return mappingOf(scenario, trace);
  return scenario.phases.length > 0 ? demandOfPhases(phasesOnDisk(scenario)) : null;
}

export function planVolumes(scenario: Scenario, demand: Demand | null): VolumePlan {
  const { volume, disk } = scenario;
  const wanted = {
    // A run that has asked for no disk stays without one.
    count: disk.count === 0 ? 0 : Math.max(disk.count, demand?.volumes ?? 0),
    bytes:
      volume.grow && demand && demand.endBytes > volume.size ? roundUp(demand.endBytes, MIB) : volume.size,
    extraBytes: [],
  };
  return systemOf(scenario).planVolumes?.(scenario, wanted) ?? wanted;
}
