// The gallery's policies for bcache. Most choose the dirty data that is written back, and one what is cached at all.

import { BURSTS, onSmallCache, SCATTERED_WRITES } from './cache-contests.ts';
import type { GalleryEntry } from './entry.ts';
import HARVEST from './policies/harvest.js?raw';
import LRU_BAND from './policies/lru-band.js?raw';
import MOST from './policies/most.js?raw';
import PORE from './policies/pore.js?raw';
import SAC from './policies/sac.js?raw';
import SECOND_HIT from './policies/second-hit.js?raw';

const BUCKET_DIFFERENCES = [
  'The original frees single blocks, but bcache frees only whole buckets. So the cache counts as full when 85% of its buckets are held, and steer keeps data that will leave together in the same buckets.',
  'In the original a write waits for an eviction. Here writeback runs beside the host, and if it falls so far behind that 95% of the buckets are in use, writes go past the cache.',
];
const CLEAN_DATA =
  'bcache reuses clean buckets by its own rule, so the policy chooses only where there is dirty data.';
const PORE_PAPER = 'Wang, Wang, Chai, Wang and Sun, MSST 2017';

export const CACHE_ENTRIES: GalleryEntry[] = [
  {
    name: 'most',
    title: 'MOST',
    kind: 'writeback',
    summary: 'It evicts the band that has the most blocks in the cache.',
    paper: 'Xiao, Dong, Ma, Liu and Zhang, “HS-BAS”, ICCD 2016',
    differences: ['It follows the program smr-ssd-cache.', ...BUCKET_DIFFERENCES, CLEAN_DATA],
    source: MOST,
    shines: onSmallCache(
      'platterBytesPerByteWritten',
      {},
      'Each rewrite of a band takes as much dirty data with it as any could.',
    ),
    loses: onSmallCache(
      'readHitPercent',
      { 'workload.read_percent': '50' },
      'The bands with the most cached blocks are the hot ones, so it evicts just what will be read next.',
    ),
  },
  {
    name: 'lru-band',
    title: 'LRU-band',
    kind: 'writeback',
    summary: 'It evicts the least recently used block, and the rest of its band too.',
    paper: `a baseline in ${PORE_PAPER}`,
    differences: ['It follows the program smr-ssd-cache.', ...BUCKET_DIFFERENCES, CLEAN_DATA],
    source: LRU_BAND,
    shines: onSmallCache(
      'platterBytesPerByteWritten',
      {},
      'Dirty data gathers for as long as there is room, and then leaves a whole band at a time.',
    ),
    loses: onSmallCache(
      'meanLatencyMs',
      BURSTS,
      'Linux makes room in the pauses. This policy waits until the cache is full, so each burst finds it nearly full.',
    ),
  },
  {
    name: 'pore',
    title: 'PORE',
    kind: 'writeback',
    summary: 'For a period it evicts only from a few zones, coldest block first.',
    paper: PORE_PAPER,
    differences: [
      'It follows the program smr-ssd-cache_multi-user, and has its sizes: zones of 5,000 blocks, and a period as large as the drive’s cache. Those suit an SSD that is far larger than both. On a small one, lower policy.zone and policy.period.',
      ...BUCKET_DIFFERENCES,
      'It evicts up to 256 dirty blocks in a round, and not one at a time. A bucket is free only when the last of its dirty blocks has gone.',
    ],
    source: PORE,
    shines: onSmallCache(
      'platterBytesPerByteWritten',
      { 'policy.zone': '512', 'policy.period': '256' },
      'A zone is one band here, and the period is short. So the drive’s cache fills with writes for only a few bands.',
    ),
    loses: onSmallCache(
      'platterBytesPerByteWritten',
      {},
      'The drive’s cache is as large as the SSD here, so the default period opens every zone. What is left is plain LRU, which scatters its writes.',
    ),
  },
  {
    name: 'sac',
    title: 'SAC',
    kind: 'writeback',
    summary: 'It evicts the bands with the most cold dirty blocks, unless clean data is cheaper.',
    paper: 'Sun and Chai, ASPLOS 2020',
    differences: [
      'It follows the authors’ program, with the costs that it gives for their drive.',
      ...BUCKET_DIFFERENCES,
      'bcache reuses clean buckets by its own rule. So a cycle that would evict clean blocks lets dirty data have 1.25% more of the buckets instead, between policy.least and policy.full.',
      'If every band is resting, all of them may be opened. The original has no rule for that.',
    ],
    source: SAC,
    shines: onSmallCache(
      'platterBytesPerByteWritten',
      {},
      'It opens only as many bands as the drive’s cache holds, and prefers those whose blocks will not come back.',
    ),
    loses: onSmallCache(
      'platterBytesPerByteWritten',
      SCATTERED_WRITES,
      'It takes turns among its open bands, 64 blocks at a time. That wins room too slowly, so the cache fills, and many writes go past it in no order.',
    ),
  },
  {
    name: 'harvest',
    title: 'Harvest',
    kind: 'writeback',
    summary:
      'It writes the band whose dirty data is largest and oldest, and tops up those that the drive will rewrite anyway.',
    paper: null,
    differences: [
      'It was written for this simulator. Its top-ups need to know which bands wait in the drive’s persistent cache, and a real drive-managed disk does not say.',
      'Like the published policies here, it lets dirty data hold 85% of the buckets. Linux stops at 70%, and aims for 10% of the cache, so less is lost if the SSD fails.',
    ],
    source: HARVEST,
    shines: onSmallCache(
      'platterBytesPerByteWritten',
      BURSTS,
      'Linux writes a little to every band in each pause. This policy writes a few whole bands, just enough to make room for the next burst.',
    ),
    loses: onSmallCache(
      'readHitPercent',
      {},
      'Cold dirty data stays until its band is ripe, and takes the room in which Linux keeps data for reads.',
    ),
  },
  {
    name: 'second-hit',
    title: 'Second hit',
    kind: 'admission',
    summary: 'It caches a block only when it is asked for a second time.',
    paper: null,
    differences: [
      'This is a common rule of thumb, and follows no one paper.',
      'bcache caches or bypasses a request as a whole, so one known block lets all of the request in.',
    ],
    source: SECOND_HIT,
    shines: onSmallCache(
      'ssdBytesWritten',
      {
        'workload.read_percent': '100',
        'workload.hot_space_percent': '8',
        'workload.hot_request_percent': '50',
      },
      'Half of the reads are of blocks that seldom come again, and those are no longer copied to the SSD.',
    ),
    loses: onSmallCache(
      'platterBytesPerByteWritten',
      BURSTS,
      'Nearly every write is a first one, so it goes straight to the shingles, in no order.',
    ),
  },
];
