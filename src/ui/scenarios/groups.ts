// What the scenario picker says of each preset, in the order in which a newcomer should meet them.
// groups.test.ts runs the presets, to check what is said here.

import type { ScenarioGroup } from '../system/system.ts';
import { PAGE_SYSTEMS } from '../systems.ts';

export const SCENARIO_GROUPS: ScenarioGroup[] = PAGE_SYSTEMS.flatMap(
  ({ scenarioGroups }) => scenarioGroups ?? [],
);
