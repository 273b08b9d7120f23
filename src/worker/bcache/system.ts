// bcache in the worker.

import type { BcacheStack } from '../../core/bcache/stack.ts';
import type { WorkerSystem } from '../system/system.ts';
import { inspectBcache } from './inspect.ts';
import { bcachePicture, bcacheView, type BcachePicture, type BcacheView } from './view.ts';

export const BCACHE_WORKER: WorkerSystem<BcacheStack, BcacheView, BcachePicture> = {
  name: 'bcache',
  view: bcacheView,
  picture: bcachePicture,
  faultsOf: ({ state }, volume) => state.disks.at(volume)?.faults ?? null,
  inspect: inspectBcache,
};
