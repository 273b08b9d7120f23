// ShingledFS on the page: the file browser and the buffer cache, over the bands of its disk.

import type { PageSystem } from '../system/system.ts';
import { fsSentenceOf } from './sentences.ts';

export const SHINGLEDFS_PAGE: PageSystem = {
  name: 'shingledfs',
  sentenceOf: fsSentenceOf,
  topics: ['requests', 'disk', 'files'],
};
