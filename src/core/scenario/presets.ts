// Presets are data: changes to the defaults.

import { InputError, quote } from '../base/errors.ts';
import type { Scenario } from './scenario.ts';
import { applyChanges, defaultScenario, type Changes } from './settings.ts';

export interface Preset {
  name: string;
  title: string;
  changes: Changes;
  /** A speed at which it is good to watch, in simulated seconds a second. */
  speed: number;
}

export const DEFAULT_PRESET = 'bcache-smr';

const RANDOM_WRITES: Changes = {
  'workload.pattern': 'uniform',
  'workload.read_percent': '0',
  'workload.request_size': '4k',
};
const BARE_BANDS: Changes = {
  'cache.enabled': '0',
  'volume.size': '256M',
  'workload.read_percent': '0',
  'workload.request_size': '64k',
  'workload.requests': '12000',
  'workload.think_time': '2ms',
};

const FILES: Changes = {
  'cache.enabled': '0',
  'fs.enabled': '1',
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

const POOL: Changes = {
  'cache.enabled': '0',
  'pool.enabled': '1',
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

export const PRESETS: Preset[] = [
  { name: 'bcache-smr', title: 'bcache on a drive-managed SMR disk', changes: {}, speed: 10 },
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
  {
    name: 'smr-drive-managed',
    title: 'A drive-managed SMR disk alone',
    changes: {
      'cache.enabled': '0',
      'workload.pattern': 'uniform',
      'workload.read_percent': '0',
      'workload.requests': '30000',
      'workload.think_time': '2ms',
      'workload.burst_requests': '3000',
      'workload.burst_pause': '20s',
    },
    speed: 2,
  },
  {
    // Northeastern University's model of the Seagate Archive ST5000AS0011 (github.com/sssl/SMR-simulation).
    name: 'seagate-archive-5tb',
    title: 'A Seagate Archive 5 TB, and its cliff',
    changes: {
      'cache.enabled': '0',
      'volume.size': '5000980856832',
      'disk.band_size': String(20 * 1_900_544),
      'disk.tracks_per_band': '20',
      'disk.inner_track_size': '987136',
      'disk.cache_size': '20G',
      'disk.map_entries': '22986',
      'disk.cache_write_rotations': '2.4',
      'disk.map_flush_writes': '240',
      ...RANDOM_WRITES,
      'workload.requests': '23300',
    },
    speed: 50,
  },
  {
    name: 'smr-log',
    title: 'A log-structured layer and its cleaner',
    changes: {
      'cache.enabled': '0',
      'volume.size': '64M',
      'disk.layer': 'log',
      'disk.band_size': '1M',
      'disk.tracks_per_band': '4',
      ...RANDOM_WRITES,
      'workload.fill': '1',
      'workload.requests': '163840',
    },
    speed: 1,
  },
  {
    name: 'smr-set-associative',
    title: 'A set-associative layer',
    changes: {
      'cache.enabled': '0',
      'disk.layer': 'set-associative',
      ...RANDOM_WRITES,
      'workload.request_size': '32k',
      'workload.requests': '30000',
      'workload.think_time': '2ms',
    },
    speed: 2,
  },
  {
    name: 'smr-in-place',
    title: 'Rewriting the band for each write',
    changes: {
      'cache.enabled': '0',
      'disk.layer': 'in-place',
      ...RANDOM_WRITES,
      'workload.request_size': '256k',
      'workload.requests': '3000',
    },
    speed: 2,
  },
  {
    name: 'smr-host-managed',
    title: 'A host-managed disk: zones',
    changes: {
      ...BARE_BANDS,
      'disk.kind': 'host-managed',
      'workload.pattern': 'append',
      'workload.streams': '3',
    },
    speed: 1,
  },
  {
    name: 'smr-host-aware',
    title: 'A host-aware disk: zones that forgive',
    changes: {
      ...BARE_BANDS,
      'disk.kind': 'host-aware',
      'workload.pattern': 'uniform',
      'workload.burst_requests': '400',
      'workload.burst_pause': '15s',
    },
    speed: 2,
  },
  {
    name: 'smr-emulator',
    title: 'The emulator: strict append',
    changes: { ...BARE_BANDS, 'disk.kind': 'strict-append', 'workload.pattern': 'append' },
    speed: 1,
  },
  {
    name: 'smr-caveat-scriptor',
    title: 'The emulator: writes that destroy',
    changes: {
      ...BARE_BANDS,
      'disk.kind': 'caveat-scriptor',
      'workload.pattern': 'uniform',
      'workload.fill': '1',
      'workload.requests': '300',
    },
    speed: 2,
  },
  { name: 'pool', title: 'A pool: an SSD and two host-managed SMR disks', changes: POOL, speed: 2 },
  {
    name: 'pool-replicas',
    title: 'The same pool, with two replicas',
    changes: { ...POOL, 'pool.data_replicas': '2' },
    speed: 2,
  },
  {
    name: 'shingledfs',
    title: 'ShingledFS, ageing by creates and deletes',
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
    title: 'ShingledFS, large files written once',
    changes: { ...BIG_FILES, 'fs.workload': 'write-once' },
    speed: 0.2,
  },
  {
    name: 'shingledfs-updates',
    title: 'ShingledFS, small updates to big files',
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

export function presetNamed(name: string): Preset {
  const preset = PRESETS.find((candidate) => candidate.name === name);
  if (preset) return preset;
  throw new InputError(
    `${quote(name)} is not a preset; they are ${PRESETS.map((known) => known.name).join(', ')}`,
  );
}

export function presetScenario(name: string): Scenario {
  return applyChanges(defaultScenario(), { 'volume.grow': '1', ...presetNamed(name).changes });
}
