// Variants as the user writes them, and the ones that are offered ready-made.

import { create } from 'zustand';
import { messageOf } from '../../core/base/errors.ts';
import type { Variant } from '../../core/debug/comparison.ts';
import { isLogDrive } from '../../core/disk/settings.ts';
import { traitsOf } from '../../core/scenario/choose-system.ts';
import { allSettings, parseAssignment, tryChanges, valueOf } from '../../core/scenario/settings.ts';
import type { Scenario } from '../../core/systems.ts';
import { MINE, NONE, sourceOf, type PolicyChoice } from '../policy/policy-choices.ts';
import { PAGE_SYSTEMS, pageSystemOf } from '../systems.ts';

export interface VariantDraft {
  /** Changes to the open run's settings, with spaces between them. */
  text: string;
  /** The label of a user's policy, or `none`. */
  policy: string;
  /** A name that it has been given, until it is changed. */
  title?: string;
}

/** For each project, while the page is open. */
export const useDrafts = create<Partial<Record<string, VariantDraft[]>>>(() => ({}));

const CONVENTIONAL = { 'disk.kind=conventional': 'a conventional disk' };
const UNSHINGLED_LOG = { 'disk.overlap_tracks=0': 'the same log without shingles' };

/** A baseline and a setting keep their short names even where they are not offered. */
const BASELINE_NAMES = new Map(
  [CONVENTIONAL, UNSHINGLED_LOG, ...PAGE_SYSTEMS.map(({ compare }) => compare?.baselines ?? {})].flatMap(
    (names) => Object.entries(names),
  ),
);
const NAMED_BY_VALUE = [
  'disk.cleaner',
  'disk.placement',
  ...PAGE_SYSTEMS.flatMap(({ compare: { policies = [], modes = [] } = {} }) => [...policies, ...modes]),
];

function baselinesOf(scenario: Scenario): Record<string, string> {
  const canBeConventional =
    scenario.disk.kind !== 'conventional' && !traitsOf(scenario).ignoredSettings.includes('disk.kind');
  const hasShingledLog = canBeConventional && isLogDrive(scenario.disk) && scenario.disk.overlap_tracks > 0;
  return {
    ...pageSystemOf(scenario).compare?.baselines,
    ...(hasShingledLog && UNSHINGLED_LOG),
    ...(canBeConventional && CONVENTIONAL),
  };
}

/** The settings that name a built-in policy which this scenario uses. */
function policyPaths(scenario: Scenario): string[] {
  return [
    ...(traitsOf(scenario).hasCleaner ? ['disk.cleaner'] : []),
    ...(traitsOf(scenario).hasPlacement ? ['disk.placement'] : []),
    ...(pageSystemOf(scenario).compare?.policies ?? []),
  ];
}

function shortNameOf(change: string): string {
  const path = NAMED_BY_VALUE.find((each) => change.startsWith(`${each}=`));
  return BASELINE_NAMES.get(change) ?? (path ? change.slice(path.length + 1) : change.replace(/^\w+\./, ''));
}

export function offersFor(scenario: Scenario): Record<string, string> {
  const paths = [...policyPaths(scenario), ...(pageSystemOf(scenario).compare?.modes ?? [])];
  const others = paths
    .flatMap((wanted) => allSettings().filter(({ path }) => path === wanted))
    .flatMap((setting) =>
      (setting.choices ?? [])
        .filter((choice) => choice !== valueOf(scenario, setting))
        .map((choice) => [`${setting.path}=${choice}`, `${setting.name.split('_').at(-1)}: ${choice}`]),
    );
  const baselines = Object.entries(baselinesOf(scenario)).map(([text, name]) => [text, `baseline: ${name}`]);
  return Object.fromEntries([...others, ...baselines]) as Record<string, string>;
}

export function firstDrafts(scenario: Scenario): VariantDraft[] {
  const usesPolicy = scenario.policy.source !== '';
  return [
    { text: '', policy: usesPolicy ? MINE : NONE },
    { text: usesPolicy ? '' : (Object.keys(offersFor(scenario)).at(0) ?? ''), policy: NONE },
  ];
}

export function variantOf(
  { text, policy, title }: VariantDraft,
  scenario: Scenario,
  policies: PolicyChoice[],
): Variant & { problem: string | null } {
  const chosen = policies.find(({ label }) => label === policy);
  const words = text.split(/\s+/).filter(Boolean);
  const builtIn = allSettings()
    .filter(({ path }) => policyPaths(scenario).includes(path))
    .map((setting) => valueOf(scenario, setting));
  const names = (BASELINE_NAMES.has(text) ? [text] : words).map(shortNameOf);
  const name =
    title ||
    [...(policy === NONE ? [] : [chosen?.title ?? policy]), ...names].join(', ') ||
    builtIn.join(', ') ||
    'as it is';
  try {
    const changes = {
      ...Object.fromEntries(words.map(parseAssignment)),
      'policy.source': sourceOf(policy, policies),
    };
    const problem = tryChanges(scenario, changes).problems.at(0);
    return { name, changes, problem: problem ? `${problem.path}: ${problem.message}` : null };
  } catch (error) {
    return { name, changes: {}, problem: messageOf(error) };
  }
}
