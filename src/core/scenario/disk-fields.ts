import { GIB, KIB, MIB, MS, SECOND, SECTOR_BYTES, TIB } from '../base/units.ts';
import { MAX_BANDS, MAX_OVERLAP_TRACKS, MAX_TRACKS_PER_BAND } from '../disk/emulator/edi-contents.ts';
import {
  CLEANING_STYLES,
  DISCIPLINES,
  DISK_KINDS,
  LAYERS,
  ROOM_RULES,
  showsBands,
} from '../disk/settings.ts';
import { CLEANER_NAMES } from '../policy/cleaning.ts';
import { PLACEMENT_NAMES } from '../policy/placement.ts';
import { choice, decimal, duration, size, SWITCH, whole, type Fields } from '../system/field.ts';
import type { Setup } from '../system/scenario.ts';
import type { Scenario } from '../systems.ts';
import { MAX_VOLUMES } from '../workload/limits.ts';
import { traitsOf } from './choose-system.ts';
import { circular, only, when } from './disk-conditions.ts';
import { FIRMWARE_FIELDS } from './firmware-fields.ts';

const zoned = only('host-managed', 'host-aware');
const managed = when(({ kind }) => kind === 'host-managed');
const staging = only('persistent-cache', 'set-associative', 'host-aware');
const log = { applies: ({ scenario }: Setup<Scenario>): boolean => traitsOf(scenario).hasPlacement };

