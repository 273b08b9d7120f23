// What the head has done, as the page draws it. A place on the platter is a number of tracks from the rim,
// and its fraction says how far round the track it lies.
//
// The engine does a whole access at once, so it runs ahead of the picture. Each motion therefore lists what it
// changed, and the page undoes the changes that the head has not reached yet.

import type { CleaningPhase } from '../../core/base/events.ts';
import type { BlockUse } from '../../core/disk/disk.ts';

export interface Stretch {
  from: number;
  to: number;
}

export interface Change extends Stretch {
  was: BlockUse | 'empty';
  /** It changes as the head passes so many tracks before it. Null if it changes when the motion ends. */
  tracksAfterHead: number | null;
}

/** New data that a cleaning merges into its band. */
export interface Patch extends Stretch {
  /** Where it waits in the persistent cache. Null if it comes straight from the host. */
  source: number | null;
  /** When the head has read it. */
  fetchedUs: number;
}

/** As much of a cleaning as goes through the drive's buffer at once. Its times are Infinity until they are known. */
export interface Round extends Stretch {
  band: number;
  /** Counted within the band. */
  firstTrack: number;
  /** A log's cleaner moves live blocks to another band, and merges nothing. */
  isMove: boolean;
  patches: Patch[];
  startUs: number;
  read: { beginUs: number; endUs: number };
  write: { beginUs: number; endUs: number };
}

/** `stage` is a write to the persistent cache, and `records` one to the drive's own tables. */
export type Errand = 'host' | 'stage' | 'records' | CleaningPhase;

export interface Motion extends Stretch {
  /** Of the run, just before it. */
  moment: number;
  /** The head stands still while the firmware thinks. */
  kind: 'read' | 'write' | 'think';
  errand: Errand;
  band: number;
  sectors: number;
  fromTrack: number;
  startUs: number;
  arrivedUs: number;
  beginUs: number;
  endUs: number;
  /** How many older commands it went before. */
  passed: number;
  destroyedSectors: number;
  changes: Change[];
  /** Where a staged write belongs. */
  home: (Stretch & { band: number }) | null;
  round: Round | null;
}
