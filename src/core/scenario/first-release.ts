// Scenarios of the first release play as they did. Its disks had no queue and no caches, and its presets kept
// their names when they got them. So a file of version 1 starts from its preset as that was then.
// In the same way, a file of any version gets the old value of each setting that came after that version.

import { isZoned } from '../disk/settings.ts';
import type { Changes } from '../system/scenario.ts';
import type { Scenario } from '../systems.ts';
import { presetNamed, presetScenario } from './presets.ts';
import { allSettings, applyChanges } from './settings.ts';

/** All zones had tracks of one size, whatever the setting said. */
export function dropUnusedTaper({ disk }: Scenario): void {
  if (isZoned(disk)) disk.inner_track_size = 0;
}

/** A preset with changes, as a file of that version means them. */
export function scenarioOfVersion(version: number, preset: string, changes: Changes): Scenario {
  const isFirst = version === 1 && !presetNamed(preset).isLater;
  const then = allSettings().flatMap((setting): [string, string][] =>
    setting.firstRelease !== undefined && (isFirst || version < (setting.addedInVersion ?? 0))
      ? [[setting.path, setting.spell(setting.firstRelease)]]
      : [],
  );
  const scenario = applyChanges(presetScenario(preset), { ...Object.fromEntries(then), ...changes });
  if (isFirst) dropUnusedTaper(scenario);
  return scenario;
}
