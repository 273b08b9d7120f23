// The pool on the page: the buckets of each member, over its tiers and its metadata.

import { READ_HITS } from '../panels/charts/charts.ts';
import type { PageSystem } from '../system/system.ts';
import { TO_BE_MOVED } from './charts.ts';
import { POOL_RECOVERY, poolSentenceOf } from './sentences.ts';

export const POOL_PAGE: PageSystem = {
  name: 'pool',
  sentenceOf: poolSentenceOf,
  recoverySteps: POOL_RECOVERY,
  topics: ['requests', 'allocator', 'journal', 'btree', 'gc', 'rebalance', 'disk'],
  charts: [READ_HITS, TO_BE_MOVED],
};
