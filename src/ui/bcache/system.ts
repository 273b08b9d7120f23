// bcache on the page: the cache's buckets, its btree and its journal, over the bands of a backing disk.

import type { PageSystem } from '../system/system.ts';
import { BCACHE_RECOVERY, bcacheSentenceOf } from './sentences.ts';

export const BCACHE_PAGE: PageSystem = {
  name: 'bcache',
  sentenceOf: bcacheSentenceOf,
  recoverySteps: BCACHE_RECOVERY,
  topics: ['requests', 'reuse', 'allocator', 'btree', 'journal', 'gc', 'writeback', 'disk'],
};
