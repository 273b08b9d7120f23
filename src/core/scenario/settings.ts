// Settings by path, such as `cache.bucket_size`: reading them, changing them, and checking them together.

import { InputError, quote } from '../base/errors.ts';
import { copyOf } from '../base/plain-data.ts';
import type { Field, Value } from '../system/field.ts';
import type { Changes, Problem, Setup } from '../system/scenario.ts';
import { SYSTEMS, type AnySystem, type Scenario } from '../systems.ts';
import { enabledSystems, traitsOf } from './choose-system.ts';
import { findConflicts, type SourceFacts } from './conflicts.ts';
import { DISK_FIELDS } from './disk-fields.ts';
import { changePhase, changesOfDrafts } from './phase-fields.ts';
import { changeParameter } from './policy-parameters.ts';
import { SSD_FIELDS } from './ssd-fields.ts';
import { POLICY_FIELDS, RUN_FIELDS, VOLUME_FIELDS, WORKLOAD_FIELDS } from './workload-fields.ts';
import { workloadPresetNamed } from './workload-presets.ts';

export type Section = Exclude<keyof Scenario, 'phases'>;

export interface Setting extends Field<Value, Setup<Scenario>> {
  path: string;
  section: Section;
  name: string;
}

type Applies = (setup: Setup<Scenario>, name: string) => boolean;

/** A setting applies where its section does, and where its own condition holds too. */
function settingsOf(
  section: string,
  fields: Record<string, Field<Value, Setup<Scenario>>>,
  applies?: Applies,
): Setting[] {
  return Object.entries(fields).map(([name, field]) => {
    const path = `${section}.${name}`;
    return {
      ...field,
      path,
      section: section as Section,
      name,
      applies: (setup) =>
        (applies?.(setup, name) ?? !traitsOf(setup.scenario).ignoredSettings.includes(path)) &&
        (field.applies?.(setup) ?? true),
    };
  });
}

/** A system's switch is offered while it runs, and while no system with a switch does. Its other settings apply only while it runs. */
function settingsOfSystem(system: AnySystem): Setting[] {
  const applies: Applies = ({ scenario }, name) => {
    const enabled = enabledSystems(scenario);
    return enabled.includes(system) || (name === 'enabled' && enabled.length === 0);
  };
  return system.section ? settingsOf(system.section.name, system.section.fields, applies) : [];
}

let known: { systems: AnySystem[]; settings: Setting[] } = { systems: [], settings: [] };

export function allSettings(): Setting[] {
  if (known.systems.length === SYSTEMS.length && known.systems.every((each, i) => each === SYSTEMS[i]))
    return known.settings;
  const settings = [
    ...settingsOf('workload', WORKLOAD_FIELDS),
    ...settingsOf('volume', VOLUME_FIELDS),
    ...SYSTEMS.flatMap(settingsOfSystem),
    ...settingsOf('ssd', SSD_FIELDS),
    ...settingsOf('disk', DISK_FIELDS),
    ...settingsOf('run', RUN_FIELDS),
    ...settingsOf('policy', POLICY_FIELDS),
  ];
  known = { systems: [...SYSTEMS], settings };
  return settings;
}

export function settingAt(path: string): Setting | undefined {
  return allSettings().find((setting) => setting.path === path);
}

function sectionOf(scenario: Scenario, setting: Setting): Record<string, Value> {
  return scenario[setting.section] as unknown as Record<string, Value>;
}

export function valueOf(scenario: Scenario, setting: Setting): Value {
  return sectionOf(scenario, setting)[setting.name];
}

function fillIn(scenario: Partial<Scenario>, valueFor: (setting: Setting) => Value): Scenario {
  const sections = scenario as Partial<Record<Section, Record<string, Value>>>;
  for (const setting of allSettings()) (sections[setting.section] ??= {})[setting.name] ??= valueFor(setting);
  scenario.phases ??= [];
  return scenario as Scenario;
}

/** For a scenario that was stored before some settings existed. They get the values that change nothing for it. */
export function addMissingSettings(scenario: Partial<Scenario>): Scenario {
  return fillIn(scenario, (setting) => setting.firstRelease ?? setting.default);
}

export function defaultScenario(): Scenario {
  return fillIn({}, (setting) => setting.default);
}

function unknownSetting(path: string): string {
  const last = path.split('.').at(-1)?.toLowerCase().replaceAll('-', '_') ?? '';
  const similar = allSettings()
    .filter((setting) => last.length > 2 && setting.name.includes(last))
    .slice(0, 3);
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
  if (changePhase(scenario.phases, path, text) || changeParameter(scenario.policy, path, text)) return;
  const setting = settingAt(path);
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
export function checkChanges(base: Scenario, changes: Changes, sourceFacts?: SourceFacts): Problem[] {
  const { scenario, problems } = tryChanges(base, changes);
  return problems.length > 0 ? problems : findConflicts(scenario, sourceFacts);
}

/** Reads `PATH=VALUE`. */
export function parseAssignment(text: string): [path: string, value: string] {
  const at = text.indexOf('=');
  if (at < 1) throw new InputError(`${quote(text)} is not of the form PATH=VALUE, such as cache.size=1G`);
  return [text.slice(0, at).trim(), text.slice(at + 1)];
}
