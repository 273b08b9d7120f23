// Plain disks on the page. It also stands in for a system that has no entry in the page's list.

import { SHARED_TOPICS } from '../../core/base/event-topics.ts';
import type { SharedEvent } from '../../core/base/events.ts';
import type { SimEvent } from '../../core/systems.ts';
import { BandsPanel } from '../panels/bands/BandsPanel.tsx';
import { WAITING_DATA } from '../panels/charts/charts.ts';
import { diskFacts } from '../panels/inspector/disk-facts.ts';
import { say, sharedSentenceOf } from '../panels/log/sentences.ts';
import { PlatterPanel } from '../platter/PlatterPanel.tsx';
import type { PageSystem } from '../system/system.ts';
import './layout.css';
import { scenarioGroups } from './scenario-groups.ts';

const isShared = (event: SimEvent): event is SharedEvent => Object.hasOwn(SHARED_TOPICS, event.type);

export const PLAIN_PAGE: PageSystem = {
  name: 'plain',
  scenarioGroups,
  rows: [[PlatterPanel, BandsPanel]],
  sentenceOf: (event) => (isShared(event) ? sharedSentenceOf(event) : say('ink', null, event.type)),
  topics: ['requests', 'disk', 'queue'],
  charts: [WAITING_DATA],
  summary: { opening: 'Requests go straight to the disk.', clickable: 'a band', facts: diskFacts },
};
