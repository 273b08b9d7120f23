// The same random operations on ShingledFS and on a real folder must give the same results.

import { expect } from 'vitest';
import { filesFixture } from '../testing/files.ts';
import { fewer } from '../testing/quick.ts';
import { testAgainstRealFolder } from '../testing/real-folder-suite.ts';
import { checkFileSystem } from './image/scan.ts';

const SIZES = { 'disk.bands': '64', 'fs.inodes': '256', 'fs.cache_size': '400k' };
const CASES = [
  [1, true, {}],
  [4, false, {}],
  [2, true, { 'disk.cleaner': 'cost-benefit', 'disk.placement': 'separate' }],
  [3, true, { 'disk.kind': 'conventional' }],
  [5, false, { 'disk.cleaner': 'fifo' }],
];

for (const [seed, isAlone, changes] of fewer(CASES, 2))
  testAgainstRealFolder({
    seed,
    isAlone,
    // Among four users, many calls are denied.
    steps: isAlone ? 5000 : 8000,
    start: () => filesFixture({ ...SIZES, ...changes }).simulation,
    check: ({ stack }) => expect(checkFileSystem(stack.disks[0]).faults).toEqual([]),
    finish({ stack }) {
      expect(stack.state.counts.loads).toBeGreaterThan(50);
      if (changes['disk.kind'] !== 'conventional')
        expect(stack.disks[0].state.counters.forcedCleanings).toBeGreaterThan(5);
    },
  });
