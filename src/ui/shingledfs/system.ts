// ShingledFS on the page: the file browser and the buffer cache, over the bands of its disk.

import { WAITING_DATA } from '../panels/charts/charts.ts';
import { diskFacts } from '../panels/inspector/disk-facts.ts';
import type { PageSystem } from '../system/system.ts';
import { fsSentenceOf } from './sentences.ts';

export const SHINGLEDFS_PAGE: PageSystem = {
  name: 'shingledfs',
  sentenceOf: fsSentenceOf,
  topics: ['requests', 'disk', 'files'],
  charts: [WAITING_DATA],
  glossary: {
    'buffer cache': 'The memory in which ShingledFS keeps open files, whole.',
    FUSE: 'Linux’s way of running a file system as an ordinary program.',
    'page cache': 'The kernel’s copy of recently used parts of files.',
  },
  summary: {
    opening: 'Files pass through the buffer cache, whole.',
    clickable: 'anything',
    facts: diskFacts,
  },
  workload: { byHand: 'the file browser' },
};
