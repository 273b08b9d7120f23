// The pool in the worker.

import type { PoolStack } from '../../core/pool/stack.ts';
import type { WorkerSystem } from '../system/system.ts';
import { poolPicture, poolView, type PoolPicture, type PoolView } from './view.ts';

export const POOL_WORKER: WorkerSystem<PoolStack, PoolView, PoolPicture> = {
  name: 'pool',
  view: ({ pool }) => poolView(pool),
  picture: ({ pool }) => poolPicture(pool),
};
