// bcache on the page: the cache's buckets, its btree and its journal, over the bands of a backing disk.

import { traitsOf } from '../../core/scenario/choose-system.ts';
import { BandsPanel } from '../panels/bands/BandsPanel.tsx';
import { READ_HITS } from '../panels/charts/charts.ts';
import { PlatterPanel } from '../platter/PlatterPanel.tsx';
import type { PageSystem } from '../system/system.ts';
import { BtreePanel } from './BtreePanel.tsx';
import { BucketsPanel } from './BucketsPanel.tsx';
import { CacheControls } from './CacheControls.tsx';
import { DIRTY_DATA, WRITEBACK_RATE } from './charts.ts';
import { priorityNotes } from './choice-notes.ts';
import { bcacheFacts } from './facts.ts';
import { glossary } from './glossary.ts';
import { JournalPanel } from './JournalPanel.tsx';
import './layout.css';
import { loadOpenedPictures } from './OpenedOrSummary.tsx';
import { scenarioGroups } from './scenario-groups.ts';
import { BCACHE_RECOVERY, bcacheSentenceOf } from './sentences.ts';
import { SysfsPanel } from './SysfsPanel.tsx';
import { VariantBuckets } from './VariantBuckets.tsx';

export const BCACHE_PAGE: PageSystem = {
  name: 'bcache',
  scenarioGroups,
  rows: [[BucketsPanel], [BtreePanel, JournalPanel], [PlatterPanel, BandsPanel]],
  panels: { buckets: BucketsPanel, btree: BtreePanel, journal: JournalPanel },
  loadLaterParts: loadOpenedPictures,
  tabs: { sysfs: SysfsPanel },
  Devices: CacheControls,
  sentenceOf: bcacheSentenceOf,
  recoverySteps: BCACHE_RECOVERY,
  topics: ['requests', 'reuse', 'allocator', 'btree', 'journal', 'gc', 'writeback', 'disk', 'queue'],
  charts: [READ_HITS, DIRTY_DATA, WRITEBACK_RATE],
  glossary,
  summary: {
    opening: 'Requests go down the screen: to bcache on an SSD, then to the disk.',
    clickable: 'anything',
    facts: bcacheFacts,
  },
  workload: {
    legend: [
      { label: 'write kept in the cache', colour: 'dirty', shape: 'dot' },
      { label: 'read hit', colour: 'clean', shape: 'dot' },
      { label: 'went to the disk', colour: 'ink', shape: 'dot' },
    ],
  },
  compare: {
    Picture: VariantBuckets,
    policies: ['cache.cache_replacement_policy'],
    modes: ['cache.cache_mode'],
    baselines: { 'cache.enabled=0': 'no cache' },
  },
  sweep: (scenario) =>
    traitsOf(scenario).hasCleaner
      ? {}
      : { size: 'cache.size=32M,64M,128M', policy: 'cache.cache_replacement_policy=lru,fifo' },
  choiceNotes: priorityNotes,
};
