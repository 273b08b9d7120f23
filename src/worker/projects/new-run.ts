// A run that is about to become the open one.

import { preparePolicies } from '../../adapters/policies.ts';
import type { Story } from '../../core/debug/story.ts';
import { Simulation } from '../../core/run/simulation.ts';
import type { Scenario } from '../../core/systems.ts';
import { openSources, type StoredSources } from '../../storage/stored-sources.ts';

export interface NewRun {
  simulation: Simulation;
  sources: StoredSources;
  /** Absent for a run that stands at the start of its scenario. */
  story?: Story;
  /** It does not play at once. */
  waits?: boolean;
  /** It is no project, and is not saved. */
  isTemporary?: boolean;
}

export const NO_SOURCES: StoredSources = { trace: null, images: [] };

export async function startRun(scenario: Scenario, sources: StoredSources): Promise<NewRun> {
  await preparePolicies(scenario.policy.source);
  return { simulation: Simulation.create(scenario, openSources(sources)), sources };
}
