// Telling the user which parts of their policy a scenario never calls.

import type { Policy } from '../base/policy-interface.ts';
import { SYSTEMS, type Scenario } from '../systems.ts';
import { traitsOf } from './choose-system.ts';
import { presetScenario } from './presets.ts';

/** What would call that part: a log layer, or a system that has the trait as its first preset sets it up. */
function callersOf(trait: 'hasCleaner' | 'hasPlacement'): string {
  const systems = SYSTEMS.filter(({ presets }) =>
    presets.slice(0, 1).some(({ name }) => traitsOf(presetScenario(name))[trait]),
  );
  return ['log layer', ...systems.map(({ title }) => title)].join(', ').replace(/, ([^,]*)$/, ' or $1');
}

export function idlePartsOf({ replace, clean, placement }: Policy, scenario: Scenario): string[] {
  const { cache, hasCleaner, hasPlacement } = traitsOf(scenario);
  return [
    ...(replace && !cache ? ['replace is never called, because there is no bcache'] : []),
    ...(clean && !hasCleaner
      ? [`clean is never called, because there is no ${callersOf('hasCleaner')}`]
      : []),
    ...(placement && !hasPlacement
      ? [`place is never called, because there is no ${callersOf('hasPlacement')}`]
      : []),
  ];
}
