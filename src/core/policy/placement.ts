// Placement: which of a log's open bands a block goes to. Blocks that die together should lie together,
// because a band that has emptied itself costs nothing to clean.

import type { BlockFacts, Placement } from '../base/policy-interface.ts';

const LIFETIMES_AVERAGED = 16;

/** How long the bands of stream 0 have lately lived. */
export interface Lifetimes {
  sum: number;
  count: number;
  mean: number;
}

export function createLifetimes(): Lifetimes {
  return { sum: 0, count: 0, mean: Infinity };
}

export function noteLifetime(lifetimes: Lifetimes, lifetime: number): void {
  lifetimes.sum += lifetime;
  if (++lifetimes.count === LIFETIMES_AVERAGED)
    Object.assign(lifetimes, { mean: lifetimes.sum / lifetimes.count, sum: 0, count: 0 });
}

/** SepBIT (Wang and others, 2022): a block's last lifetime predicts its next, and an old block lives on. */
function sepbit({ age, fromStream, bandLifetime }: BlockFacts): number {
  if (fromStream < 0) return age < bandLifetime ? 0 : 1;
  if (fromStream === 0) return 2;
  return age < 4 * bandLifetime ? 3 : age < 16 * bandLifetime ? 4 : 5;
}

export const placements = {
  single: { streams: ['all writes'], cleanerStreams: 1, streamOf: () => 0 },
  separate: {
    streams: ['the host’s writes', 'the cleaner’s writes'],
    cleanerStreams: 1,
    streamOf: ({ fromStream }) => (fromStream < 0 ? 0 : 1),
  },
  'hot-cold': {
    streams: ['hot blocks', 'cold blocks'],
    cleanerStreams: 2,
    // Hot means written sooner than half the time that an even load would take to come round.
    streamOf: ({ age, volumeBlocks }) => (age < volumeBlocks / 2 ? 0 : 1),
  },
  sepbit: {
    streams: [
      'short-lived writes',
      'long-lived writes',
      'short-lived blocks that were moved',
      'young blocks that were moved',
      'older blocks that were moved',
      'the oldest blocks',
    ],
    cleanerStreams: 4,
    streamOf: sepbit,
  },
} satisfies Record<string, Placement>;

export type PlacementName = keyof typeof placements;
export const PLACEMENT_NAMES = Object.keys(placements) as PlacementName[];
