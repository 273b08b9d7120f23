import type { Changes, Preset } from '../system/scenario.ts';

const TIERED: Changes = {
  'volume.size': '256M',
  'disk.band_size': '2M',
  'disk.tracks_per_band': '2',
  'workload.request_size': '64k',
  'workload.fill': '1',
  'workload.read_percent': '50',
  'workload.hot_space_percent': '15',
  'workload.think_time': '3ms',
  'workload.requests': '30000',
};

export const POOL_PRESETS: Preset[] = [
  { name: 'pool', title: 'A pool of an SSD and two shingled disks', changes: TIERED, speed: 2 },
  {
    name: 'pool-replicas',
    title: 'A pool that keeps two copies of everything',
    changes: { ...TIERED, 'pool.data_replicas': '2' },
    speed: 2,
  },
];
