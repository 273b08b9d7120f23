// Which system a scenario runs, and what follows from that.

import { assert } from '../base/errors.ts';
import type { Traits } from '../system/traits.ts';
import { SYSTEMS, type AnySystem, type Scenario } from '../systems.ts';

/** Those whose switch is on. More than one is a conflict. */
export function enabledSystems(scenario: Scenario): AnySystem[] {
  const sections = scenario as unknown as Partial<Record<string, { enabled: boolean }>>;
  return SYSTEMS.filter(({ section }) => section && sections[section.name]?.enabled);
}

export function systemOf(scenario: Scenario): AnySystem {
  const system = enabledSystems(scenario).at(0) ?? SYSTEMS.find(({ section }) => !section);
  assert(system, 'one system needs no switch');
  return system;
}

export function traitsOf(scenario: Scenario): Traits {
  return systemOf(scenario).traits(scenario);
}
