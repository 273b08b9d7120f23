import { expect, test } from 'vitest';
import { GIB, KIB, MIB, TIB } from '../base/units.ts';
import { MAX_BUCKETS, MIN_BUCKETS } from '../bcache/format/layout.ts';
import { reportOf } from '../report/report.ts';
import { Simulation } from '../run/simulation.ts';
import { applyChanges } from '../scenario/settings.ts';
import { LIMITS } from './cache-sizes.ts';
import { knownSetting } from './draft.ts';
import { blkzone, machine, sample } from './testing/samples.ts';

const leftOut = (text) =>
  machine(text)
    .leftOut.map((each) => each.text)
    .join('\n');
const assumed = (text) => machine(text).assumed.map(({ path }) => path);

test('bcache-status gives the sizes and the settings, each with its line', () => {
  const { scenario, taken } = machine(sample('status'));
  expect(scenario.cache).toMatchObject({
    size: 1133178 * 512 * KIB,
    bucket_size: 512 * KIB,
    block_size: 512,
    cache_mode: 'writeback',
  });
  expect(scenario.volume.size / TIB).toBeCloseTo(7.28, 6);
  const lines = sample('status').split('\n');
  for (const { line } of taken) expect(lines[line.number - 1].trim()).toBe(line.text);
  expect(taken.find(({ path }) => path === 'volume.size').line.text).toMatch(/^Size +7.28TiB/);
  expect(leftOut(sample('status'))).toContain('without the 54.9 GiB of dirty data');
});

test('each set of bcache-status keeps its own disks', () => {
  const other = sample('status')
    .replace(/^.*\n/, '')
    .replace('5bf2', '6000')
    .replaceAll('553.31', '100')
    .replace('1133178', '204800')
    .replace(/sdb|nvme0|bcache0/g, (name) => ({ sdb: 'sdc', nvme0: 'nvme1', bcache0: 'bcache1' })[name]);
  const third = '--- Backing Device ---\n  Device File  /dev/sdd (8:48)\n  Size  2TiB\n';
  const text = sample('status') + other + third;
  expect(machine(text).choices).toEqual([
    'a cache of 553 GiB in front of sdb',
    'a cache of 100 GiB in front of sdc and sdd',
  ]);
  const { scenario, leftOut } = machine(text, { pick: 1 });
  expect([scenario.cache.size, scenario.disk.count]).toEqual([100 * GIB, 2]);
  expect(leftOut[0].text).toContain('sdd has only 2 TiB');
  expect(() => machine(text, { pick: 2 })).toThrow('there is no number 3');
});

test.each([
  ['Bucket Size 512.00 KiB\nBlock Size 512 B\nTotal Cache Size 30 GiB', 512 * KIB, 512],
  [
    '--- bcache ---\nDevice  ? (?)\nBlock Size\t0.50KiB\nBucket Size\t2MiB\nTotal Cache Size\t30GiB\nCache Mode  (Various)',
    2 * MIB,
    512,
  ],
  ['bucket size: 512k\nblock size: 4,0k\ntotal cache size: 30G', 512 * KIB, 4096],
  ['dev.sectors_per_block 8\ndev.sectors_per_bucket 2048\ndev.cache.total_sectors 62914560', MIB, 4096],
  ['bucket_size    1.0M\nnbuckets\t30720', MIB, 512],
  ['./bucket_size:1.0M\n./block_size:512\n./nbuckets:30720', MIB, 512],
  ['cache0/bucket_size:1:1.0M\ncache0/block_size:1:0.5k\ncache0/nbuckets:1:30720', MIB, 512],
  [
    '/sys/devices/pci0000:00/0000:00:1f.2/block/sda/sda3/bcache/bucket_size:1.0M\n/sys/block/sda/sda3/bcache/nbuckets:30720',
    MIB,
    512,
  ],
  [
    '$ cat /sys/block/sda/bcache/bucket_size\n256.0k\n$ cd /sys/block/sda/bcache\n$ cat nbuckets block_size\n122880\n4.0k',
    256 * KIB,
    4096,
  ],
  [
    '==> bucket_size <==\n256.0k\n\n==> clear_stats <==\nhead: error reading: Permission denied\n==> nbuckets <==\n122880',
    256 * KIB,
    512,
  ],
])('%j is a cache of 30 GiB', (text, bucket_size, block_size) => {
  expect(machine(text).scenario.cache).toMatchObject({ size: 30 * GIB, bucket_size, block_size });
});

