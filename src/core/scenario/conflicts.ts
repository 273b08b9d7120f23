// Settings that are each fine alone, but not together. A problem is pinned on the one to change.

import { messageOf } from '../base/errors.ts';
import type { Problem, Rule, VolumePlan } from '../system/scenario.ts';
import type { Scenario } from '../systems.ts';
import type { TraceSummary } from '../workload/packed-trace.ts';
import type { Demand } from '../workload/workload.ts';
import { enabledSystems, systemOf } from './choose-system.ts';
import { phaseRules } from './phase-conflicts.ts';
import { demandOf, planVolumes } from './sizing.ts';
import { generatorRules, traceRules } from './workload-conflicts.ts';

/** What the user's files fix. */
export interface SourceFacts {
  trace: TraceSummary | null;
  /** The sizes in bytes of the volumes of imported images. */
  imageVolumes: number[] | null;
}

function workloadRules(
  scenario: Scenario,
  sourceFacts: SourceFacts,
  demand: Demand | null,
  plan: VolumePlan,
): Rule[] {
  const volumes = sourceFacts.imageVolumes ?? [
    ...new Array<number>(plan.count).fill(plan.bytes),
    ...plan.extraBytes,
  ];
  if (!demand) return generatorRules(scenario, volumes);
  return sourceFacts.trace ? traceRules(scenario, demand, volumes) : phaseRules(scenario, volumes);
}

/** In a run that `isUnderWay`, a system may have other devices than its scenario lists. */
export function findConflicts(
  scenario: Scenario,
  sourceFacts: SourceFacts = { trace: null, imageVolumes: null },
  { isUnderWay = false }: { isUnderWay?: boolean } = {},
): Problem[] {
  const [system, other] = [systemOf(scenario), enabledSystems(scenario).at(1)];
  if (other) {
    const path = `${system.section?.name}.enabled`;
    return [
      {
        path,
        message: `a run has only one storage system, so this must be 0 while ${other.section?.name}.enabled is 1`,
      },
    ];
  }
  let demand: Demand | null;
  try {
    demand = demandOf(scenario, sourceFacts.trace);
  } catch (error) {
    return [{ path: 'workload.trace_devices', message: messageOf(error) }];
  }
  const [volumes, hasImages] = [planVolumes(scenario, demand), sourceFacts.imageVolumes !== null];
  const rules: Rule[] = [
    ...workloadRules(scenario, sourceFacts, demand, volumes),
    [
      scenario.disk.count + volumes.extraBytes.length === 0,
      'disk.count',
      'with no flash-only volume there must be a disk',
    ],
    [
      hasImages && typeof system.images?.import !== 'function',
      'disk.kind',
      'imported images need the storage system that wrote them; switch it on again',
    ],
    ...system.rules(scenario, { volumes, hasImages, isUnderWay }),
  ];
  return rules.filter(([isBroken]) => isBroken).map(([, path, message]) => ({ path, message }));
}
