// Variants as the user writes them, and the ones that are offered ready-made.

import { create } from 'zustand';
import { messageOf } from '../../core/base/errors.ts';
import type { Variant } from '../../core/debug/comparison.ts';
import { hasCleaner, type Scenario } from '../../core/simulation/scenario/scenario.ts';
import { parseAssignment, SETTINGS, tryChanges, valueOf } from '../../core/simulation/scenario/settings.ts';

export interface VariantDraft {
  /** Changes to the open run's settings, with spaces between them. */
  text: string;
  usesPolicy: boolean;
}

/** For each project, while the page is open. */
export const useDrafts = create<Partial<Record<string, VariantDraft[]>>>(() => ({}));

const BASELINES: Record<string, string> = {
  'cache.enabled=0': 'no cache',
  'disk.kind=conventional': 'a conventional disk',
};

/** The settings that name a built-in policy which this scenario uses. */
export function policyPaths(scenario: Scenario): string[] {
  return [
    ...(hasCleaner(scenario) ? ['disk.cleaner', 'disk.placement'] : []),
    ...(scenario.cache.enabled ? ['cache.cache_replacement_policy'] : []),
  ];
}

export function offersFor(scenario: Scenario): Record<string, string> {
  const paths = [...policyPaths(scenario), ...(scenario.cache.enabled ? ['cache.cache_mode'] : [])];
  const others = paths
    .flatMap((wanted) => SETTINGS.filter(({ path }) => path === wanted))
    .flatMap((setting) =>
      (setting.choices ?? [])
        .filter((choice) => choice !== valueOf(scenario, setting))
        .map((choice) => [`${setting.path}=${choice}`, `${setting.name.split('_').at(-1)}: ${choice}`]),
    );
  const baselines = Object.entries(BASELINES).filter(([text]) =>
    text.startsWith('cache') ? scenario.cache.enabled : scenario.disk.kind !== 'conventional',
  );
  return {
    ...(Object.fromEntries(others) as Record<string, string>),
    ...Object.fromEntries(baselines.map(([text, name]) => [text, `baseline: ${name}`])),
  };
}

export function firstDrafts(scenario: Scenario): VariantDraft[] {
  const usesPolicy = scenario.policy.source !== '';
  return [
    { text: '', usesPolicy },
    { text: usesPolicy ? '' : (Object.keys(offersFor(scenario)).at(0) ?? ''), usesPolicy: false },
  ];
}

export function variantOf(
  { text, usesPolicy }: VariantDraft,
  scenario: Scenario,
  policy: string,
): Variant & { problem: string | null } {
  const words = text.split(/\s+/).filter(Boolean);
  const builtIn = SETTINGS.filter(({ path }) => policyPaths(scenario).includes(path)).map((setting) =>
    valueOf(scenario, setting),
  );
  const names = words.map(
    (word) =>
      BASELINES[word] ??
      word.replace(/^\w+\.(cache_replacement_policy=|cleaner=|placement=|cache_mode=)?/, ''),
  );
  const name =
    [...(usesPolicy ? ['your policy'] : []), ...names].join(', ') || builtIn.join(', ') || 'as it is';
  try {
    const changes = {
      ...Object.fromEntries(words.map(parseAssignment)),
      'policy.source': usesPolicy ? policy : '',
    };
    const problem = tryChanges(scenario, changes).problems.at(0);
    return { name, changes, problem: problem ? `${problem.path}: ${problem.message}` : null };
  } catch (error) {
    return { name, changes: {}, problem: messageOf(error) };
  }
}
