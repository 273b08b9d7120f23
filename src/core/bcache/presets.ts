import type { Preset } from '../system/scenario.ts';

export const BCACHE_PRESETS: Preset[] = [
  { name: 'bcache-smr', title: 'bcache on a shingled disk', changes: {}, speed: 10 },
  {
    name: 'bcache-cmr',
    title: 'bcache on a conventional disk',
    changes: { 'disk.kind': 'conventional' },
    speed: 10,
  },
  {
    name: 'bcache-many',
    title: 'bcache with two disks and a flash-only volume',
    changes: {
      'disk.kind': 'conventional',
      'disk.count': '2',
      'volume.size': '256M',
      'cache.flash_volumes': '1',
      'cache.copy_gc_enabled': '1',
      'workload.queue_depth': '4',
      'workload.flush_every': '500',
    },
    speed: 2,
  },
];
