// A workload is a sequence of I/Os. Its whole state is a plain cursor, so it can be checkpointed.

import type { Operation } from '../base/events.ts';
import type { ZoneCommand } from '../base/zone-commands.ts';
import type { WorkloadCursor } from './cursor.ts';

/** What a trace can say about a request. With neither Sync nor Async it does not say, and `workload.sync` decides. */
export const IoFlag = { Sync: 1, Async: 2, Metadata: 4, ReadAhead: 8, Fua: 16 } as const;

export interface Io {
  operation: Operation;
  /** Which of the volumes, and which of the host's tasks sends it. */
  volume: number;
  task: number;
  sector: number;
  sectors: number;
  /** It starts no earlier than this, from the start of the run… */
  notBeforeUs: number;
  /** …and no earlier than this long after the I/O before it has ended. */
  pauseUs: number;
  /** A sum of IoFlags. Only traces have them. */
  flags?: number;
  /** It is a zone append to this zone. The drive chooses the place, so `sector` is only where it is expected to land. */
  zone?: number;
  /**
   * What it is to a zoned disk, whose zone at `sector` is meant. The other fields say what it is to any other volume.
   * An append is a write to where it is expected to land. The rest are discards, made by `zoneRequest`.
   */
  zoneCommand?: ZoneCommand;
}

/** The fields of an I/O that manages the zone at `sector`, of that many sectors. For a reset of all, give the range of all. */
export function zoneRequest(
  zoneCommand: Exclude<ZoneCommand, 'append'>,
  sector: number,
  sectors: number,
): Pick<Io, 'operation' | 'zoneCommand' | 'sector' | 'sectors'> {
  const empties = zoneCommand === 'reset' || zoneCommand === 'reset-all';
  return { operation: 'discard', zoneCommand, sector, sectors: empties ? sectors : 0 };
}

export interface Workload {
  /** Reads and writes in all, or null if only playing it will tell. Flushes and discards are not requests. */
  readonly requests: number | null;
  /** It keeps its own queues, so the host's does not hold it back. */
  readonly isSelfPaced?: boolean;
  /** It looks at the disk's zones, so each I/O must be played before the next is known. */
  readonly watchesZones?: boolean;
  /**
   * `lastEndUs` is when the I/O before it completes, or NEVER if that is not known yet. A self-paced workload may
   * then have nothing to send for now, and returns null although it has not ended.
   */
  next(cursor: WorkloadCursor, lastEndUs: number): Io | null;
  /** These two are for a self-paced one. The end of an I/O of that task has become known. */
  release?(cursor: WorkloadCursor, task: number, endUs: number): void;
  /** Takes back what it offered last, which has not been sent, and offers what comes first now. */
  reconsider?(cursor: WorkloadCursor, unsent: Io | null): Io | null;
}

/** What a workload needs of the volumes. */
export interface Demand {
  volumes: number;
  /** The size that each must have. */
  endBytes: number;
  largestRequestBytes: number;
  /** It needs whole zones of a zoned disk, and so cannot be folded. */
  hasZones?: boolean;
}
