// A scenario as a JSON file: a version, an optional preset to start from, and sections of settings.

import { InputError, messageOf, quote } from '../../base/errors.ts';
import { decodeText } from '../../base/text.ts';
import { MIB } from '../../base/units.ts';
import { DEFAULT_PRESET, presetScenario } from './presets.ts';
import type { Scenario } from './scenario.ts';
import { applyChanges, SETTINGS, valueOf, type Changes } from './settings.ts';

export const SCENARIO_VERSION = 1;

/** For a host to call before it reads a file. */
export function checkScenarioSize(bytes: number): void {
  if (bytes > MIB) throw new InputError('it is larger than 1 MiB, so it is not a scenario');
}

export function encodeScenario(scenario: Scenario): string {
  const sections: Record<string, Record<string, unknown>> = {};
  for (const setting of SETTINGS) {
    const value = valueOf(scenario, setting);
    const hasSuffix = setting.unit === 'time' || setting.unit.startsWith('bytes');
    (sections[setting.section] ??= {})[setting.name] = hasSuffix ? setting.spell(value) : value;
  }
  return `${JSON.stringify({ version: SCENARIO_VERSION, ...sections }, null, 2)}\n`;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(decodeText(bytes));
  } catch (error) {
    throw new InputError(`it is not valid JSON: ${messageOf(error).replace(/\s+/g, ' ')}`);
  }
}

export function decodeScenario(bytes: Uint8Array): Scenario {
  const json = parseJson(bytes);
  if (!isObject(json)) throw new InputError('a scenario is a JSON object');
  const { version = SCENARIO_VERSION, preset = DEFAULT_PRESET, ...sections } = json;
  if (version !== SCENARIO_VERSION && version !== String(SCENARIO_VERSION)) {
    throw new InputError(
      `its version is ${quote(version)}, and this release of SMR Lab reads version ${SCENARIO_VERSION}`,
    );
  }
  const changes: Changes = {};
  for (const [section, values] of Object.entries(sections)) {
    if (!isObject(values))
      throw new InputError(`${quote(section)} is not a section of settings, like "cache": { "size": "1G" }`);
    for (const [name, value] of Object.entries(values)) {
      changes[`${section}.${name}`] = typeof value === 'string' ? value : JSON.stringify(value);
    }
  }
  return applyChanges(presetScenario(typeof preset === 'string' ? preset : JSON.stringify(preset)), changes);
}
