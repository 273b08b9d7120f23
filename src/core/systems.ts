// The storage systems. This is the only file of the core that names them all.

import type { SharedEvent } from './base/events.ts';
import type { BcacheEvent } from './bcache/events.ts';
import type { PoolEvent } from './pool/events.ts';
import type { FsEvent } from './shingledfs/events.ts';

export type SimEvent = SharedEvent | BcacheEvent | PoolEvent | (FsEvent & { disk: number });
