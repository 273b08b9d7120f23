// The pool as a system: several devices of any kind, which together hold all the volumes, in the manner of bcachefs.

import { NO_READS, readHitPercent } from '../system/figures.ts';
import type { System } from '../system/system.ts';
import { traitsOfDisks, type Traits } from '../system/traits.ts';
import { fsckPool, POOL_COMMANDS } from './commands.ts';
import { POOL_TOPICS, type PoolEvent } from './events.ts';
import { POOL_FIELDS, type PoolScenario } from './fields.ts';
import { isPoolMember } from './format/superblock.ts';
import { POOL_MIGRATIONS } from './migrations.ts';
import { POOL_PRESETS } from './presets.ts';
import { checkPool } from './recovery/fsck.ts';
import { poolLines, readCountsOfPool } from './report.ts';
import { parseMembers } from './settings.ts';
import { poolRules } from './sizing.ts';
import { PoolStack } from './stack.ts';

function traits(scenario: PoolScenario): Traits {
  return {
    ...traitsOfDisks(scenario),
    // The members' kinds take the place of `disk.kind`.
    disks: parseMembers(scenario.pool.members).flatMap(({ kind }) =>
      kind === 'ssd' ? [] : { ...scenario.disk, kind, host_layer: 'none' },
    ),
    ignoredSettings: ['disk.kind', 'disk.host_layer', 'disk.conventional_bands', 'disk.block_size'],
    hasSsd: true,
    hasBtree: true,
    hasCleaner: true,
    hasPlacement: true,
    mostStreams: { count: scenario.pool.write_points, path: 'pool.write_points' },
    isSizedByStreams: scenario.disk.layer === 'log',
  };
}

export const POOL: System<PoolScenario, PoolStack, PoolEvent> = {
  name: 'pool',
  title: 'pool',
  titleWithArticle: 'a pool',
  laterColumns: ['pool.timesMs.splitWait'],
  section: { name: 'pool', fields: POOL_FIELDS },
  presets: POOL_PRESETS,
  traits,
  rules: poolRules,
  build: (plan, saved) => new PoolStack(plan, saved),
  migrations: POOL_MIGRATIONS,
  commands: POOL_COMMANDS,
  check: fsckPool,
  topics: POOL_TOPICS,
  markOf: (event) => (event.type === 'pool-split' ? 'split' : null),
  causes: {
    'pool-bucket-opened': {
      hook: 'place',
      unasked: 'This bucket was opened for the pool’s own work, so no policy was asked.',
    },
  },
  reportLines: poolLines,
  ssdScores: (pool) => ({
    readHitPercent: readHitPercent(readCountsOfPool(pool), NO_READS),
    bytesWritten: pool.bytesWritten.flash,
  }),
  images: {
    recognises: isPoolMember,
    check: checkPool,
    import: 'it is a member of a pool, which cannot be opened again; smrlab fsck checks it',
  },
};
