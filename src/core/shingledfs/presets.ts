import { RANDOM_WRITES, type Changes, type Preset } from '../system/scenario.ts';

const FILES: Changes = {
  'disk.kind': 'strict-append',
  'disk.band_size': '1M',
  'disk.tracks_per_band': '4',
};
const BIG_FILES: Changes = {
  ...FILES,
  'disk.band_size': '8M',
  'disk.tracks_per_band': '8',
  'volume.size': '512M',
  'fs.file_size': '16M',
  'fs.cache_size': '64M',
};

export const FS_PRESETS: Preset[] = [
  {
    name: 'shingledfs',
    title: 'ShingledFS, as files come and go',
    changes: {
      ...FILES,
      'disk.bands': '72',
      'volume.size': '80M',
      'fs.cache_size': '16M',
      'workload.requests': '6000',
      'workload.read_percent': '30',
      'workload.hot_space_percent': '30',
    },
    speed: 2,
  },
  {
    name: 'shingledfs-write-once',
    title: 'ShingledFS, with large files written once',
    changes: { ...BIG_FILES, 'fs.workload': 'write-once' },
    speed: 0.2,
  },
  {
    name: 'shingledfs-updates',
    title: 'ShingledFS, with small changes to large files',
    changes: {
      ...BIG_FILES,
      ...RANDOM_WRITES,
      'fs.workload': 'small-updates',
      'workload.requests': '500',
      'disk.spare': '0.25',
    },
    speed: 2,
  },
];
