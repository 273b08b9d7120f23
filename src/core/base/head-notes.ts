// What a head does, motion by motion, for the picture of the platter. These are too many to be events, and
// no result depends on them. Sectors are those of the platter.

export type HeadNote =
  /** From `startUs` the arm seeks, from `arrivedUs` it waits for the sector, and from `beginUs` the data passes. */
  | {
      type: 'motion';
      sector: number;
      /** 0 while the firmware keeps the head from doing anything. */
      sectors: number;
      fromTrack: number;
      startUs: number;
      arrivedUs: number;
      beginUs: number;
      endUs: number;
    }
  // The next three come before the motion that they belong to.
  /** A write is about to cover these sectors, on a disk where some have been destroyed. */
  | { type: 'covering'; start: number; end: number }
  /** The part of a write that lies in one band, and where that band's write pointer was. */
  | { type: 'written'; start: number; end: number; pointer: number }
  /** They lie so many tracks after the sectors whose writing destroyed them. */
  | { type: 'destroyed'; start: number; end: number; tracks: number }
  /** A cleaning has found the new data that it must merge. */
  | { type: 'patches'; patches: { start: number; end: number; recordSector: number | null }[] };

/** `head` is the state of the head that the note is about, which tells one disk from another. */
export type HeadListener = (head: object, note: HeadNote) => void;