export const DISK_FIELDS: Fields<Scenario['disk'], Setup<Scenario>> = {
  kind: {
    ...choice(DISK_KINDS),
    default: 'drive-managed',
    help: 'Whether tracks overlap, and who deals with it.',
  },
  layer: {
    ...choice(LAYERS),
    ...when(({ kind }) => kind === 'drive-managed'),
    default: 'persistent-cache',
    help: 'How the drive hides its shingles.',
  },
  host_layer: {
    ...choice(['none', ...LAYERS]),
    ...when(({ kind }) => ['host-managed', ...DISCIPLINES].includes(kind)),
    default: 'none',
    help: 'A translation layer in the host, which hides the bands.',
  },
  count: {
    ...whole(0, MAX_VOLUMES),
    default: 1,
    applies: ({ hasImages }) => !hasImages,
    help: 'Disks of this kind, or a pool’s volumes. A trace adds one for each further device.',
  },
  band_size: {
    ...size(SECTOR_BYTES, GIB, SECTOR_BYTES),
    default: 8 * MIB,
    help: 'A group of tracks, at the rim, between two guard gaps.',
  },
  tracks_per_band: {
    ...whole(1, MAX_TRACKS_PER_BAND),
    default: 8,
    help: 'It sets the size of a track, and so the transfer rate.',
  },
  bands: {
    ...whole(0, MAX_BANDS),
    applies: ({ scenario }) => traitsOf(scenario).countsBands,
    default: 0,
    help: 'They set the volume’s size, unless there is a file system; 0 for as many as the volume needs.',
  },
  conventional_bands: {
    ...whole(0, MAX_BANDS),
    ...zoned,
    default: 1,
    help: 'The first zones, which can be written anywhere.',
  },
  max_open: {
    ...whole(0, 4096, 'zones'),
    ...zoned,
    default: 128,
    help: 'How many zones can be open; 0 for no limit.',
  },
  max_active: {
    ...whole(0, 4096, 'zones'),
    ...managed,
    default: 0,
    help: 'How many zones can be partly written or open at once; 0 for no limit.',
  },
  zone_capacity: {
    ...size(0, GIB, SECTOR_BYTES),
    ...managed,
    default: 0,
    help: 'How much of each sequential zone can be written; 0 for the whole zone.',
  },
  restrict_reads: {
    ...SWITCH,
    ...only('host-managed'),
    default: false,
    advanced: true,
    help: 'Refuse reads past a write pointer or across zones.',
  },
  block_size: {
    ...size(SECTOR_BYTES, MIB, SECTOR_BYTES),
    ...when(showsBands),
    default: SECTOR_BYTES,
    advanced: true,
    help: 'The physical block.',
  },
  spare: {
    ...decimal(0.001, 0.9),
    ...log,
    default: 0.1,
    help: 'The share of the log’s bands beyond what the volume fills.',
  },
  cleaner: {
    ...choice(CLEANER_NAMES),
    applies: ({ scenario }) => traitsOf(scenario).hasCleaner,
    default: 'greedy',
    live: true,
    help: 'Which band is cleaned next.',
  },
  placement: { ...choice(PLACEMENT_NAMES), ...log, default: 'single', help: 'Which blocks share a band.' },
  room: {
    ...choice(ROOM_RULES),
    ...log,
    default: 'equal',
    advanced: true,
    help: 'Whether all placements get equal room for dead data, or each stream adds a band to it.',
  },
  cache_size: {
    ...size(8 * KIB, TIB),
    ...staging,
    default: 32 * MIB,
    help: 'The persistent cache: bands where writes wait.',
  },
  map_entries: {
    ...whole(1, 1e7),
    ...circular,
    default: 2000,
    live: true,
    help: 'How many writes can wait in the persistent cache. Cleaning is forced when nearly that many do.',
  },
  cleaning: {
    ...choice(CLEANING_STYLES),
    ...circular,
    default: 'aggressive',
    live: true,
    help: 'Clean whenever idle, or only when forced.',
  },
  overlap_tracks: {
    ...whole(1, MAX_OVERLAP_TRACKS, 'tracks'),
    ...when(({ kind }) => kind !== 'conventional'),
    default: 2,
    advanced: true,
    help: 'How many following tracks a write destroys.',
  },
  idle_delay: {
    ...duration(0, 24 * 3600 * SECOND),
    ...circular,
    default: SECOND,
    advanced: true,
    live: true,
    help: 'How long the drive is idle before it cleans.',
  },
  sequential_cutoff: {
    ...size(0, TIB),
    ...only('persistent-cache', 'set-associative'),
    default: 8 * MIB,
    advanced: true,
    live: true,
    help: 'Longer runs skip the persistent cache if they destroy nothing; 0 for never.',
  },
  buffer_size: {
    ...size(4 * KIB, GIB),
    ...only('persistent-cache', 'set-associative', 'in-place', 'host-aware'),
    default: 14 * MIB,
    advanced: true,
    help: 'How much of a band is rewritten in one round.',
  },
  cache_write_rotations: {
    ...decimal(0, 100, 'rotations'),
    ...circular,
    default: 0,
    advanced: true,
    help: 'What the firmware adds to each batch of writes that it puts in the persistent cache.',
  },
  map_flush_writes: {
    ...whole(0, 1e9, 'writes'),
    ...circular,
    default: 0,
    advanced: true,
    help: 'The drive saves its map this often; 0 for never.',
  },
  map_flush_time: {
    ...duration(0, 60 * SECOND),
    ...circular,
    default: 300 * MS,
    advanced: true,
    help: 'How long saving the map takes.',
  },
  inner_track_size: {
    ...size(0, GIB, 4 * KIB),
    ...only('conventional', 'persistent-cache', 'set-associative', 'in-place', 'host-managed', 'host-aware'),
    default: 0,
    advanced: true,
    help: 'The innermost track; 0 if all tracks are alike.',
  },
  platter_size: {
    ...size(0, 64 * TIB, SECTOR_BYTES),
    default: 0,
    advanced: true,
    help: 'What the whole platter holds. A smaller volume lies at its rim, where seeks are short. With 0 the volume fills it.',
  },
  rpm: { ...whole(600, 60000), default: 5980, advanced: true, help: 'Rotations a minute.' },
  band_skew: {
    ...decimal(0, 1, 'turns'),
    default: 0,
    advanced: true,
    help: 'How far round the platter each band starts from the one before it. With 0 they all start at one angle.',
  },
  seek_min: { ...duration(0, SECOND), default: MS, advanced: true, help: 'A seek to the next track.' },
  seek_max: {
    ...duration(0, SECOND),
    default: 20 * MS,
    advanced: true,
    help: 'A seek across the whole platter.',
  },
  ...FIRMWARE_FIELDS,
};
