// The SCENARIO argument and the --set option.

import { existsSync, readFileSync, statSync } from 'node:fs';
import type { Command } from 'commander';
import { InputError, quote } from '../core/base/errors.ts';
import { DEFAULT_PRESET, PRESETS, presetScenario } from '../core/simulation/scenario/presets.ts';
import { checkScenarioSize, decodeScenario } from '../core/simulation/scenario/scenario-file.ts';
import type { Scenario } from '../core/simulation/scenario/scenario.ts';
import { applyChanges, parseAssignment, type Changes } from '../core/simulation/scenario/settings.ts';
import { withFile } from './program.ts';

const PRESET_NAMES = PRESETS.map((preset) => preset.name);

export function withScenario(command: Command): Command {
  return command
    .argument('[scenario]', `a JSON file, or a preset: ${PRESET_NAMES.join(', ')}`, DEFAULT_PRESET)
    .option(
      '--set <path=value>',
      'change one setting; `smrlab settings` lists them',
      (text: string, earlier: string[] = []) => [...earlier, text],
    );
}

function baseScenario(name: string): Scenario {
  if (PRESET_NAMES.includes(name)) return presetScenario(name);
  if (!existsSync(name))
    throw new InputError(`${quote(name)} is neither a file nor a preset (${PRESET_NAMES.join(', ')})`);
  return withFile(name, () => {
    checkScenarioSize(statSync(name).size);
    return decodeScenario(readFileSync(name));
  });
}

export function loadScenario(name: string, assignments: string[] = [], more: Changes = {}): Scenario {
  return applyChanges(baseScenario(name), {
    ...Object.fromEntries(assignments.map(parseAssignment)),
    ...more,
  });
}
