// Where a stream that plays in passes stands. It is plain data, so that it can be checkpointed.

import type { Operation } from '../../base/events.ts';

/** Offsets are bytes from the start of the file's region. */
export interface Wish {
  operation: Operation;
  file: number;
  offset: number;
  bytes: number;
  /** It reads back what was written. */
  isCheck?: boolean;
  /** Its blocks have yet to be discarded. */
  owesDiscard?: boolean;
  /** Its zone is to be reset first, even if there is room. */
  owesReset?: boolean;
  resets?: number;
}

/** A wish as it is sent. A prelude is the discard or the reset that comes first. */
export interface Offer extends Wish {
  isReset?: boolean;
  isPrelude?: boolean;
}

export interface FileCursor {
  index: number;
  /** Where the last read and the last write ended, counted from the window. */
  positions: [read: number, write: number];
  lastOffset: number;
  /** The start of the strided zone that it works in, and the bytes moved there. */
  window: number;
  windowBytes: number;
  /** The random offsets drawn in this pass. */
  drawn: number;
  /** Which blocks have been taken, 32 to a word. */
  taken?: Map<number, number>;
}

/** The writes that have not been read back: a file, an offset, a size and a count for each run of them. */
export interface Unchecked {
  runs: number[];
  head: number;
  count: number;
}

export interface PassCursor {
  pass: number;
  /** Whether this pass has sent anything. */
  hasSent: boolean;
  /** With the discards before writes, and the reads that check them. */
  allBytes: number;
  /** The open ones that have not reached their end. */
  files: FileCursor[];
  opened: number;
  turn: number;
  turnLeft: number;
  runLeft: number;
  wish: Wish | null;
  offer: Offer | null;
  unchecked: Unchecked;
  isChecking: boolean;
  /** The reads that have checked writes. As in fio, they count towards a limit of requests. */
  checks: number;
  batchLeft: number;
  hasJustRead: boolean;
  ownZones: number[];
  /** Those that hold writes which have not been read back. */
  uncheckedZones: Set<number>;
  /** Those that came while its zones were filled up to the threshold for resets. */
  zoneWrites: number;
  isOver: boolean;
}

export function startPasses(): PassCursor {
  return {
    pass: 0,
    hasSent: false,
    allBytes: 0,
    files: [],
    opened: 0,
    turn: -1,
    turnLeft: 0,
    runLeft: 0,
    wish: null,
    offer: null,
    unchecked: { runs: [], head: 0, count: 0 },
    isChecking: false,
    checks: 0,
    batchLeft: 0,
    hasJustRead: false,
    ownZones: [],
    uncheckedZones: new Set(),
    zoneWrites: 0,
    isOver: false,
  };
}
