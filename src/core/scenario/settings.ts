// Settings by path, such as `cache.bucket_size`: reading them, changing them, and checking them together.

import { InputError, quote } from '../base/errors.ts';
import { copyOf } from '../base/plain-data.ts';
import { CACHE_FIELDS, SSD_FIELDS } from '../bcache/fields.ts';
import { POOL_FIELDS } from '../pool/fields.ts';
import { FS_FIELDS } from '../shingledfs/fields.ts';
import type { Field, Value } from '../system/field.ts';
import { findConflicts, type Givens } from './conflicts.ts';
import { DISK_FIELDS } from './disk-fields.ts';
import { changePhase, changesOfDrafts } from './phase-fields.ts';
import type { Problem, Scenario, Section, Setup } from './scenario.ts';
import { POLICY_FIELDS, RUN_FIELDS, VOLUME_FIELDS, WORKLOAD_FIELDS } from './workload-fields.ts';
import { workloadPresetNamed } from './workload-presets.ts';

export interface Setting extends Field<Value, Setup> {
  path: string;
  section: Section;
  name: string;
}

/** Paths with their values as text. */
export type Changes = Record<string, string>;

const SECTIONS: Record<Section, Record<string, Field<Value, Setup>>> = {
  workload: WORKLOAD_FIELDS,
  volume: VOLUME_FIELDS,
  cache: CACHE_FIELDS,
  ssd: SSD_FIELDS,
  disk: DISK_FIELDS,
  fs: FS_FIELDS,
  pool: POOL_FIELDS,
  run: RUN_FIELDS,
  policy: POLICY_FIELDS,
};

export const SETTINGS: Setting[] = Object.entries(SECTIONS).flatMap(([section, fields]) =>
  Object.entries(fields).map(([name, field]) => ({
    ...field,
    path: `${section}.${name}`,
    section: section as Section,
    name,
  })),
);

function sectionOf(scenario: Scenario, setting: Setting): Record<string, Value> {
  return scenario[setting.section] as unknown as Record<string, Value>;
}

/** A stored scenario may be older than the setting. */
export function valueOf(scenario: Scenario, setting: Setting): Value {
  return sectionOf(scenario, setting)[setting.name] ?? setting.default;
}

export function defaultScenario(): Scenario {
  const scenario = Object.fromEntries(
    Object.keys(SECTIONS).map((section) => [section, {}]),
  ) as unknown as Scenario;
  scenario.phases = [];
  for (const setting of SETTINGS) sectionOf(scenario, setting)[setting.name] = setting.default;
  return scenario;
}

function unknownSetting(path: string): string {
  const last = path.split('.').at(-1)?.toLowerCase().replaceAll('-', '_') ?? '';
  const similar = SETTINGS.filter((setting) => last.length > 2 && setting.name.includes(last)).slice(0, 3);
  const hint =
    similar.length > 0
      ? `did you mean ${similar.map((setting) => setting.path).join(' or ')}?`
      : '`smrlab settings` lists them';
  return `there is no such setting; ${hint}`;
}

/** `phases=NAME` puts a ready-made workload, or none, in the place of the phases. */
function change(scenario: Scenario, path: string, text: string): void {
  if (path === 'phases') {
    scenario.phases = [];
    const changes = Object.entries(changesOfDrafts(text === 'none' ? [] : workloadPresetNamed(text).phases));
    return changes.forEach(([inner, value]) => changePhase(scenario.phases, inner, value));
  }
  if (changePhase(scenario.phases, path, text)) return;
  const setting = SETTINGS.find((candidate) => candidate.path === path);
  if (!setting) throw new InputError(unknownSetting(path));
  sectionOf(scenario, setting)[setting.name] = setting.parse(text);
}

/** A changed copy, and all that is wrong with the changes. */
export function tryChanges(base: Scenario, changes: Changes): { scenario: Scenario; problems: Problem[] } {
  const scenario = copyOf(base);
  const problems: Problem[] = [];
  if ('volume.size' in changes) scenario.volume.grow = false;
  for (const [path, text] of Object.entries(changes)) {
    try {
      change(scenario, path, text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push({ path, message: error.message });
    }
  }
  return { scenario, problems };
}

export function rejectProblems(problems: Problem[]): void {
  if (problems.length > 0)
    throw new InputError(problems.map(({ path, message }) => `${path}: ${message}`).join('\n'));
}

export function applyChanges(base: Scenario, changes: Changes): Scenario {
  const { scenario, problems } = tryChanges(base, changes);
  rejectProblems(problems);
  return scenario;
}

/** For a form: each field's own fault, or else the conflicts between fields. */
export function checkChanges(base: Scenario, changes: Changes, givens?: Givens): Problem[] {
  const { scenario, problems } = tryChanges(base, changes);
  return problems.length > 0 ? problems : findConflicts(scenario, givens);
}

/** Reads `PATH=VALUE`. */
export function parseAssignment(text: string): [path: string, value: string] {
  const at = text.indexOf('=');
  if (at < 1) throw new InputError(`${quote(text)} is not of the form PATH=VALUE, such as cache.size=1G`);
  return [text.slice(0, at).trim(), text.slice(at + 1)];
}
