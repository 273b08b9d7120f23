// Plain disks as a system. It has no settings of its own, and runs whenever no other system is chosen.

import { formatDuration, SECOND } from '../base/units.ts';
import { frontOf } from '../disk/settings.ts';
import type { Diagnosis, Symptoms } from '../system/diagnosis.ts';
import { diskRules } from '../system/disk-rules.ts';
import type { SharedScenario } from '../system/scenario.ts';
import type { System } from '../system/system.ts';
import { traitsOfDisks } from '../system/traits.ts';
import { fitToBands } from '../system/volume-disks.ts';
import { DRIVE_PRESETS } from './drive-presets.ts';
import { PLAIN_PRESETS } from './presets.ts';
import { PlainStack, type PlainState } from './stack.ts';

function diagnose(
  { disks }: PlainStack,
  { disk }: SharedScenario,
  { longestLatencyUs }: Symptoms,
): Diagnosis[] {
  const isForced =
    frontOf(disk) === 'persistent-cache' && disks.some(({ state }) => state.counters.forcedCleanings > 0);
  if (!isForced || longestLatencyUs < SECOND / 2) return [];
  const text = `The disk’s persistent cache has filled, and a request took ${formatDuration(longestLatencyUs)}.`;
  return [{ case: 'raid-rebuild', text }];
}

export const PLAIN: System<SharedScenario, PlainStack, never> = {
  name: 'plain',
  title: 'plain disks',
  section: null,
  presets: [...PLAIN_PRESETS, ...DRIVE_PRESETS],
  traits: traitsOfDisks,
  planVolumes: (scenario, wanted) => fitToBands(scenario, wanted),
  rules: ({ disk }, { volumes }) => diskRules(disk, volumes.bytes, volumes.count),
  build: (plan, saved) => new PlainStack(plan, saved),
  // Version 1 had a field for every system.
  migrations: [({ disks }: PlainState): PlainState => ({ disks })],
  commands: {},
  topics: {},
  diagnose,
};
