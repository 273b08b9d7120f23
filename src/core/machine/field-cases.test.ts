import { expect, test } from 'vitest';
import { catalogue } from '../../classroom/catalogue.ts';
import { machine, sample } from './testing/samples.ts';

const casesIn = (text) => machine(text).cases.map((found) => found.case);
const listing = (files) =>
  Object.entries(files)
    .map(([name, value]) => `${name}:${value}`)
    .join('\n');

/** A busy cache of 512 GiB, in good health. */
const HEALTHY = {
  'cache/cache0/nbuckets': 1048576,
  'cache/bucket_size': '512.0k',
  'cache/cache_available_percent': 84,
  'cache/cache0/priority_stats': 'Unused:\t3%',
  'cache/internal/btree_gc_max_duration_ms': 1800,
  state: 'dirty',
  cache_mode: 'writethrough [writeback] writearound none',
  sequential_cutoff: '4.0M',
  dirty_data: '40.1G',
  writeback_rate: '4.0k',
  writeback_percent: 10,
  'stats_total/bypassed': '2.1T',
  'stats_total/cache_hits': 600000,
  'stats_total/cache_misses': 400000,
  'stats_five_minute/cache_hits': 52000,
};

test('a healthy machine gets no diagnosis', () => {
  const status = sample('status').replace(/(Evictable Cache).*/, '$1  470GiB (85%)');
  for (const text of [listing(HEALTHY), status, ...['sysfs-healthy', 'super-show', 'zbd'].map(sample)])
    expect(casesIn(text)).toEqual([]);
});

test.each([
  [
    'fragmented',
    { 'cache/cache_available_percent': 29 },
    [{ dirty_data: '340.0G' }, { dirty_data: '0.0k' }, { 'cache/volume1/size': '300.0G' }],
  ],
  [
    'never-idle',
    { 'stats_five_minute/cache_hits': 60 },
    [
      { dirty_data: '1.2M' },
      { writeback_rate: '9.5M' },
      { writeback_percent: 0 },
      { writeback_running: 0 },
      { 'stats_five_minute/bypassed': '9.0G' },
    ],
  ],
  [
    'bypassed',
    { 'cache/cache0/priority_stats': 'Unused:\t91%' },
    [
      { 'stats_total/bypassed': '1.0G' },
      { sequential_cutoff: '0.0k' },
      { cache_mode: '[writearound]' },
      { 'stats_total/cache_misses': 900 },
    ],
  ],
  [
    'gc-stall',
    { 'cache/internal/btree_gc_max_duration_ms': 21000 },
    [{ 'cache/cache0/nbuckets': 4000000, 'cache/bucket_size': '2.0M' }],
  ],
  ['inconsistent', { state: 'inconsistent' }, [{ state: 'no cache' }, { state: 'clean' }]],
])('%s is found by its figures, and not if another figure speaks against it', (name, symptom, alibis) => {
  const { cases } = machine(listing({ ...HEALTHY, ...symptom }));
  expect(cases.map((found) => found.case)).toEqual([name]);
  expect(cases[0].lines.map(({ text }) => text)).toContain(listing(symptom));
  expect(catalogue().find((lesson) => lesson.name === name).title).toBe(cases[0].title);
  for (const alibi of alibis) expect(casesIn(listing({ ...HEALTHY, ...symptom, ...alibi }))).toEqual([]);
});

test('the cases are found where Linux itself was brought into them', () => {
  expect(casesIn(sample('sysfs-tail-fragmented'))).toEqual(['fragmented']);
  expect(casesIn(sample('sysfs-two-sets'))).toEqual(['bypassed']);
  expect(casesIn(sample('super-show-inconsistent'))).toEqual(['inconsistent']);
});

test('bcache-status shows two of them', () => {
  expect(casesIn(sample('status'))).toEqual(['fragmented']);
  expect(casesIn('Total Cache Size  200GiB\nTotal Cache Used  2GiB (1%)\nTotal Bypassed  150GiB')).toEqual([
    'bypassed',
  ]);
});

test('a case of another cache says which one it is about', () => {
  expect(machine(sample('sysfs-two-sets'), { pick: 1 }).cases[0].text).toMatch(
    /^This is about a cache of 160 MiB/,
  );
});
