// Presets are data: changes to the defaults.

import { InputError, quote } from '../../base/errors.ts';
import type { Scenario } from './scenario.ts';
import { applyChanges, defaultScenario, type Changes } from './settings.ts';

export interface Preset {
  name: string;
  title: string;
  changes: Changes;
}

export const DEFAULT_PRESET = 'bcache-smr';

export const PRESETS: Preset[] = [
  { name: 'bcache-smr', title: 'bcache on a drive-managed SMR disk', changes: {} },
  { name: 'bcache-cmr', title: 'bcache on a conventional disk', changes: { 'disk.kind': 'conventional' } },
  {
    name: 'smr-drive-managed',
    title: 'A drive-managed SMR disk alone',
    changes: {
      'cache.enabled': '0',
      'workload.pattern': 'uniform',
      'workload.read_percent': '0',
      'workload.requests': '30000',
      'workload.think_time': '2ms',
      'workload.burst_requests': '3000',
      'workload.burst_pause': '20s',
    },
  },
];

export function presetNamed(name: string): Preset {
  const preset = PRESETS.find((candidate) => candidate.name === name);
  if (preset) return preset;
  throw new InputError(
    `${quote(name)} is not a preset; they are ${PRESETS.map((known) => known.name).join(', ')}`,
  );
}

export function presetScenario(name: string): Scenario {
  return applyChanges(defaultScenario(), { 'volume.grow': '1', ...presetNamed(name).changes });
}
