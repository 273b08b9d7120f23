// Variants as the user writes them, and the ones that are offered ready-made.

import { create } from 'zustand';
import { messageOf } from '../../core/base/errors.ts';
import type { Variant } from '../../core/debug/comparison.ts';
import { traitsOf } from '../../core/scenario/choose-system.ts';
import { allSettings, parseAssignment, tryChanges, valueOf } from '../../core/scenario/settings.ts';
import type { Scenario } from '../../core/systems.ts';

export interface VariantDraft {
  /** Changes to the open run's settings, with spaces between them. */
  text: string;
  usesPolicy: boolean;
}

/** For each project, while the page is open. */
export const useDrafts = create<Partial<Record<string, VariantDraft[]>>>(() => ({}));

const BASELINES: Record<string, { name: string; applies: (scenario: Scenario) => boolean }> = {
  'pool.enabled=0 cache.enabled=1 disk.kind=drive-managed': {
    name: 'bcache on a drive-managed disk',
    applies: ({ pool }) => pool.enabled,
  },
  'cache.enabled=0': { name: 'no cache', applies: ({ cache }) => cache.enabled },
  'disk.kind=conventional': {
    name: 'a conventional disk',
    applies: ({ disk, pool }) => disk.kind !== 'conventional' && !pool.enabled,
  },
};

const baselineName = (text: string): string | undefined => new Map(Object.entries(BASELINES)).get(text)?.name;

/** The settings that name a built-in policy which this scenario uses. */
export function policyPaths(scenario: Scenario): string[] {
  return [
    ...(traitsOf(scenario).hasCleaner ? ['disk.cleaner'] : []),
    ...(traitsOf(scenario).hasPlacement ? ['disk.placement'] : []),
    ...(scenario.cache.enabled ? ['cache.cache_replacement_policy'] : []),
  ];
}

export function offersFor(scenario: Scenario): Record<string, string> {
  const paths = [...policyPaths(scenario), ...(scenario.cache.enabled ? ['cache.cache_mode'] : [])];
  const others = paths
    .flatMap((wanted) => allSettings().filter(({ path }) => path === wanted))
    .flatMap((setting) =>
      (setting.choices ?? [])
        .filter((choice) => choice !== valueOf(scenario, setting))
        .map((choice) => [`${setting.path}=${choice}`, `${setting.name.split('_').at(-1)}: ${choice}`]),
    );
  const baselines = Object.entries(BASELINES).filter(([, { applies }]) => applies(scenario));
  return {
    ...(Object.fromEntries(others) as Record<string, string>),
    ...Object.fromEntries(baselines.map(([text, { name }]) => [text, `baseline: ${name}`])),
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
  const builtIn = allSettings()
    .filter(({ path }) => policyPaths(scenario).includes(path))
    .map((setting) => valueOf(scenario, setting));
  const names = (baselineName(text) ? [text] : words).map(
    (word) =>
      baselineName(word) ??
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
