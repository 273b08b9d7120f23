// ShingledFS on the page: the file browser and the buffer cache, over the bands of its disk.

import { spellSize } from '../../core/base/units.ts';
import { traitsOf } from '../../core/scenario/choose-system.ts';
import type { Scenario } from '../../core/systems.ts';
import { WAITING_DATA } from '../panels/charts/charts.ts';
import { diskFacts } from '../panels/inspector/disk-facts.ts';
import { PlatterPanel } from '../platter/PlatterPanel.tsx';
import type { PageSystem } from '../system/system.ts';
import { BufferCachePanel } from './BufferCachePanel.tsx';
import { CoherencePanel } from './CoherencePanel.tsx';
import { CopiesPanel } from './CopiesPanel.tsx';
import { FileBandsPanel, FileTracksPanel } from './FileBandsPanel.tsx';
import { FilesPanel } from './FilesPanel.tsx';
import { glossary } from './glossary.ts';
import './layout.css';
import { scenarioGroups } from './scenario-groups.ts';
import { fsSentenceOf } from './sentences.ts';

function sweep(scenario: Scenario): { size?: string } {
  const { disk, fs } = scenario;
  if (!traitsOf(scenario).hasCleaner)
    return { size: `fs.cache_size=${[1, 2, 4].map((times) => spellSize(times * fs.cache_size)).join()}` };
  // Where the number of bands is given, the spare share has no effect.
  return disk.bands > 0
    ? { size: `disk.bands=${[1, 1.25, 1.5].map((times) => Math.ceil(times * disk.bands)).join()}` }
    : {};
}

export const SHINGLEDFS_PAGE: PageSystem = {
  name: 'shingledfs',
  scenarioGroups,
  rows: [
    [FilesPanel, BufferCachePanel],
    [PlatterPanel, FileBandsPanel],
  ],
  panels: {
    files: FilesPanel,
    'buffer-cache': BufferCachePanel,
    copies: CopiesPanel,
    bands: FileBandsPanel,
    tracks: FileTracksPanel,
  },
  tabs: { Coherence: CoherencePanel },
  sentenceOf: fsSentenceOf,
  topics: ['requests', 'disk', 'queue', 'files'],
  charts: [WAITING_DATA],
  glossary,
  summary: {
    opening: 'Files pass through the buffer cache, whole.',
    clickable: 'anything',
    facts: diskFacts,
  },
  workload: { byHand: 'the file browser' },
  sweep,
};
