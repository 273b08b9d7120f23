// Settings of a disk that are each fine alone, but not together.

import { formatBytes, formatCount, KIB, spellSize } from '../base/units.ts';
import { MAX_BANDS } from '../disk/emulator/edi-contents.ts';
import {
  bandsFor,
  frontOf,
  isLogDrive,
  outerTrackBytes,
  showsBands,
  zoneCapacityBytes,
  type DiskSettings,
} from '../disk/settings.ts';
import { MAX_VOLUME_BYTES } from '../workload/limits.ts';
import type { Rule } from './scenario.ts';

const MAX_BANDS_IN_ALL = 4 * MAX_BANDS;

/** Only a workload that talks straight to the disk can keep within a zone's capacity and the active limit. */
function zoneRules(disk: DiskSettings, system: string | undefined): Rule[] {
  if (disk.kind !== 'host-managed') return [];
  const capacity = zoneCapacityBytes(disk);
  const writer = disk.host_layer === 'none' ? system : `the host layer ${disk.host_layer}`;
  return [
    [
      capacity > disk.band_size,
      'disk.zone_capacity',
      `it must not be larger than a zone, which disk.band_size makes ${spellSize(disk.band_size)}`,
    ],
    [
      disk.zone_capacity % disk.block_size !== 0,
      'disk.zone_capacity',
      `it must be a whole number of blocks of ${spellSize(disk.block_size)}`,
    ],
    [
      writer !== undefined && capacity < disk.band_size,
      'disk.zone_capacity',
      `${writer} uses every sector of a zone, so this must be 0`,
    ],
    [
      writer !== undefined && disk.max_active > 0,
      'disk.max_active',
      `${writer} does not count the zones that it leaves partly written, so this must be 0`,
    ],
  ];
}

/** `system` names what stands between the workload and the disk, if anything does. */
export function diskRules(disk: DiskSettings, volumeBytes: number, disks: number, system?: string): Rule[] {
  const front = frontOf(disk);
  const trackBytes = outerTrackBytes(disk);
  const smallestBand = Math.min(disk.band_size, (disk.inner_track_size || trackBytes) * disk.tracks_per_band);
  const isZoned = front === 'host-managed' || front === 'host-aware';
  const hasCache = front === 'persistent-cache' || front === 'set-associative' || front === 'host-aware';
  const blockBytes = showsBands(disk) ? disk.block_size : 4 * KIB;
  const platterBytes =
    front === 'log' ? volumeBytes / (1 - disk.spare) : volumeBytes + (hasCache ? disk.cache_size : 0);
  const bands = bandsFor(disk, volumeBytes);
  return [
    [
      disk.band_size % blockBytes !== 0,
      'disk.band_size',
      `it must be a whole number of blocks of ${spellSize(blockBytes)}`,
    ],
    [hasCache && disk.band_size < 4 * KIB, 'disk.band_size', 'a cache band must be at least 4k'],
    [
      platterBytes / smallestBand > MAX_BANDS,
      'disk.band_size',
      `a disk of ${formatBytes(platterBytes)} would have more than ${formatCount(MAX_BANDS)} bands; use larger ones`,
    ],
    [
      platterBytes / smallestBand <= MAX_BANDS && (disks * platterBytes) / smallestBand > MAX_BANDS_IN_ALL,
      'disk.band_size',
      `${disks} disks would have more than ${formatCount(MAX_BANDS_IN_ALL)} bands in all; use larger ones`,
    ],
    [
      volumeBytes <= 0 || volumeBytes > MAX_VOLUME_BYTES,
      'disk.bands',
      `the volume must have some sectors, and at most ${formatBytes(MAX_VOLUME_BYTES)}`,
    ],
    [
      disk.inner_track_size > trackBytes,
      'disk.inner_track_size',
      `it must not be larger than an outer track, ${formatBytes(trackBytes)}`,
    ],
    [
      disk.overlap_tracks === 0 && disk.kind !== 'conventional' && !isLogDrive(disk),
      'disk.overlap_tracks',
      'it can be 0 only on a drive-managed disk with the log layer; for a disk without shingles, set disk.kind=conventional',
    ],
    [disk.seek_min > disk.seek_max, 'disk.seek_min', 'it must not be above seek_max'],
    [
      hasCache && front !== 'set-associative' && bandsFor(disk, disk.cache_size) < 2,
      'disk.cache_size',
      `the persistent cache needs at least 2 bands, or ${spellSize(2 * disk.band_size)}`,
    ],
    [
      isZoned && disk.conventional_bands >= bands,
      'disk.conventional_bands',
      `the disk has ${formatCount(bands)} zones, and at least one must be sequential`,
    ],
    ...zoneRules(disk, system),
  ];
}
