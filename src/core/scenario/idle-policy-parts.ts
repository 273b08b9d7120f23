// Telling the user which parts of their policy a scenario never calls.

import { HOOK_NAMES, hooksOf, type HookName, type Policy } from '../base/policy-interface.ts';
import { frontOf } from '../disk/settings.ts';
import type { Traits } from '../system/traits.ts';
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

/** What the scenario would need for the hook to be called; null if it has that. */
function lackOf(hook: HookName, { cache, hasCleaner, hasPlacement, disks }: Traits): string | null {
  switch (hook) {
    case 'clean':
      return hasCleaner ? null : callersOf('hasCleaner');
    case 'place':
      return hasPlacement ? null : callersOf('hasPlacement');
    case 'merge':
      return disks.some((disk) => ['persistent-cache', 'host-aware'].includes(frontOf(disk)))
        ? null
        : 'drive with a persistent cache';
    case 'schedule':
      return disks.some((disk) => disk.queue_depth > 1) ? null : 'drive with a queue';
    default:
      return cache ? null : 'bcache';
  }
}

export function hooksCalledIn(scenario: Scenario): HookName[] {
  const traits = traitsOf(scenario);
  return HOOK_NAMES.filter((hook) => lackOf(hook, traits) === null);
}

export function idlePartsOf(policy: Policy, scenario: Scenario): string[] {
  const traits = traitsOf(scenario);
  const idle = hooksOf(policy).flatMap((hook) => {
    const lack = lackOf(hook, traits);
    return lack ? `${hook} is never called, because there is no ${lack}` : [];
  });
  const [streams, most] = [policy.placement?.streams.length ?? 0, traits.mostStreams];
  if (most && streams > most.count)
    idle.push(
      `the ${streams} streams of place must share ${most.count} open buckets; set ${most.path}=${streams} to give each its own`,
    );
  return idle;
}
