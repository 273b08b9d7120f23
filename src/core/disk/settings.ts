// A disk's settings. Sizes are in bytes and times in microseconds.

import { roundUp, SECTOR_BYTES } from '../base/units.ts';
import { Geometry } from './drive/geometry.ts';
import type { HeadSettings } from './drive/head.ts';

export const DISK_KINDS = ['conventional', 'drive-managed'] as const;
export type DiskKind = (typeof DISK_KINDS)[number];

export const CLEANING_STYLES = ['aggressive', 'lazy'] as const;

export interface DiskSettings extends HeadSettings {
  kind: DiskKind;
  /** At the rim. */
  band_size: number;
  tracks_per_band: number;
  /** The innermost track's size; 0 if all tracks are alike. */
  inner_track_size: number;
  overlap_tracks: number;
  /** The memory through which a band is rewritten. */
  buffer_size: number;
  cache_size: number;
  map_entries: number;
  cleaning: (typeof CLEANING_STYLES)[number];
  idle_delay: number;
  sequential_cutoff: number;
  cache_write_rotations: number;
  map_flush_writes: number;
  map_flush_time: number;
}

export function bandsFor(settings: DiskSettings, bytes: number): number {
  return roundUp(bytes, settings.band_size) / settings.band_size;
}

export function geometryOf(
  settings: DiskSettings,
  plan: { reservedBands: number; capacitySectors: number },
): Geometry {
  const outerTrackSectors = settings.band_size / settings.tracks_per_band / SECTOR_BYTES;
  const innerTrackSectors = settings.inner_track_size / SECTOR_BYTES || outerTrackSectors;
  return new Geometry({
    ...plan,
    tracksPerBand: settings.tracks_per_band,
    outerTrackSectors,
    innerTrackSectors,
  });
}
