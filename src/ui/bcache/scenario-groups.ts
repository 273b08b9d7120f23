// What the scenario picker says of bcache's presets.

import type { ScenarioGroup } from '../system/system.ts';

export const scenarioGroups: ScenarioGroup[] = [
  {
    title: 'An SSD as a cache for a disk',
    introduction:
      'bcache is a part of Linux that uses a small, fast SSD as a cache for a large, slow disk. The chart of write amplification shows how many bytes the disk writes for each byte that it is sent.',
    scenarios: {
      'bcache-smr': {
        shows:
          'Writes land on the SSD first, in pieces called buckets. They are copied later to a shingled disk, whose tracks overlap.',
        lookFor:
          'Orange buckets, whose data is not on the disk yet, soon fill most of the SSD. Later, some requests wait for seconds while the disk rewrites old data.',
      },
      'bcache-cmr': {
        shows: 'The same work, on a disk whose tracks do not overlap.',
        lookFor: 'Write amplification stays at 1, and the run ends sooner than on the shingled disk.',
      },
      'bcache-many': {
        shows: 'One SSD serves two disks, and also holds a volume that has no disk behind it.',
        lookFor: 'Three volumes now compete for the same SSD, so fewer reads find their data there.',
      },
    },
  },
];
