// bcache as a system: a part of Linux that uses a small, fast SSD as a cache for large, slow disks.

import { formatCount, SECTOR_BYTES } from '../base/units.ts';
import { countLike } from '../system/breakpoint.ts';
import { faultLines } from '../system/command.ts';
import { NO_READS, readHitPercent } from '../system/figures.ts';
import type { Run } from '../system/run.ts';
import type { System } from '../system/system.ts';
import { traitsOfDisks } from '../system/traits.ts';
import { fitToBands } from '../system/volume-disks.ts';
import { CACHE_COMMANDS } from './commands.ts';
import { diagnoseBcache } from './diagnosis.ts';
import { BCACHE_TOPICS, type BcacheEvent } from './events.ts';
import { CACHE_FIELDS, type BcacheScenario } from './fields.ts';
import { DATA_OFFSET_SECTORS } from './format/layout.ts';
import { hasBcacheMagic } from './format/superblock.ts';
import { checkSet } from './image/fsck.ts';
import { checkSetImages, ImportedSet } from './image/import.ts';
import { BCACHE_MIGRATIONS } from './migrations.ts';
import { BCACHE_PRESETS } from './presets.ts';
import { cacheLines, readCountsOf } from './report.ts';
import { bcacheRules } from './rules.ts';
import { BcacheStack } from './stack.ts';

function checkDevices({ stack: { ssd, disks } }: Run<BcacheStack>): string[] {
  const images = disks.map((image, i) => ({ name: `backing${i}`, image }));
  const { set, backings } = new ImportedSet([{ name: 'cache', image: ssd }, ...images]);
  return faultLines(checkSet(set, backings).faults);
}

export const BCACHE: System<BcacheScenario, BcacheStack, BcacheEvent> = {
  name: 'bcache',
  title: 'bcache',
  section: { name: 'cache', fields: CACHE_FIELDS },
  presets: BCACHE_PRESETS,
  traits: (scenario) => ({
    ...traitsOfDisks(scenario),
    hasSsd: true,
    hasBtree: true,
    cache: { bytes: scenario.cache.size, bucketBytes: scenario.cache.bucket_size },
  }),
  planVolumes: (scenario, wanted) => ({
    ...fitToBands(scenario, wanted, DATA_OFFSET_SECTORS * SECTOR_BYTES),
    extraBytes: new Array<number>(scenario.cache.flash_volumes).fill(scenario.cache.flash_size),
  }),
  rules: bcacheRules,
  build: (plan, saved) => new BcacheStack(plan, saved),
  migrations: BCACHE_MIGRATIONS,
  laterColumns: ['cache.cache_read_races'],
  commands: CACHE_COMMANDS,
  check: checkDevices,
  topics: BCACHE_TOPICS,
  markOf(event) {
    if (event.type === 'gc-started') return 'gc';
    return event.type === 'nodes-replaced' && event.change === 'split' ? 'split' : null;
  },
  causes: {
    'written-back': { hook: 'writeback' },
    bypass: { hook: 'admit', unasked: 'bcache could not have cached this request, so no policy was asked.' },
    'bucket-opened': {
      hook: 'steer',
      unasked:
        'This bucket was opened for bcache’s own copying or for a flash-only volume, so no policy was asked.',
    },
  },
  breakpoints: {
    gc: {
      title: 'GC number … (0 for each)',
      value: countLike('10'),
      describe: (run) => (run > 0 ? `GC ${formatCount(run)}` : 'each GC'),
      hits: (event, run) => event.type === 'gc-started' && (run === 0 || event.run === run),
    },
  },
  reportLines: cacheLines,
  ssdScores: (cache) => ({
    // Unlike sysfs's ratio it is of all reads, so a policy cannot gain by bypassing.
    readHitPercent: readHitPercent(readCountsOf(cache), NO_READS),
    bytesWritten: cache.written + cache.metadata_written,
    dirtyBytes: cache.dirty_data,
  }),
  diagnose: ({ bcache }, scenario, symptoms) => diagnoseBcache(bcache, scenario, symptoms),
  images: {
    recognises: hasBcacheMagic,
    check: checkSetImages,
    import: (images, options) => new ImportedSet(images, options),
  },
};
