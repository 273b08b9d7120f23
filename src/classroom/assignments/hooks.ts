// The hooks of a policy: the decisions that it can take over. An assignment says which of them students may use.

import type { Policy } from '../../core/base/policy-interface.ts';
import { traitsOf } from '../../core/scenario/choose-system.ts';
import type { Scenario } from '../../core/systems.ts';

/** Each with what it decides. */
export const HOOK_HELP: Record<string, string> = {
  replace: 'which buckets give up their data',
  clean: 'which band is cleaned next',
  place: 'which open band a block goes to',
};

/** Of a compiled policy, so it does not matter how the text spells or hides them. */
export function hooksOf(policy: Policy): string[] {
  return Object.keys(policy)
    .filter((name) => name !== 'lineOf' && name !== 'warnings')
    .map((name) => (name === 'placement' ? 'place' : name));
}

/** Those that a run of this scenario calls. */
export function hooksCalledIn(scenario: Scenario): string[] {
  const { cache, hasCleaner, hasPlacement } = traitsOf(scenario);
  return [
    ...(cache ? ['replace'] : []),
    ...(hasCleaner ? ['clean'] : []),
    ...(hasPlacement ? ['place'] : []),
  ];
}