test('superblocks are sorted into their sets, and lsblk gives the sizes of the disks', () => {
  const text = sample('super-show') + sample('lsblk');
  expect(machine(text).choices).toEqual([
    'a cache of 553 GiB in front of vdb and vdc',
    'a cache of 160 MiB in front of vde',
  ]);
  expect(machine(text).scenario.volume.size / TIB).toBeCloseTo(7.3, 6);
  expect(leftOut(text)).toContain('set backing1.cache_mode=writearound');
  const { cache, volume } = machine(text, { pick: 1 }).scenario;
  expect(cache).toMatchObject({
    size: 160 * MIB,
    bucket_size: 128 * KIB,
    block_size: 4096,
    cache_replacement_policy: 'fifo',
  });
  expect(volume.size).toBe(2 * GIB);
});

test('make-bcache counts in sectors, although it uses the names of sysfs', () => {
  expect(machine(sample('make-bcache')).scenario).toMatchObject({
    cache: { size: 1133178 * 512 * KIB, block_size: 512 },
    disk: { count: 2 },
  });
});

test('lsblk alone can name the disks', () => {
  const { disk, volume } = machine(`Total Cache Size  1GiB\nNAME SIZE\nsdb 2T\n└─bcache0 2T`).scenario;
  expect([disk.count, volume.size]).toEqual([1, 2 * TIB]);
});

test('a backing disk’s superblock does not give the size of a bucket', () => {
  expect(assumed(sample('super-show-inconsistent'))).toContain('cache.bucket_size');
  expect(machine(sample('super-show-inconsistent')).scenario.cache.block_size).toBe(4096);
});

test('a disk that sysfs shows under two names is one disk, and its counters lead to its cache', () => {
  const { choices, assumed } = machine(sample('sysfs-two-sets'));
  expect(choices).toEqual([
    'a cache of 160 MiB in front of vde',
    'a cache of 553 GiB in front of vdb and vdc',
  ]);
  expect(assumed).toContainEqual(expect.objectContaining({ path: 'vde', value: 'behind this cache' }));
});

test('all the tools together describe the same two sets, and nothing is guessed', () => {
  const text = ['sysfs-two-sets', 'super-show', 'lsblk'].map(sample).join('\n');
  expect(machine(text).choices).toEqual(machine(sample('sysfs-two-sets')).choices);
  expect(assumed(text)).toEqual([
    'disk.kind',
    'bcache’s other settings',
    'the disk’s speeds',
    'the workload',
  ]);
});

test('the listings of tail and of grep in one folder give the same settings', () => {
  const settings = {
    size: 160 * MIB,
    cache_mode: 'writeback',
    sequential_cutoff: 0,
    writeback_consider_fragment: false,
    backing_io_error_limit: 64,
    io_error_limit: 8,
    stripe_size: 4 * MIB,
  };
  expect(machine(sample('sysfs-tail-fragmented')).scenario.cache).toMatchObject({
    ...settings,
    congested_read_threshold_us: 0,
  });
  // Only the target of dirty data shows the size of the cache here.
  expect(machine(sample('sysfs-relative')).scenario.cache).toMatchObject({
    ...settings,
    writeback_percent: 40,
  });
});

test('the command that the page advises gives the disk’s size and a flash-only volume', () => {
  const { cache, volume } = machine(sample('sysfs-healthy')).scenario;
  expect([volume.size, cache.flash_volumes, cache.flash_size]).toEqual([2 * GIB - 8 * KIB, 1, 8 * MIB]);
});

test('of two values for one disk, the later is taken and the earlier is named', () => {
  const text = ['[writethrough] writeback', 'writethrough [writeback]']
    .map((modes) => `/sys/block/bcache0/bcache/cache_mode:${modes}`)
    .join('\nThen:\n');
  expect(machine(text).scenario).toMatchObject({ cache: { cache_mode: 'writeback' }, disk: { count: 1 } });
  expect(leftOut(text)).toContain('cache_mode is writethrough here, but line 3 says otherwise');
});

test('files that the prose quotes make no further disk, but a second listing does', () => {
  const listing = sample('sysfs-relative').replace(/^backing_dev.*\n/gm, '');
  const prose = 'cache_mode: I changed it last week\nwriteback_percent: 40\n';
  expect(machine(prose + listing).scenario.disk.count).toBe(1);
  expect(machine(listing + listing).scenario.disk.count).toBe(2);
});

