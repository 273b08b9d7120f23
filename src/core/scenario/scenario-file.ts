// A scenario as a JSON file: a version, an optional preset to start from, sections of settings, and phases.

import { InputError, quote } from '../base/errors.ts';
import { isObject, parseJson } from '../base/json.ts';
import { MIB } from '../base/units.ts';
import type { Changes } from '../system/scenario.ts';
import { DEFAULT_PRESET, type Scenario } from '../systems.ts';
import { scenarioOfVersion } from './first-release.ts';
import { changesOfDrafts, draftsOf, type PhaseDraft } from './phase-fields.ts';
import { roundingNotes } from './rounding-notes.ts';
import { allSettings, valueOf } from './settings.ts';

export const SCENARIO_VERSION = 3;

/** For a host to call before it reads a file. */
export function checkScenarioSize(bytes: number): void {
  if (bytes > MIB) throw new InputError('it is larger than 1 MiB, so it is not a scenario or a job file');
}

export function encodeScenario(scenario: Scenario): string {
  const sections: Record<string, Record<string, unknown>> = {};
  for (const setting of allSettings()) {
    const value = valueOf(scenario, setting);
    const hasSuffix = setting.unit === 'time' || setting.unit.startsWith('bytes');
    (sections[setting.section] ??= {})[setting.name] = hasSuffix ? setting.spell(value) : value;
  }
  Object.assign(sections.policy, scenario.policy.parameters);
  const phases = draftsOf(scenario.phases).map(({ settings, streams }) => ({ ...settings, streams }));
  return `${JSON.stringify({ version: SCENARIO_VERSION, ...sections, ...(phases.length > 0 && { phases }) }, null, 2)}\n`;
}

/** Names are taken in any letter case. */
function membersOf(value: unknown, complaint: string): Record<string, unknown> {
  if (!isObject(value)) throw new InputError(complaint);
  return Object.fromEntries(
    Object.entries(value).map(([name, member]) => [name.trim().toLowerCase(), member]),
  );
}

function textOf(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

function textsOf(members: Record<string, unknown>, prefix: string = ''): Changes {
  return Object.fromEntries(
    Object.entries(members).map(([name, value]) => {
      if (typeof value === 'object')
        throw new InputError(`${prefix}${name}: ${quote(value)} is not a number, a text, true or false`);
      return [prefix + name, textOf(value)];
    }),
  );
}

function draftsIn(phases: unknown): PhaseDraft[] {
  const complaint = '"phases" must be a list like [{ "streams": [{ "pattern": "zipf", "requests": 1000 }] }]';
  if (!Array.isArray(phases)) throw new InputError(complaint);
  return phases.map((phase) => {
    const { streams, ...settings } = membersOf(phase, complaint);
    if (!Array.isArray(streams) || streams.length === 0) throw new InputError(complaint);
    return {
      settings: textsOf(settings),
      streams: streams.map((stream) => textsOf(membersOf(stream, complaint))),
    };
  });
}

/** `onNote` hears of each size that had to be rounded. */
export function decodeScenario(bytes: Uint8Array, onNote?: (note: string) => void): Scenario {
  const members = membersOf(parseJson(bytes), 'a scenario is a JSON object');
  const { version = 1, preset = DEFAULT_PRESET, phases, ...sections } = members;
  if (!/^\d$/.test(textOf(version)) || Number(version) < 1 || Number(version) > SCENARIO_VERSION)
    throw new InputError(
      `its version is ${quote(version)}, and this release of SMR Lab reads versions 1 to ${SCENARIO_VERSION}`,
    );
  const changes = phases === undefined ? {} : changesOfDrafts(draftsIn(phases));
  for (const [section, values] of Object.entries(sections)) {
    const complaint = `${quote(section)} is not a section of settings, like "cache": { "size": "1G" }`;
    Object.assign(changes, textsOf(membersOf(values, complaint), `${section}.`));
  }
  if (onNote) for (const note of roundingNotes(changes)) onNote(note);
  return scenarioOfVersion(Number(version), textOf(preset).trim().toLowerCase(), changes);
}
