// The storage systems. This is the only file of the page that names them all, and the rest finds them here.

import { systemOf } from '../core/scenario/choose-system.ts';
import type { Scenario } from '../core/systems.ts';
import { BCACHE_PAGE } from './bcache/system.ts';
import { PLAIN_PAGE } from './plain/system.ts';
import { POOL_PAGE } from './pool/system.ts';
import { SHINGLEDFS_PAGE } from './shingledfs/system.ts';
import { useRun } from './store/store.ts';
import type { PageSystem } from './system/system.ts';

export const PAGE_SYSTEMS: PageSystem[] = [BCACHE_PAGE, PLAIN_PAGE, POOL_PAGE, SHINGLEDFS_PAGE];

/** A system of the core that has no entry here is shown as plain disks. */
export function pageSystemOf(scenario: Scenario): PageSystem {
  const { name } = systemOf(scenario);
  return PAGE_SYSTEMS.find((system) => system.name === name) ?? PLAIN_PAGE;
}

/** The system of the open run. */
export function useSystem(): PageSystem {
  return pageSystemOf(useRun(({ info }) => info.scenario));
}
