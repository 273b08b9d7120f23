// The pool on the page: the buckets of each member, over its tiers and its metadata.

import { READ_HITS } from '../panels/charts/charts.ts';
import { PlatterPanel } from '../platter/PlatterPanel.tsx';
import type { PageSystem } from '../system/system.ts';
import { COPYGC_RATE, REBALANCE_RATE, TO_BE_MOVED } from './charts.ts';
import { MEMBER_LEGEND } from './draw-member.ts';
import { poolFacts } from './facts.ts';
import { glossary } from './glossary.ts';
import './layout.css';
import { MemberControls } from './MemberControls.tsx';
import { MembersPanel } from './MembersPanel.tsx';
import { MetadataPanel } from './MetadataPanel.tsx';
import { scenarioGroups } from './scenario-groups.ts';
import { POOL_RECOVERY, poolSentenceOf } from './sentences.ts';
import { TiersPanel } from './TiersPanel.tsx';
import { VariantMembers } from './VariantMembers.tsx';

export const POOL_PAGE: PageSystem = {
  name: 'pool',
  scenarioGroups,
  rows: [
    [PlatterPanel, MembersPanel],
    [TiersPanel, MetadataPanel],
  ],
  panels: { members: MembersPanel, tiers: TiersPanel },
  Devices: MemberControls,
  sentenceOf: poolSentenceOf,
  recoverySteps: POOL_RECOVERY,
  topics: ['requests', 'allocator', 'journal', 'btree', 'gc', 'rebalance', 'disk', 'queue'],
  // Its zones open and fill all the time.
  hidesDiskEvents: true,
  charts: [READ_HITS, TO_BE_MOVED, REBALANCE_RATE, COPYGC_RATE],
  glossary,
  summary: {
    opening: 'Every write is appended to a bucket, and nothing is changed in place.',
    clickable: 'anything',
    facts: poolFacts,
  },
  workload: {
    legend: [
      { label: 'write to an SSD', colour: 'dirty', shape: 'dot' },
      { label: 'read from an SSD', colour: 'clean', shape: 'dot' },
      { label: 'any other', colour: 'ink', shape: 'dot' },
    ],
  },
  compare: {
    Picture: VariantMembers,
    legend: MEMBER_LEGEND.slice(0, -2),
    baselines: { 'pool.enabled=0 cache.enabled=1 disk.kind=drive-managed': 'bcache on a drive-managed disk' },
  },
};
