// A disk's settings. Sizes are in bytes and times in microseconds.

import { roundUp, SECTOR_BYTES } from '../base/units.ts';
import type { CleanerName } from '../policy/cleaning.ts';
import type { PlacementName } from '../policy/placement.ts';
import { Geometry } from './drive/geometry.ts';
import type { HeadSettings } from './drive/head.ts';
import type { QueueSettings } from './drive/scheduler.ts';

/** The emulator's two disciplines. */
export const DISCIPLINES = ['strict-append', 'caveat-scriptor'] as const;
export type Discipline = (typeof DISCIPLINES)[number];

export const DISK_KINDS = [
  'conventional',
  'drive-managed',
  'host-managed',
  'host-aware',
  ...DISCIPLINES,
] as const;
export type DiskKind = (typeof DISK_KINDS)[number];

export const LAYERS = ['persistent-cache', 'in-place', 'set-associative', 'log'] as const;
export type LayerName = (typeof LAYERS)[number];

export const CLEANING_STYLES = ['aggressive', 'lazy'] as const;

/** Whether a log's room for data is the same under every placement, or takes in the bands that are kept for its streams. */
export const ROOM_RULES = ['equal', 'per-stream'] as const;

export interface FirmwareSettings extends QueueSettings, Pick<HeadSettings, 'free_appends'> {
  command_time: number;
  /** 0 for none. */
  write_cache_size: number;
  write_cache_segments: number;
  write_cache_delay: number;
  torn_writes: boolean;
  ignore_flushes: boolean;
  read_cache_size: number;
  read_ahead: number;

  /** 0 if a band, once begun, is finished before the host is served. */
  cleaning_stretch: number;
  reuse_entries: boolean;
  merge_time: number;
  cache_off_pointer: boolean;
  skip_empty_tracks: boolean;
}

export interface DiskSettings extends HeadSettings, FirmwareSettings {
  kind: DiskKind;
  /** In the firmware of a drive-managed disk. */
  layer: LayerName;
  /** In the host, over a disk that does not hide its shingles. */
  host_layer: LayerName | 'none';
  /** At the rim. */
  band_size: number;
  tracks_per_band: number;
  /** The innermost track's size; 0 if all tracks are alike. */
  inner_track_size: number;
  /** What the whole platter holds, if the volume takes only its outer part. Otherwise 0. */
  platter_size: number;
  overlap_tracks: number;

  /** 0 for as many as the volume needs. */
  bands: number;
  block_size: number;
  conventional_bands: number;
  max_open: number;
  /** 0 for no limit. */
  max_active: number;
  /** 0 for the whole zone. */
  zone_capacity: number;
  restrict_reads: boolean;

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

  spare: number;
  cleaner: CleanerName;
  placement: PlacementName;
  room: (typeof ROOM_RULES)[number];
}

/** What the host's addresses meet first: a translation layer, or else the disk itself. */
export type Front = LayerName | Exclude<DiskKind, 'drive-managed'>;

export function frontOf({ kind, layer, host_layer }: DiskSettings): Front {
  if (kind === 'drive-managed') return layer;
  return kind === 'conventional' || kind === 'host-aware' || host_layer === 'none' ? kind : host_layer;
}

/** Only such a drive can have tracks that do not overlap, and still work as it did. */
export function isLogDrive({ kind, layer }: DiskSettings): boolean {
  return kind === 'drive-managed' && layer === 'log';
}

/** Whether the host sees bands, and so the disk is a whole number of them, all alike. */
export function showsBands(settings: DiskSettings): boolean {
  return settings.kind !== 'conventional' && frontOf(settings) === settings.kind;
}

export function isZoned(settings: DiskSettings): boolean {
  return frontOf(settings) === 'host-managed' || settings.kind === 'host-aware';
}

/** Whether a shingled band takes writes only at its write pointer. */
export function isAppendOnly({ kind }: DiskSettings): boolean {
  return kind === 'host-managed' || kind === 'strict-append';
}

/** How much of a sequential zone, or of any other band, can be written. */
export function zoneCapacityBytes({ kind, zone_capacity, band_size }: DiskSettings): number {
  return (kind === 'host-managed' && zone_capacity) || band_size;
}

export function bandsFor(settings: DiskSettings, bytes: number): number {
  return Math.ceil(bytes / settings.band_size);
}

/** A track is a whole number of blocks, so a band's last track may be short. */
export function outerTrackBytes(settings: DiskSettings): number {
  return roundUp(
    settings.band_size / settings.tracks_per_band,
    showsBands(settings) ? settings.block_size : SECTOR_BYTES,
  );
}

export function geometryOf(
  settings: DiskSettings,
  plan: { reservedBands: number; capacitySectors: number },
): Geometry {
  const outerTrackSectors = outerTrackBytes(settings) / SECTOR_BYTES;
  const keepsBandSize = isZoned(settings);
  const isUniform =
    settings.inner_track_size === 0 ||
    (showsBands(settings) && !keepsBandSize) ||
    frontOf(settings) === 'log';
  return new Geometry({
    ...plan,
    keepsBandSize,
    platterSectors: settings.platter_size / SECTOR_BYTES,
    outerBandSectors: settings.band_size / SECTOR_BYTES,
    outerTrackSectors,
    innerTrackSectors: isUniform ? outerTrackSectors : settings.inner_track_size / SECTOR_BYTES,
  });
}
