// The disks for which a setting has an effect.

import { frontOf, type DiskSettings, type Front } from '../disk/settings.ts';
import type { Setup } from '../system/scenario.ts';
import type { Scenario } from '../systems.ts';
import { traitsOf } from './choose-system.ts';

interface Condition {
  applies: (setup: Setup<Scenario>) => boolean;
}

export function when(test: (disk: DiskSettings) => boolean): Condition {
  return { applies: ({ scenario }) => traitsOf(scenario).disks.some(test) };
}

export function only(...fronts: Front[]): Condition {
  return when((disk) => fronts.includes(frontOf(disk)));
}

export const circular = only('persistent-cache', 'host-aware');
