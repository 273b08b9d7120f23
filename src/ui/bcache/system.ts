// bcache on the page: the cache's buckets, its btree and its journal, over the bands of a backing disk.

import { READ_HITS } from '../panels/charts/charts.ts';
import type { PageSystem } from '../system/system.ts';
import { DIRTY_DATA, WRITEBACK_RATE } from './charts.ts';
import { BCACHE_RECOVERY, bcacheSentenceOf } from './sentences.ts';

export const BCACHE_PAGE: PageSystem = {
  name: 'bcache',
  sentenceOf: bcacheSentenceOf,
  recoverySteps: BCACHE_RECOVERY,
  topics: ['requests', 'reuse', 'allocator', 'btree', 'journal', 'gc', 'writeback', 'disk'],
  charts: [READ_HITS, DIRTY_DATA, WRITEBACK_RATE],
};