test('an older Linux has no term for fragmentation', () => {
  const text = sample('sysfs-relative').replace(/^writeback_(consider|rate_fp).*\n/gm, '');
  expect(machine(text).scenario.cache.writeback_consider_fragment).toBe(false);
  expect(assumed(text)).toContain('cache.writeback_consider_fragment');
});

test('what is beyond the simulator is named, and the nearest is taken', () => {
  expect([LIMITS.leastBuckets, LIMITS.mostBuckets]).toEqual([MIN_BUCKETS, MAX_BUCKETS]);
  const text =
    'Bucket Size  512KiB\nBlock Size  16KiB\nTotal Cache Size  30TiB\n--- Backing Device ---\nSize  200TiB\nwriteback_percent:70\nerrors:unregister [panic]';
  const { cache, volume } = machine(text).scenario;
  expect([cache.size, cache.bucket_size, cache.block_size, volume.size]).toEqual([
    16 * TIB,
    4 * MIB,
    4096,
    64 * TIB,
  ]);
  for (const words of [
    'cache.size is 30 TiB',
    'cache.bucket_size is 512 KiB',
    'writeback_percent cannot be 70',
    'panic',
  ])
    expect(leftOut(text)).toContain(words);
  expect(() => knownSetting('cache.bucket_size').parse(String(2 * LIMITS.bucketBytes))).toThrow(
    'out of range',
  );
});

test.each([
  ['--- bcache ---\nBucket Size   lots', 'line 2: bucket_size should be a number or a size'],
  ['Bucket Size  300KiB', 'line 1: bucket_size is 300 KiB, but bcache only has powers of two'],
  ['Block Size  0B', 'line 1: block_size is 0 B'],
  ['Bucket Size  512KiB\nTotal Cache Size  1MiB', 'line 2: a cache of 1 MiB has only 2 buckets'],
  ['Total Cache Size  -5GiB', 'line 1: size should be'],
  ['Total Cache Size  0B', 'line 1: a cache of 0 B has only 0 buckets'],
  ['cache_mode:writethrough writeback', 'line 1: cache_mode should be one choice'],
  ['sb.magic\t\tbad magic', 'found no bcache superblock'],
  ['cutoff_writeback:60\ncutoff_writeback_sync:50', 'line 1: cache.cutoff_writeback: it must not be above'],
  ['grep: /sys/fs/bcache/register: Permission denied', 'no line of it gives a figure'],
  ['state: clean\nMy cache mode is writeback.', 'no line of it gives a figure'],
])('%j is refused', (text, message) => expect(() => machine(text)).toThrow(message));

test.each([
  ['true size', (text) => machine(text).scenario, sample('status')],
  [
    'true size, on a shingled disk',
    (text) => machine(text, { diskKind: 'drive-managed' }).scenario,
    sample('status'),
  ],
  [
    'a small copy on a zoned disk',
    (text) => machine(text).small,
    `Total Cache Size  553.31GiB\n${blkzone(520, 530)}55880 zones`,
  ],
  [
    'a small copy on a host-aware disk',
    (text) => machine(text).small,
    `Total Cache Size  10GiB\n${blkzone(0, 600).replaceAll('type: 2', 'type: 3')}`,
  ],
])('it runs at %s', (_, scenarioOf, text) => {
  const simulation = Simulation.create(applyChanges(scenarioOf(text), { 'workload.requests': '300' }));
  simulation.run();
  expect(reportOf(simulation)).toMatchObject({ requests: 300, errors: 0, mismatches: 0 });
});

test('the small copy keeps every setting, and the ratio of cache to disk', () => {
  const { scenario, small } = machine(sample('status').replace('4.00MiB', '1.50MiB'));
  expect(small.cache).toEqual({
    ...scenario.cache,
    size: 64 * MIB,
    bucket_size: 64 * KIB,
    sequential_cutoff: 1.5 * MIB,
  });
  expect(small.volume.size / small.cache.size).toBeCloseTo(scenario.volume.size / scenario.cache.size, 1);
  expect(small.workload).toEqual(scenario.workload);
  expect(machine('Total Cache Size  64MiB').small).toBeNull();
});
