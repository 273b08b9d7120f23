// The shipped assignments that are solved by changing settings.

import { goal, smallLog, type Shipped } from './shipped-task.ts';

const SPARE: Shipped = {
  name: 'spare-space',
  title: 'How much spare space does a disk need?',
  summary: 'Change one setting, and trade space against copying.',
  task: [
    'A shingled disk cannot change data where it lies. So this disk writes each new version of a block at the next free place, and the old version becomes dead. When free space runs out, a cleaner picks a band (a group of tracks), copies the blocks that are still live, and reuses the band.',
    'That copying is extra work. Write amplification measures it: 3 means that the disk writes three blocks for each one that you send. Spare space helps, because blocks have more time to die before their band is cleaned. But the buyer pays for spare space and cannot use it.',
    'Find a value of `disk.spare` that brings the write amplification down without wasting space. A value of 0.1 keeps a tenth of the bands spare.',
  ],
  scenario: smallLog({ spare: 0.1 }),
  settings: [{ path: 'disk.spare', min: '0.05', max: '0.5' }],
  goals: [
    goal(4, ['writeAmplification', 'under', '3']),
    goal(4, ['writeAmplification', 'under', '2.4'], ['disk.spare', 'at most', '0.25']),
  ],
  question: 'spare',
  solution: { settings: { 'disk.spare': '0.24' } },
};

const QUEUE: Shipped = {
  name: 'fair-queue',
  title: 'Be quick, but leave no one waiting',
  summary: 'Let a drive reorder its reads, without starving any of them.',
  task: [
    'A server keeps 32 reads waiting for a hard disk at all times. They are for places all over the disk. The drive serves them in the order of their arrival, so its head spends most of its time travelling.',
    'A drive can do better if it looks at several waiting reads and chooses among them. `disk.queue_depth` says how many it can see, and `disk.scheduler` how it chooses. But a drive that always takes the nearest read can leave a far one waiting for a very long time. With `disk.queue_ageing`, a read counts as nearer the longer it has waited.',
    'Make the drive finish sooner. Then see to it that no read waits too long. The time from sending a read until it is done is its latency, and “p99” is the latency that 99 reads in 100 stay within.',
  ],
  scenario: {
    version: 2,
    preset: 'smr-drive-managed',
    volume: { size: '4G' },
    disk: { kind: 'conventional', scheduler: 'arrival', queue_depth: 1, queue_ageing: 0 },
    workload: {
      read_percent: 100,
      request_size: '4k',
      requests: 4000,
      think_time: 0,
      burst_requests: 0,
      queue_depth: 32,
    },
  },
  settings: [
    { path: 'disk.queue_depth', min: '1', max: '32' },
    { path: 'disk.scheduler' },
    { path: 'disk.queue_ageing', min: '0', max: '1' },
  ],
  goals: [
    goal(4, ['simulatedSeconds', 'under', '36s']),
    goal(4, ['simulatedSeconds', 'under', '31s'], ['p99LatencyMs', 'under', '540ms']),
  ],
  question: 'randomReads',
  solution: {
    settings: { 'disk.queue_depth': '32', 'disk.scheduler': 'nearest', 'disk.queue_ageing': '0.02' },
  },
};

const CLIFF: Shipped = {
  name: 'use-the-pauses',
  title: 'Clean while no one is waiting',
  summary: 'Tune a shingled drive so that bursts of writes never stall.',
  task: [
    'This shingled drive puts each small write in its persistent cache, a part of the platter where writes wait. Later it cleans: it rewrites a whole band (a group of tracks) to put the waiting writes in their proper places. A map in its memory has one entry for each waiting write. When the map is nearly full, the drive is forced to clean at once, and new writes stall.',
    'The workload sends 1,000 writes, 2 ms apart, then pauses for 10 seconds, and repeats. Play it, and watch the latency chart, which shows how long the writes take.',
    'Get rid of the stalls. `disk.cleaning` says whether the drive also cleans when it is idle, and `disk.idle_delay` how long it waits before it believes that it is idle. `disk.map_entries` is the size of the map. Memory costs money, so the second goal asks for a small map.',
  ],
  scenario: {
    version: 2,
    preset: 'smr-drive-managed',
    volume: { size: '128M' },
    disk: { cleaning: 'lazy', idle_delay: '8s', map_entries: 500, write_cache_size: 0 },
    workload: { request_size: '8k', requests: 6000, burst_requests: 1000, burst_pause: '10s' },
  },
  settings: [
    { path: 'disk.cleaning' },
    { path: 'disk.idle_delay', min: '1ms', max: '20s' },
    { path: 'disk.map_entries', min: '200', max: '3000' },
  ],
  goals: [
    goal(4, ['forcedCleanings', 'at most', '0'], ['meanLatencyMs', 'under', '9ms']),
    goal(4, ['maxLatencyMs', 'under', '50ms'], ['disk.map_entries', 'at most', '1300']),
  ],
  question: 'cliff',
  solution: {
    settings: { 'disk.cleaning': 'aggressive', 'disk.idle_delay': '500ms', 'disk.map_entries': '1200' },
  },
};

const BACKUP: Shipped = {
  name: 'backup-and-cache',
  title: 'Keep a backup from spoiling the cache',
  summary: 'Choose what bcache keeps on its SSD, and what it lets pass.',
  task: [
    'bcache is a part of Linux that uses a small, fast SSD as a cache for a large, slow disk. A read that finds its data on the SSD is called a hit. Here a database reads and writes the same 8 MiB again and again, which would fit in the 16 MiB cache with ease.',
    'But a backup is reading the rest of the disk at the same time, from start to end. It never reads anything twice. Still its data goes into the cache, pushes the database’s data out, and wears out the SSD.',
    '`cache.sequential_cutoff` lets a program pass the cache by, once it has read or written that many bytes in a row; 0 means never. `cache.cache_mode` says where writes go: only to the disk (writearound), to both (writethrough), or to the SSD now and the disk later (writeback). Get more hits, write less to the SSD, and make requests quick.',
  ],
  scenario: {
    version: 2,
    preset: 'bcache-cmr',
    volume: { size: '256M' },
    cache: { size: '16M', bucket_size: '32k', cache_mode: 'writearound', sequential_cutoff: 0 },
    disk: { write_cache_size: 0 },
    phases: [
      {
        name: 'database and backup',
        streams: [
          {
            pattern: 'uniform',
            span: '8M',
            sizes: '8k',
            read_percent: 70,
            requests: 8000,
            think_time: '5ms',
          },
          {
            pattern: 'sequential',
            offset: '16M',
            span: '240M',
            sizes: '256k',
            read_percent: 100,
            requests: 900,
            think_time: '50ms',
          },
        ],
      },
    ],
  },
  settings: [{ path: 'cache.sequential_cutoff', min: '0', max: '1G' }, { path: 'cache.cache_mode' }],
  goals: [
    goal(3, ['readHitPercent', 'at least', '50'], ['ssdBytesWritten', 'under', '40M']),
    goal(3, ['readHitPercent', 'at least', '71']),
    goal(2, ['meanLatencyMs', 'under', '4ms']),
  ],
  question: 'meanRead',
  solution: { settings: { 'cache.sequential_cutoff': '1M', 'cache.cache_mode': 'writeback' } },
};

export const SETTING_TASKS = [SPARE, QUEUE, CLIFF, BACKUP];
