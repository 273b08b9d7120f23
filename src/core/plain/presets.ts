import { RANDOM_WRITES, type Changes, type Preset } from '../system/scenario.ts';

const BARE_BANDS: Changes = {
  'volume.size': '256M',
  'workload.read_percent': '0',
  'workload.request_size': '64k',
  'workload.requests': '12000',
  'workload.think_time': '2ms',
};

/** A drive with no queue and no caches, such as the emulator's. */
const NO_MEMORY: Changes = {
  'disk.queue_depth': '1',
  'disk.write_cache_size': '0',
  'disk.read_cache_size': '0',
  'disk.read_ahead': '0',
};

export const PLAIN_PRESETS: Preset[] = [
  {
    name: 'smr-drive-managed',
    title: 'A drive-managed disk with a persistent cache',
    changes: {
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
    title: 'A Seagate Archive 5 TB, drive-managed',
    changes: {
      'volume.size': '5000980856832',
      'disk.band_size': String(20 * 1_900_544),
      'disk.tracks_per_band': '20',
      'disk.inner_track_size': '987136',
      'disk.cache_size': '20G',
      'disk.map_entries': '22986',
      'disk.cache_write_rotations': '2.4',
      'disk.map_flush_writes': '240',
      // That model serves one command at a time with the write cache off, and cleans whole bands.
      ...NO_MEMORY,
      'disk.command_time': '0',
      'disk.free_appends': '1',
      'disk.cleaning_stretch': '0',
      'disk.reuse_entries': '0',
      ...RANDOM_WRITES,
      'workload.requests': '23300',
    },
    speed: 50,
  },
  {
    name: 'smr-log',
    title: 'A disk that appends every write to a log',
    changes: {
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
    title: 'A disk whose bands share cache bands in sets',
    changes: {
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
    title: 'A disk that rewrites a band for each write',
    changes: {
      'disk.layer': 'in-place',
      ...RANDOM_WRITES,
      'workload.request_size': '256k',
      'workload.requests': '3000',
    },
    speed: 2,
  },
  {
    name: 'smr-host-managed',
    title: 'A host-managed disk, written in order',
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
    title: 'A host-aware disk, written at random',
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
    title: 'An emulated disk that only appends',
    changes: { ...BARE_BANDS, ...NO_MEMORY, 'disk.kind': 'strict-append', 'workload.pattern': 'append' },
    speed: 1,
  },
  {
    name: 'smr-caveat-scriptor',
    title: 'An emulated disk that lets writes destroy data',
    changes: {
      ...BARE_BANDS,
      ...NO_MEMORY,
      'disk.kind': 'caveat-scriptor',
      'workload.pattern': 'uniform',
      'workload.fill': '1',
      'workload.requests': '300',
    },
    speed: 2,
  },
];
