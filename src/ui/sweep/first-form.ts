// The sweep that is offered before the user has written one.

import { spellSize } from '../../core/base/units.ts';
import { traitsOf } from '../../core/scenario/choose-system.ts';
import type { Scenario } from '../../core/systems.ts';

export interface SweepForm {
  /** Each is PATH=A,B,C. */
  axes: string[];
  seeds: string;
}

function sizeAxis(scenario: Scenario): string {
  const { cache, disk, fs } = scenario;
  if (!traitsOf(scenario).hasCleaner) {
    if (fs.enabled)
      return `fs.cache_size=${[1, 2, 4].map((times) => spellSize(times * fs.cache_size)).join()}`;
    return cache.enabled ? 'cache.size=32M,64M,128M' : 'disk.band_size=2M,4M,8M';
  }
  // Where the number of bands is given, the spare share has no effect.
  return fs.enabled && disk.bands > 0
    ? `disk.bands=${[1, 1.25, 1.5].map((times) => Math.ceil(times * disk.bands)).join()}`
    : 'disk.spare=0.1,0.2,0.3';
}

export function firstForm(scenario: Scenario): SweepForm {
  const builtIn = traitsOf(scenario).hasCleaner
    ? ['disk.cleaner=greedy,fifo']
    : scenario.cache.enabled
      ? ['cache.cache_replacement_policy=lru,fifo']
      : [];
  return {
    axes: [sizeAxis(scenario), ...(scenario.policy.source ? ['policy=mine,none'] : builtIn)],
    seeds: '3',
  };
}
