// The storage systems. This is the only file of the worker that names them all, and the rest finds them here.

import type { Stack } from '../core/system/stack.ts';
import { BCACHE_WORKER } from './bcache/system.ts';
import type { BcachePicture, BcacheView } from './bcache/view.ts';
import { PLAIN_WORKER, type PlainView } from './plain/system.ts';
import { POOL_WORKER } from './pool/system.ts';
import type { PoolPicture, PoolView } from './pool/view.ts';
import { SHINGLEDFS_WORKER, type ShingledFsPicture, type ShingledFsView } from './shingledfs/system.ts';
import type { WorkerSystem } from './system/system.ts';

/** A system is added by an entry here, and by its types below. */
export const WORKER_SYSTEMS: AnyWorkerSystem[] = [
  BCACHE_WORKER,
  PLAIN_WORKER,
  POOL_WORKER,
  SHINGLEDFS_WORKER,
];

export type AnyWorkerSystem = WorkerSystem<Stack, SystemView, SystemPicture>;

/** A frame holds exactly one of these. Its `name` says which. */
export type SystemView = BcacheView | PlainView | PoolView | ShingledFsView;

/** Each variant of a comparison holds one of these. */
export type SystemPicture = BcachePicture | PlainView | PoolPicture | ShingledFsPicture;

/** A system of the core that has no entry here is shown as plain disks. */
export function workerSystemOf(stack: Stack): AnyWorkerSystem {
  return WORKER_SYSTEMS.find(({ name }) => name === stack.system) ?? PLAIN_WORKER;
}
