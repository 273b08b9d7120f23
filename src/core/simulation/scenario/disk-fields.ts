import { GIB, KIB, MIB, MS, SECOND, TIB } from '../../base/units.ts';
import { CLEANING_STYLES, DISK_KINDS, type DiskKind } from '../../disk/settings.ts';
import { choice, decimal, duration, size, whole, type Fields } from './field.ts';
import type { Scenario, Setup } from './scenario.ts';

function only(...kinds: DiskKind[]): { applies(setup: Setup): boolean } {
  return { applies: ({ scenario }) => kinds.includes(scenario.disk.kind) };
}

const shingled = only(...DISK_KINDS.filter((kind) => kind !== 'conventional'));
const managed = only('drive-managed');

export const DISK_FIELDS: Fields<Scenario['disk'], Setup> = {
  kind: {
    ...choice(DISK_KINDS),
    default: 'drive-managed',
    help: 'Whether tracks overlap, and who deals with it.',
  },
  band_size: {
    ...size(4 * KIB, GIB, 4 * KIB),
    default: 8 * MIB,
    help: 'A group of tracks, at the rim, between two guard gaps.',
  },
  tracks_per_band: {
    ...whole(1, 1024),
    default: 8,
    help: 'It sets the size of a track, and so the transfer rate.',
  },
  overlap_tracks: {
    ...whole(1, 8, 'tracks'),
    ...shingled,
    default: 2,
    advanced: true,
    help: 'How many following tracks a write destroys.',
  },
  cache_size: {
    ...size(8 * KIB, TIB),
    ...managed,
    default: 32 * MIB,
    help: 'The persistent cache: bands where writes wait.',
  },
  map_entries: {
    ...whole(1, 1e7),
    ...managed,
    default: 2000,
    help: 'Cleaning is forced when this many writes wait.',
  },
  cleaning: {
    ...choice(CLEANING_STYLES),
    ...managed,
    default: 'aggressive',
    help: 'Clean whenever idle, or only when forced.',
  },
  idle_delay: {
    ...duration(0, 3600 * SECOND),
    ...managed,
    default: SECOND,
    advanced: true,
    help: 'How long the drive is idle before it cleans.',
  },
  sequential_cutoff: {
    ...size(0, TIB),
    ...managed,
    default: 8 * MIB,
    advanced: true,
    help: 'Longer runs skip the persistent cache if they destroy nothing; 0 for never.',
  },
  buffer_size: {
    ...size(4 * KIB, GIB),
    ...managed,
    default: 14 * MIB,
    advanced: true,
    help: 'How much of a band is rewritten in one round.',
  },
  cache_write_rotations: {
    ...decimal(0, 100, 'rotations'),
    ...managed,
    default: 0,
    advanced: true,
    help: 'What the firmware adds to each cached write.',
  },
  map_flush_writes: {
    ...whole(0, 1e9, 'writes'),
    ...managed,
    default: 0,
    advanced: true,
    help: 'The drive saves its map this often; 0 for never.',
  },
  map_flush_time: {
    ...duration(0, 60 * SECOND),
    ...managed,
    default: 300 * MS,
    advanced: true,
    help: 'How long saving the map takes.',
  },
  inner_track_size: {
    ...size(0, GIB, 4 * KIB),
    default: 0,
    advanced: true,
    help: 'The innermost track; 0 if all tracks are alike.',
  },
  rpm: { ...whole(600, 60000, 'rpm'), default: 5980, advanced: true, help: 'Rotations a minute.' },
  seek_min: { ...duration(0, SECOND), default: MS, advanced: true, help: 'A seek to the next track.' },
  seek_max: {
    ...duration(0, SECOND),
    default: 20 * MS,
    advanced: true,
    help: 'A seek across the whole platter.',
  },
};
