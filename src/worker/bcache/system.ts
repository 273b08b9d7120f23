// bcache in the worker.

import type { BcacheStack } from '../../core/bcache/stack.ts';
import type { WorkerSystem } from '../system/system.ts';
import { bcachePicture, bcacheView, type BcachePicture, type BcacheView } from './view.ts';

export const BCACHE_WORKER: WorkerSystem<BcacheStack, BcacheView, BcachePicture> = {
  name: 'bcache',
  view: bcacheView,
  picture: bcachePicture,
};
