// The presets of all systems.

import { InputError, quote } from '../base/errors.ts';
import type { Preset } from '../system/scenario.ts';
import { SYSTEMS, type Scenario } from '../systems.ts';
import { applyChanges, defaultScenario } from './settings.ts';

export function allPresets(): Preset[] {
  return SYSTEMS.flatMap(({ presets }) => presets);
}

export function presetNamed(name: string): Preset {
  const preset = allPresets().find((candidate) => candidate.name === name);
  if (preset) return preset;
  throw new InputError(
    `${quote(name)} is not a preset; they are ${allPresets()
      .map((known) => known.name)
      .join(', ')}`,
  );
}

/** A preset's own system is switched on, and every other off. */
export function presetScenario(name: string): Scenario {
  const preset = presetNamed(name);
  const switches = SYSTEMS.flatMap(({ section, presets }): [string, string][] =>
    section ? [[`${section.name}.enabled`, presets.includes(preset) ? '1' : '0']] : [],
  );
  return applyChanges(defaultScenario(), {
    'volume.grow': '1',
    ...Object.fromEntries(switches),
    ...preset.changes,
  });
}
