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
    help: 'Use bcache, the part of Linux that makes a small, fast SSD a cache for a large, slow disk.',
  },
  size: {
    ...size(256 * KIB, 16 * TIB),
    ...fixed,
    default: 64 * MIB,
    help: 'The size of the SSD that serves as the cache. Linux needs it to hold at least 513 buckets.',
  },
  bucket_size: {
    ...size(4 * KIB, 16 * MIB, 'power of two'),
    ...fixed,
    default: 64 * KIB,
    help: 'bcache divides the SSD into buckets of this size. It fills a bucket from start to end, and empties it all at once.',
  },
  block_size: {
    ...size(512, 4 * KIB, 'power of two'),
    ...fixed,
    advanced: true,
    default: 512,
    help: 'The smallest piece that bcache writes to the SSD. A request that is not made of whole blocks bypasses the cache.',
  },
  cache_mode: {
    ...choice(CACHE_MODES),
    ...basic,
    default: 'writeback',
    help: 'Where a write goes: to both the SSD and the disk (writethrough), to the SSD now and the disk later (writeback), or only to the disk (writearound). With none, nothing new is cached.',
  },
  cache_replacement_policy: {
    ...choice(REPLACEMENT_POLICIES),
    ...basic,
    default: 'lru',
    help: 'Which bucket is emptied when room is needed: one that holds little and has not been used lately (lru), the next one in turn (fifo), or any (random).',
  },
  sequential_cutoff: {
    ...size(0, 4 * GIB),
    ...basic,
    default: 4 * MIB,
    help: 'Once requests have followed one another for this many bytes, they bypass the cache, because a disk is fast at such work. With 0 they never do.',
  },
  readahead_cache_policy: {
    ...choice(['all', 'meta-only']),
    ...advanced,
    default: 'all',
    help: 'Read-ahead is data that is read before a program asks for it. With meta-only, a trace’s read-ahead is cached only if it is a file system’s metadata.',
  },
  writeback_running: {
    ...SWITCH,
    ...basic,
    default: true,
    help: 'Copy dirty data, which is so far only on the SSD, to the disk in the background.',
  },
  writeback_percent: {
    ...whole(0, 40, '%'),
    ...basic,
    default: 10,
    help: 'The share of the cache that bcache aims to keep dirty. The further above it the cache is, the faster it writes back. With 0 it always writes back at full speed.',
  },
  writeback_delay: {
    ...whole(0, INT_MAX, 's'),
    ...advanced,
    default: 30,
    help: 'How long writeback rests after it has gone through the whole volume.',
  },
  writeback_batches: {
    ...whole(1, 64, 'batches'),
    ...advanced,
    default: 64,
    firstRelease: 1,
    help: 'Writeback sends dirty data in batches. This is how many can be on their way to a disk at once. Linux has no such setting.',
  },
  writeback_rate_minimum: {
    ...whole(1, INT_MAX, 'sectors/s'),
    ...advanced,
    default: 8,
    help: 'The slowest that writeback goes. It runs at this rate while there is less dirty data than writeback_percent.',
  },
  writeback_rate_update_seconds: {
    ...whole(1, 60, 's'),
    ...advanced,
    default: 5,
    help: 'How often bcache works out a new rate for writeback.',
  },
  writeback_rate_p_term_inverse: {
    ...whole(1, INT_MAX),
    ...advanced,
    default: 40,
    help: 'The main (proportional) part of the rate is set to clear the excess of dirty data in this many seconds. A smaller number writes back faster.',
  },
  writeback_rate_i_term_inverse: {
    ...whole(1, INT_MAX),
    ...advanced,
    default: 10000,
    help: 'The second (integral) part of the rate is the excess, added up over time, divided by this. It speeds writeback up when an excess lasts.',
  },
  writeback_consider_fragment: {
    ...SWITCH,
    ...advanced,
    default: true,
    help: 'Write back faster when a little dirty data is spread over many buckets, since none of those can be reused.',
  },
  writeback_rate_fp_term_low: {
    ...whole(1, INT_MAX),
    ...advanced,
    default: 1,
    help: 'How strongly such scattered dirty data speeds writeback up, when 51% to 57% of the buckets are in use.',
  },
  writeback_rate_fp_term_mid: {
    ...whole(1, INT_MAX),
    ...advanced,
    default: 10,
    help: 'How strongly scattered dirty data speeds writeback up, when 58% to 64% of the buckets are in use.',
  },
  writeback_rate_fp_term_high: {
    ...whole(1, INT_MAX),
    ...advanced,
    default: 1000,
    help: 'How strongly scattered dirty data speeds writeback up, when 65% or more of the buckets are in use.',
  },
  idle_max_writeback_rate: {
    ...SWITCH,
    ...advanced,
    default: true,
    help: 'Write back at full speed once no request has come for a while: about 30 seconds for each attached disk.',
  },
  cutoff_writeback: {
    ...whole(0, 70, '%'),
    ...advanced,
    default: 40,
    help: 'When more than this share of the buckets is in use, asynchronous writes (which no program waits for) go to the disk as well, so that they add no dirty data.',
  },
  cutoff_writeback_sync: {
    ...whole(0, 90, '%'),
    ...advanced,
    default: 70,
    help: 'When more than this share of the buckets is in use, synchronous writes and writes of metadata go to the disk as well.',
  },
  congested_read_threshold_us: {
    ...whole(0, INT_MAX, 'µs'),
    ...advanced,
    default: 2000,
    help: 'If a read from the SSD takes longer than this, bcache takes the SSD to be overloaded, and lets some requests bypass it. With 0 it never does.',
  },
  congested_write_threshold_us: {
    ...whole(0, INT_MAX, 'µs'),
    ...advanced,
    default: 20000,
    help: 'If a write to the SSD takes longer than this, bcache takes the SSD to be overloaded, and lets some requests bypass it. With 0 it never does.',
  },
  journal_delay_ms: {
    ...whole(0, 65535, 'ms'),
    ...advanced,
    default: 100,
    help: 'How long new keys are collected in memory before they are written to the journal. A power cut in that time loses them.',
  },
  gc_always_rewrite: {
    ...SWITCH,
    ...advanced,
    default: false,
    help: 'Garbage collection (GC) writes a fresh copy of every btree node, and not only of those with many stale keys.',
  },
  gc_after_writeback: {
    ...SWITCH,
    ...advanced,
    default: false,
    help: 'Run a garbage collection as soon as all of a disk’s dirty data is written back, if half of the cache was in use. That makes its buckets reusable sooner.',
  },
  copy_gc_enabled: {
    ...SWITCH,
    ...advanced,
    default: false,
    help: 'Let garbage collection copy the data of nearly empty buckets together, so that they can be reused. This is called moving GC.',
  },
  journal: {
    ...SWITCH,
    ...advanced,
    default: true,
    help: 'Save new keys in the journal first. Without it, each write must wait until its btree leaf is written. Linux has no such switch.',
  },
  read_races: {
    ...SWITCH,
    ...advanced,
    default: true,
    firstRelease: false,
    help: 'Allow a bucket to be reused while it is being read. The read then has to be made again, from the disk. Linux always allows this.',
  },
  discard: {
    ...SWITCH,
    ...advanced,
    default: false,
    help: 'Before a bucket is reused, tell the SSD that its old data is no longer needed.',
  },
  partial_stripes_expensive: {
    ...SWITCH,
    ...advanced,
    default: false,
    help: 'Treat the disk as a RAID array with parity, on which writing part of a stripe is slow. bcache then gathers whole stripes, and writes those back first.',
  },
  stripe_size: {
    ...size(4 * KIB, TIB, 4 * KIB),
    ...advanced,
    default: 4 * MIB,
    help: 'The size of a stripe, which is the piece of a RAID array that is spread once over all of its disks.',
  },
  io_error_limit: {
    ...whole(1, INT_MAX),
    ...advanced,
    default: 8,
    help: 'After this many errors from the SSD, bcache gives up on the cache.',
  },
  io_error_halflife: {
    ...whole(0, INT_MAX, 'I/Os'),
    ...advanced,
    default: 0,
    help: 'The count of the SSD’s errors is halved over this many reads and writes. Below 88, errors are never forgotten.',
  },
  backing_io_error_limit: {
    ...whole(1, INT_MAX),
    ...advanced,
    default: 64,
    help: 'After this many errors from a disk behind the cache, bcache stops that disk.',
  },
  stop_when_cache_set_failed: {
    ...choice(['auto', 'always']),
    ...advanced,
    default: 'auto',
    help: 'What happens to a disk when the cache fails. With auto it runs on alone, unless it had dirty data in the cache. With always it is stopped.',
  },
  flash_volumes: {
    ...whole(0, 8),
    ...fixed,
    advanced: true,
    default: 0,
    help: 'How many flash-only volumes to make. Their data lives only on the SSD, with no disk behind it.',
  },
  flash_size: {
    ...size(4 * KIB, 64 * TIB, 4 * KIB),
    ...fixed,
    advanced: true,
    default: 8 * MIB,
    help: 'The size of each flash-only volume. It takes room on the SSD only as it is written.',
  },
};
