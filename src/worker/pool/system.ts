// The pool in the worker. In a selection or a question, `disk` is a member and `band` is one of its buckets.

import type { PoolStack } from '../../core/pool/stack.ts';
import type { WorkerSystem } from '../system/system.ts';
import { inspectExtent, inspectPoolBucket } from './inspect.ts';
import { POOL_QUESTIONS } from './questions.ts';
import { poolPicture, poolView, type PoolPicture, type PoolView } from './view.ts';

export const POOL_WORKER: WorkerSystem<PoolStack, PoolView, PoolPicture> = {
  name: 'pool',
  view: ({ pool }) => poolView(pool),
  picture: ({ pool }) => poolPicture(pool),
  inspect(stack, selection) {
    if (selection.kind === 'band') return inspectPoolBucket(stack, selection.disk, selection.band);
    return selection.kind === 'sector' ? inspectExtent(stack, selection.volume, selection.sector) : null;
  },
  questions: POOL_QUESTIONS,
  narrated: [],
};
