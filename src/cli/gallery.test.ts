import { afterAll, expect, test } from 'vitest';
import { runJson, scratchFolder, setFlags, smrlab } from './testing/smrlab.ts';

const path = scratchFolder(afterAll);
const SMALL = {
  'volume.size': '1M',
  'disk.band_size': '64k',
  'disk.write_cache_size': 0,
  'workload.requests': 600,
};

test('gallery:NAME plays as its printed source does', () => {
  const file = path('dac.js', smrlab('gallery', 'dac', '--source').stdout);
  const [named, saved, without] = [['--policy', 'gallery:dac'], ['--policy', file], []].map(
    (flags) => runJson('smr-log', ...setFlags(SMALL), ...flags).disk,
  );
  expect(named).toEqual(saved);
  expect(named).not.toEqual(without);
});

test('the sweep that an entry prints can be run', () => {
  const [, words] = /smrlab (sweep .*)/.exec(smrlab('gallery', 'mida').stdout);
  expect(smrlab(...words.split(' '), ...setFlags(SMALL)).stdout).toMatch(/^none .*\ngallery:mida /m);
});
