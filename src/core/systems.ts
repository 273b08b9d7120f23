// The storage systems. This is the only file of the core that names them all, and the rest finds them here.

import type { SharedEvent } from './base/events.ts';
import type { BcacheEvent } from './bcache/events.ts';
import type { BcacheScenario } from './bcache/fields.ts';
import type { CacheReport } from './bcache/report.ts';
import { BcacheStack } from './bcache/stack.ts';
import { BCACHE } from './bcache/system.ts';
import { PlainStack } from './plain/stack.ts';
import { PLAIN } from './plain/system.ts';
import type { PoolEvent } from './pool/events.ts';
import type { PoolScenario } from './pool/fields.ts';
import type { PoolReport } from './pool/report.ts';
import { PoolStack } from './pool/stack.ts';
import { POOL } from './pool/system.ts';
import type { FsEvent } from './shingledfs/events.ts';
import type { FsScenario } from './shingledfs/fields.ts';
import type { FsReport } from './shingledfs/report.ts';
import { FileStack } from './shingledfs/stack.ts';
import { SHINGLEDFS } from './shingledfs/system.ts';
import { Stack } from './system/stack.ts';
import type { System } from './system/system.ts';

/** A system is added by an entry here, and by its types below. Presets and settings are listed in this order. */
export const SYSTEMS: AnySystem[] = [BCACHE, PLAIN, POOL, SHINGLEDFS];

export const DEFAULT_PRESET = BCACHE.presets[0].name;

/** A member of the list. Each is given the whole scenario, and reads only its own part. */
export type AnySystem = System<Scenario, Stack, SimEvent>;

/** A run holds exactly one of these. Its `system` says which. */
export type AnyStack = BcacheStack | PlainStack | PoolStack | FileStack;

export type Scenario = BcacheScenario & PoolScenario & FsScenario;

export type SimEvent = SharedEvent | BcacheEvent | PoolEvent | (FsEvent & { disk: number });

/** The sections of the report. All are null but that of the system that ran. */
export interface SystemReports {
  cache: CacheReport | null;
  pool: PoolReport | null;
  fs: FsReport | null;
}
