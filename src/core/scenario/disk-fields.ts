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
    help: 'A conventional disk has separate tracks. The others overlap theirs (SMR): a drive-managed disk hides that, a host-managed one refuses unsafe writes, and a host-aware one prefers safe writes but takes any. The last two kinds are the emulator’s.',
  },
  layer: {
    ...choice(LAYERS),
    ...when(({ kind }) => kind === 'drive-managed'),
    default: 'persistent-cache',
    help: 'How the drive makes any write safe: it parks the write in a persistent cache, rewrites the band in place, parks it in a cache band that a set of bands share, or appends it to a log.',
  },
  host_layer: {
    ...choice(['none', ...LAYERS]),
    ...when(({ kind }) => ['host-managed', ...DISCIPLINES].includes(kind)),
    default: 'none',
    help: 'Software in the computer that hides the bands, in the same ways as a drive-managed disk can. With none, the workload must keep the disk’s rules itself.',
  },
  count: {
    ...whole(0, MAX_VOLUMES),
    default: 1,
    applies: ({ hasImages }) => !hasImages,
    help: 'How many disks of this kind there are or, in a pool, how many volumes. A trace of several devices adds a disk for each further one.',
  },
  band_size: {
    ...size(SECTOR_BYTES, GIB, SECTOR_BYTES),
    default: 8 * MIB,
    help: 'The size of a band at the platter’s outer edge. A band is a group of overlapping tracks, with a gap on each side that protects its neighbours.',
  },
  tracks_per_band: {
    ...whole(1, MAX_TRACKS_PER_BAND),
    default: 8,
    help: 'How many tracks a band has. With fewer, each track holds more, so more data passes the head in one turn.',
  },
  bands: {
    ...whole(0, MAX_BANDS),
    applies: ({ scenario }) => traitsOf(scenario).countsBands,
    default: 0,
    help: 'How many bands the disk has. This sets the volume’s size, unless there is a file system. With 0 there are as many as the volume needs.',
  },
  conventional_bands: {
    ...whole(0, MAX_BANDS),
    ...zoned,
    default: 1,
    help: 'How many zones at the start of the disk have tracks that do not overlap, and so can be written in any order.',
  },
  max_open: {
    ...whole(0, 4096, 'zones'),
    ...zoned,
    default: 128,
    help: 'How many zones can be open for writing at once. With 0 there is no limit.',
  },
  max_active: {
    ...whole(0, 4096, 'zones'),
    ...managed,
    default: 0,
    help: 'How many zones can be open or partly written at once. With 0 there is no limit.',
  },
  zone_capacity: {
    ...size(0, GIB, SECTOR_BYTES),
    ...managed,
    default: 0,
    help: 'How much of each sequential zone can be written. With 0, all of it can.',
  },
  restrict_reads: {
    ...SWITCH,
    ...only('host-managed'),
    default: false,
    advanced: true,
    help: 'The drive refuses a read that goes past a write pointer, or from one zone into the next.',
  },
  block_size: {
    ...size(SECTOR_BYTES, MIB, SECTOR_BYTES),
    ...when(showsBands),
    default: SECTOR_BYTES,
    advanced: true,
    help: 'The smallest piece that the disk can write, which is called its physical block.',
  },
  spare: {
    ...decimal(0.001, 0.9),
    ...log,
    default: 0.1,
    help: 'The share of the log’s bands that is extra to what the volume needs. More spare space means less copying for the cleaner.',
  },
  cleaner: {
    ...choice(CLEANER_NAMES),
    applies: ({ scenario }) => traitsOf(scenario).hasCleaner,
    default: 'greedy',
    live: true,
    help: 'The rule by which the cleaner chooses the next band to empty. For example, greedy takes the one with the least live data, and cost-benefit also prefers old data.',
  },
  placement: {
    ...choice(PLACEMENT_NAMES),
    ...log,
    default: 'single',
    help: 'The rule for which blocks are written into the same band. If blocks that are overwritten at about the same time lie together, the cleaner has less to copy.',
  },
  room: {
    ...choice(ROOM_RULES),
    ...log,
    default: 'equal',
    advanced: true,
    help: 'A placement keeps one band open for each stream of blocks. With equal, all placements have the same room for dead data, so they compare fairly. With per-stream, each stream adds a band to that room.',
  },
  cache_size: {
    ...size(8 * KIB, TIB),
    ...staging,
    default: 32 * MIB,
    help: 'The size of the persistent cache: the bands in which writes wait until the drive merges them into their own bands.',
  },
  map_entries: {
    ...whole(1, 1e7),
    ...circular,
    default: 2000,
    live: true,
    help: 'How many writes can wait in the persistent cache, since each needs an entry in the drive’s map. When the map is nearly full, new writes must wait for cleaning.',
  },
  cleaning: {
    ...choice(CLEANING_STYLES),
    ...circular,
    default: 'aggressive',
    live: true,
    help: 'When the drive empties its persistent cache. An aggressive drive does so whenever it is idle, and a lazy one only when it runs out of room.',
  },
  overlap_tracks: {
    ...whole(0, MAX_OVERLAP_TRACKS, 'tracks'),
    ...when(({ kind }) => kind !== 'conventional'),
    default: 2,
    advanced: true,
    help: 'How many of the following tracks are destroyed when a track is written. A drive with the log layer also takes 0, which gives the same log without shingles.',
  },
  idle_delay: {
    ...duration(0, 24 * 3600 * SECOND),
    ...circular,
    default: SECOND,
    advanced: true,
    live: true,
    help: 'How long the drive must have had no request before it starts to clean.',
  },
  sequential_cutoff: {
    ...size(0, TIB),
    ...only('persistent-cache', 'set-associative'),
    default: 8 * MIB,
    advanced: true,
    live: true,
    help: 'Once writes have followed one another for this many bytes, they skip the persistent cache, as long as they destroy nothing. With 0 they never do.',
  },
  buffer_size: {
    ...size(4 * KIB, GIB),
    ...only('persistent-cache', 'set-associative', 'in-place', 'host-aware'),
    default: 14 * MIB,
    advanced: true,
    help: 'How much of a band the drive can hold in memory while it rewrites it. A larger band takes several rounds.',
  },
  cache_write_rotations: {
    ...decimal(0, 100, 'rotations'),
    ...circular,
    default: 0,
    advanced: true,
    help: 'The extra time, in turns of the platter, that the drive takes for each batch of writes that it puts in the persistent cache.',
  },
  map_flush_writes: {
    ...whole(0, 1e9, 'writes'),
    ...circular,
    default: 0,
    advanced: true,
    help: 'The drive saves the map of its persistent cache to the platter after this many writes. With 0 it never does.',
  },
  map_flush_time: {
    ...duration(0, 60 * SECOND),
    ...circular,
    default: 300 * MS,
    advanced: true,
    help: 'How long the drive takes to save that map. Requests wait meanwhile.',
  },
  inner_track_size: {
    ...size(0, GIB, 4 * KIB),
    ...only('conventional', 'persistent-cache', 'set-associative', 'in-place', 'host-managed', 'host-aware'),
    default: 0,
    advanced: true,
    help: 'How much the innermost track holds. Inner tracks are shorter, so they hold less and transfer more slowly. With 0 all tracks are alike.',
  },
  platter_size: {
    ...size(0, 64 * TIB, SECTOR_BYTES),
    default: 0,
    advanced: true,
    help: 'How much the whole platter holds. A smaller volume lies at the outer edge, so the head never has far to move. With 0 the volume fills the platter.',
  },
  rpm: {
    ...whole(600, 60000),
    default: 5980,
    advanced: true,
    help: 'How many times the platter turns in a minute. The faster it turns, the sooner a sector comes round to the head.',
  },
  band_skew: {
    ...decimal(0, 1, 'turns'),
    default: 0,
    advanced: true,
    help: 'How far round the platter each band starts from the one before it. With 0 they all start at one angle.',
  },
  seek_min: {
    ...duration(0, SECOND),
    default: MS,
    advanced: true,
    help: 'How long the head takes to move to the next track, which is the shortest seek.',
  },
  seek_max: {
    ...duration(0, SECOND),
    default: 20 * MS,
    advanced: true,
    help: 'How long the head takes to move across the whole platter, which is the longest seek.',
  },
  ...FIRMWARE_FIELDS,
};
