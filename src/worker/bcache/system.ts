// bcache in the worker.

import type { BcacheStack } from '../../core/bcache/stack.ts';
import type { WorkerSystem } from '../system/system.ts';
import { bucketCost } from './bucket-cost.ts';
import { bucketLife } from './bucket-life.ts';
import { inspectBcache } from './inspect.ts';
import { BCACHE_LOCATOR } from './locator.ts';
import { BCACHE_REQUEST_STEPS } from './request-steps.ts';
import { bcachePicture, bcacheView, type BcachePicture, type BcacheView } from './view.ts';

export const BCACHE_WORKER: WorkerSystem<BcacheStack, BcacheView, BcachePicture> = {
  name: 'bcache',
  view: bcacheView,
  picture: bcachePicture,
  faultsOf: ({ state }, volume) => state.disks.at(volume)?.faults ?? null,
  inspect: inspectBcache,
  questions: {
    sectors: BCACHE_LOCATOR,
    request: BCACHE_REQUEST_STEPS,
    bucketLife,
    bucketCost,
    unchosenVictim: 'When bcache starts, it fills its first reserves with buckets that no key points to.',
  },
};
