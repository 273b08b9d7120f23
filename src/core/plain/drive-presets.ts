// Real drives at their true size. docs/validation.md says which values are published and which were fitted, and to what.

import { MIB } from '../base/units.ts';
import { RANDOM_WRITES, type Changes, type Preset } from '../system/scenario.ts';

const ZONE_BYTES = 256 * MIB;

/** A smaller `volume.size` is then a span at the drive's start, and not a smaller drive. */
function ofSize(bytes: number): Changes {
  return { 'volume.size': String(bytes), 'disk.platter_size': String(bytes) };
}

/** What the two Archive drives share. A track at the rim holds 1,920 KiB, which at 5,900 rpm is 193 MB/s. */
const ARCHIVE: Changes = {
  'disk.rpm': '5900',
  'disk.inner_track_size': '972k',
  'disk.seek_min': '2ms',
  'disk.seek_max': '17ms',
  'disk.buffer_size': '15M',
  'disk.map_entries': '191172',
  'disk.write_cache_size': '64M',
  'disk.write_cache_segments': '160',
  'disk.cache_write_rotations': '2.4',
  'disk.merge_time': '8s',
};

const RANDOM_READS: Changes = {
  'workload.pattern': 'uniform',
  'workload.read_percent': '100',
  'workload.queue_depth': '16',
  'workload.requests': '20000',
};

export const DRIVE_PRESETS: Preset[] = [
  {
    name: 'seagate-archive-8tb',
    title: 'A Seagate Archive 8 TB, drive-managed',
    changes: {
      ...ofSize(8_001_563_222_016),
      ...ARCHIVE,
      'disk.band_size': '30M',
      'disk.tracks_per_band': '16',
      'disk.cache_size': '25G',
      ...RANDOM_WRITES,
      'workload.requests': '181000',
    },
    speed: 20,
    isLater: true,
  },
  {
    name: 'seagate-archive-8tb-host-aware',
    title: 'A Seagate Archive 8 TB, host-aware',
    changes: {
      ...ofSize(29_809 * ZONE_BYTES),
      ...ARCHIVE,
      'disk.kind': 'host-aware',
      'disk.band_size': '256M',
      'disk.tracks_per_band': '137',
      'disk.conventional_bands': '64',
      'disk.cache_size': '28G',
      'disk.idle_delay': '3h',
      ...RANDOM_WRITES,
      'workload.request_size': '1M',
      'workload.queue_depth': '64',
      'workload.requests': '35840',
    },
    speed: 50,
    isLater: true,
  },
  {
    name: 'seagate-barracuda-8tb',
    title: 'A Seagate BarraCuda 8 TB, drive-managed',
    changes: {
      ...ofSize(8_001_563_222_016),
      ...ARCHIVE,
      'disk.rpm': '5400',
      'disk.band_size': String(16 * 2136 * 1024),
      'disk.tracks_per_band': '16',
      'disk.inner_track_size': '992k',
      'disk.cache_size': '45G',
      'disk.map_entries': '368795',
      'disk.write_cache_size': '128M',
      'disk.cache_write_rotations': '6',
      ...RANDOM_WRITES,
      'workload.request_size': '1M',
      'workload.requests': '48000',
    },
    speed: 50,
    isLater: true,
  },
  {
    name: 'ultrastar-hc620-15tb',
    title: 'An Ultrastar DC HC620 15 TB, host-managed',
    changes: {
      ...ofSize(55_880 * ZONE_BYTES),
      'disk.kind': 'host-managed',
      'disk.rpm': '7200',
      'disk.band_size': '256M',
      'disk.tracks_per_band': '129',
      'disk.inner_track_size': '1016k',
      'disk.conventional_bands': '524',
      'disk.max_open': '128',
      // Any value that spreads the zones' starts round the platter will do.
      'disk.band_skew': '0.382',
      'disk.write_cache_segments': '256',
      'disk.seek_min': '2.2ms',
      'disk.seek_max': '14ms',
      'disk.write_cache_size': '256M',
      ...RANDOM_READS,
      'workload.request_size': '256k',
    },
    speed: 1,
    isLater: true,
  },
  {
    name: 'exos-x24',
    title: 'A Seagate Exos X24, conventional',
    changes: {
      ...ofSize(24_000_277_250_048),
      'disk.kind': 'conventional',
      'disk.rpm': '7200',
      'disk.band_size': String(128 * 2320 * 1024),
      'disk.tracks_per_band': '128',
      'disk.inner_track_size': '1160k',
      'disk.seek_min': '1ms',
      'disk.seek_max': '13ms',
      'disk.write_cache_size': '256M',
      ...RANDOM_READS,
      'workload.request_size': '4k',
    },
    speed: 1,
    isLater: true,
  },
];
