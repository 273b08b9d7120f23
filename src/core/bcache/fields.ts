// Defaults are Linux's, except for the sizes, which are small enough to watch, and the cache mode.

import { GIB, KIB, MIB, TIB } from '../base/units.ts';
import { choice, size, SWITCH, whole, type Fields } from '../system/field.ts';
import type { Setup, SharedScenario } from '../system/scenario.ts';
import { CACHE_MODES, REPLACEMENT_POLICIES } from './format/superblock.ts';
import type { BcacheSettings } from './settings.ts';

const INT_MAX = 0x7fffffff;

export interface BcacheScenario extends SharedScenario {
  cache: BcacheSettings & {
    enabled: boolean;
    size: number;
    bucket_size: number;
    block_size: number;
    flash_volumes: number;
    flash_size: number;
  };
}

const fixed = { applies: ({ hasImages }: Setup): boolean => !hasImages };
const basic = { live: true };
const advanced = { ...basic, advanced: true };

export const CACHE_FIELDS: Fields<BcacheScenario['cache'], Setup> = {
  enabled: {
    ...SWITCH,
    default: true,
    applies: ({ hasImages }) => !hasImages,
    help: 'Put bcache in front of the disk.',
  },
  size: {
    ...size(256 * KIB, 16 * TIB),
    ...fixed,
    default: 64 * MIB,
    help: 'The SSD. Linux needs at least 513 buckets.',
  },
  bucket_size: {
    ...size(4 * KIB, 16 * MIB, 'power of two'),
    ...fixed,
    default: 64 * KIB,
    help: 'The unit that is written in order and emptied whole.',
  },
  block_size: {
    ...size(512, 4 * KIB, 'power of two'),
    ...fixed,
    advanced: true,
    default: 512,
    help: 'The smallest write. Unaligned requests bypass.',
  },
  cache_mode: {
    ...choice(CACHE_MODES),
    ...basic,
    default: 'writeback',
    help: 'Whether writes go to the cache, the disk or both.',
  },
  cache_replacement_policy: {
    ...choice(REPLACEMENT_POLICIES),
    ...basic,
    default: 'lru',
    help: 'Which buckets are reused first.',
  },
  sequential_cutoff: {
    ...size(0, 4 * GIB),
    ...basic,
    default: 4 * MIB,
    help: 'Longer sequential runs bypass the cache; 0 for never.',
  },
  readahead_cache_policy: {
    ...choice(['all', 'meta-only']),
    ...advanced,
    default: 'all',
    help: 'With meta-only, a trace’s read-ahead bypasses the cache unless it reads metadata.',
  },
  writeback_running: {
    ...SWITCH,
    ...basic,
    default: true,
    help: 'Copy dirty data to the disk in the background.',
  },
  writeback_percent: {
    ...whole(0, 40, '%'),
    ...basic,
    default: 10,
    help: 'The dirty share to steer for; 0 writes back at full speed.',
  },
  writeback_delay: {
    ...whole(0, INT_MAX, 's'),
    ...advanced,
    default: 30,
    help: 'The pause after writeback has covered the whole volume.',
  },
  writeback_batches: {
    ...whole(1, 64, 'batches'),
    ...advanced,
    default: 64,
    firstRelease: 1,
    help: 'How many batches writeback may have on their way to a disk. Linux has no such setting.',
  },
  writeback_rate_minimum: {
    ...whole(1, INT_MAX, 'sectors/s'),
    ...advanced,
    default: 8,
    help: 'The rate while dirty data is below its target.',
  },
  writeback_rate_update_seconds: {
    ...whole(1, 60, 's'),
    ...advanced,
    default: 5,
    help: 'How often the rate is worked out.',
  },
  writeback_rate_p_term_inverse: {
    ...whole(1, INT_MAX),
    ...advanced,
    default: 40,
    help: 'The seconds in which to retire the excess.',
  },
  writeback_rate_i_term_inverse: {
    ...whole(1, INT_MAX),
    ...advanced,
    default: 10000,
    help: 'Divides the summed error.',
  },
  writeback_consider_fragment: {
    ...SWITCH,
    ...advanced,
    default: true,
    help: 'Hurry when little dirty data holds many buckets.',
  },
  writeback_rate_fp_term_low: {
    ...whole(1, INT_MAX),
    ...advanced,
    default: 1,
    help: 'How much to hurry from 51% of buckets in use.',
  },
  writeback_rate_fp_term_mid: {
    ...whole(1, INT_MAX),
    ...advanced,
    default: 10,
    help: 'How much to hurry from 58%.',
  },
  writeback_rate_fp_term_high: {
    ...whole(1, INT_MAX),
    ...advanced,
    default: 1000,
    help: 'How much to hurry from 65%.',
  },
  idle_max_writeback_rate: {
    ...SWITCH,
    ...advanced,
    default: true,
    help: 'Lift the rate limit after about 30 idle seconds for each attached disk.',
  },
  cutoff_writeback: {
    ...whole(0, 70, '%'),
    ...advanced,
    default: 40,
    help: 'Above this share of buckets in use, asynchronous writes go through.',
  },
  cutoff_writeback_sync: {
    ...whole(0, 90, '%'),
    ...advanced,
    default: 70,
    help: 'The same for synchronous writes and metadata.',
  },
  congested_read_threshold_us: {
    ...whole(0, INT_MAX, 'µs'),
    ...advanced,
    default: 2000,
    help: 'A slower cache read counts as congestion; 0 for never.',
  },
  congested_write_threshold_us: {
    ...whole(0, INT_MAX, 'µs'),
    ...advanced,
    default: 20000,
    help: 'The same for writes.',
  },
  journal_delay_ms: {
    ...whole(0, 65535, 'ms'),
    ...advanced,
    default: 100,
    help: 'How long a journal entry collects keys.',
  },
  gc_always_rewrite: { ...SWITCH, ...advanced, default: false, help: 'GC copies every btree node.' },
  gc_after_writeback: {
    ...SWITCH,
    ...advanced,
    default: false,
    help: 'Run a GC when a device becomes clean, if the cache was half full.',
  },
  copy_gc_enabled: {
    ...SWITCH,
    ...advanced,
    default: false,
    help: 'Moving GC: copy the data of nearly empty buckets together.',
  },
  journal: {
    ...SWITCH,
    ...advanced,
    default: true,
    help: 'Without it, each write waits for its leaf. Linux has no such switch.',
  },
  read_races: {
    ...SWITCH,
    ...advanced,
    default: true,
    firstRelease: false,
    help: 'A bucket can be reused while it is being read, and the read then goes to the disk. In Linux it always can.',
  },
  discard: { ...SWITCH, ...advanced, default: false, help: 'Discard a bucket before it is reused.' },
  partial_stripes_expensive: {
    ...SWITCH,
    ...advanced,
    default: false,
    help: 'The disk is parity RAID, so whole stripes are worth waiting for.',
  },
  stripe_size: {
    ...size(4 * KIB, TIB, 4 * KIB),
    ...advanced,
    default: 4 * MIB,
    help: 'The size of such a stripe.',
  },
  io_error_limit: {
    ...whole(1, INT_MAX),
    ...advanced,
    default: 8,
    help: 'The set fails after this many errors of the SSD.',
  },
  io_error_halflife: {
    ...whole(0, INT_MAX, 'I/Os'),
    ...advanced,
    default: 0,
    help: 'How fast errors are forgotten; below 88 for never.',
  },
  backing_io_error_limit: {
    ...whole(1, INT_MAX),
    ...advanced,
    default: 64,
    help: 'A backing device stops after this many errors.',
  },
  stop_when_cache_set_failed: {
    ...choice(['auto', 'always']),
    ...advanced,
    default: 'auto',
    help: 'With auto, a device with no dirty data runs on without its cache.',
  },
  flash_volumes: {
    ...whole(0, 8),
    ...fixed,
    advanced: true,
    default: 0,
    help: 'Thin volumes that live only in the cache.',
  },
  flash_size: {
    ...size(4 * KIB, 64 * TIB, 4 * KIB),
    ...fixed,
    advanced: true,
    default: 8 * MIB,
    help: 'The size of each. No space is set aside for it.',
  },
};
