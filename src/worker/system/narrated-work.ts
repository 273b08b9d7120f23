// Work that is over too soon to be seen, so that the narrator stops playback on each of its events.

import type { SimEvent } from '../../core/systems.ts';

export interface NarratedWork {
  /** In milliseconds of playing: when it may first be told. */
  firstMs: number;
  begins(event: SimEvent): boolean;
  /** The events that are a part of it, and for how long each is shown at least. The page adds the time to read its caption. */
  dwellMs: Partial<Record<SimEvent['type'], number>>;
  endings: SimEvent['type'][];
}

const CLEANING_DWELL_MS = 2000;

/** A disk rewrites a band, or a cleaner empties one. */
export const CLEANING: NarratedWork = {
  firstMs: 0,
  begins: (event) => event.type === 'cleaning' && (event.phase === 'read' || event.phase === 'gather'),
  dwellMs: { cleaning: CLEANING_DWELL_MS },
  endings: ['band-cleaned', 'band-reclaimed', 'power-cut'],
};
