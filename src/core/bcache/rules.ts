// Settings of bcache that are each fine alone, but not together.

import { formatCount, spellSize } from '../base/units.ts';
import { frontOf, isAppendOnly, showsBands } from '../disk/settings.ts';
import { diskRules } from '../system/disk-rules.ts';
import type { Rule } from '../system/scenario.ts';
import type { RuleContext } from '../system/system.ts';
import type { BcacheScenario } from './fields.ts';
import { MAX_BUCKETS, MIN_BLOCKS_PER_BUCKET, MIN_BUCKETS } from './format/layout.ts';

function cacheRules({ cache }: BcacheScenario, volumeBytes: number, hasImages: boolean): Rule[] {
  const buckets = Math.floor(cache.size / cache.bucket_size);
  const sized = `that is ${formatCount(buckets)} buckets of ${spellSize(cache.bucket_size)}`;
  return [
    [
      buckets < MIN_BUCKETS,
      'cache.size',
      `${sized}; it takes at least ${MIN_BUCKETS}, or ${spellSize(MIN_BUCKETS * cache.bucket_size)}`,
    ],
    [
      buckets > MAX_BUCKETS,
      'cache.size',
      `${sized}, and the limit is ${formatCount(MAX_BUCKETS)}; use larger buckets`,
    ],
    [
      cache.bucket_size < MIN_BLOCKS_PER_BUCKET * cache.block_size,
      'cache.bucket_size',
      `a bucket must hold at least ${MIN_BLOCKS_PER_BUCKET} blocks of ${spellSize(cache.block_size)}`,
    ],
    [
      !hasImages && volumeBytes % cache.block_size !== 0,
      'volume.size',
      `it must be a whole number of blocks of ${spellSize(cache.block_size)}`,
    ],
    [
      cache.cutoff_writeback > cache.cutoff_writeback_sync,
      'cache.cutoff_writeback',
      'it must not be above cutoff_writeback_sync',
    ],
    [
      cache.writeback_rate_fp_term_low >= cache.writeback_rate_fp_term_mid ||
        cache.writeback_rate_fp_term_mid >= cache.writeback_rate_fp_term_high,
      'cache.writeback_rate_fp_term_mid',
      'it must lie strictly between the low and the high term',
    ],
  ];
}

export function bcacheRules(scenario: BcacheScenario, { volumes, hasImages }: RuleContext): Rule[] {
  const { disk } = scenario;
  return [
    [
      hasImages && (showsBands(disk) || frontOf(disk) === 'log'),
      'disk.kind',
      'imported images need bcache, on a disk whose sectors have fixed places: conventional, or a layer other than log',
    ],
    [
      isAppendOnly(disk) &&
        showsBands(disk) &&
        (disk.kind === 'strict-append' || disk.conventional_bands === 0),
      'disk.host_layer',
      'the disk would refuse bcache’s superblock, at sector 8, as an unaligned write (21/04); choose a layer to put between them',
    ],
    ...cacheRules(scenario, volumes.bytes, hasImages),
    ...diskRules(disk, volumes.bytes, volumes.count, 'bcache'),
  ];
}
