// The disks of the first screen. They are so small that every sector can be drawn.

import type { Changes } from '../../core/system/scenario.ts';

/** A run on one of them has this in place of a preset's name. */
export const TOY_PRESET = 'first-visit';

const TRACK_SECTORS = 24;
const TRACKS = 6;
const BAND_SECTORS = TRACKS * TRACK_SECTORS;
const bands = (count: number): string => String(count * BAND_SECTORS * 512);

const SHAPE: Changes = {
  'disk.band_size': bands(1),
  'disk.tracks_per_band': String(TRACKS),
  'disk.rpm': '6000',
  'disk.seek_max': '5ms',
  'workload.fill': '0',
  'workload.requests': '0',
  'workload.request_size': '1k',
};

/** Each changes the preset `smr-caveat-scriptor`, and is then given its commands. */
export const TOYS = {
  bare: {
    changes: { ...SHAPE, 'disk.bands': '4' },
    commands: [`write 0 ${3 * BAND_SECTORS + 2 * TRACK_SECTORS}`],
  },
  managed: {
    changes: {
      ...SHAPE,
      'disk.kind': 'drive-managed',
      'volume.size': bands(3),
      'disk.cache_size': bands(2),
      'disk.sequential_cutoff': '8k',
      'disk.cleaning_stretch': '0',
    },
    commands: [`write 0 ${3 * BAND_SECTORS}`],
  },
};

export type Toy = keyof typeof TOYS;
