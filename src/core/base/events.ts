// What the core reports in any system: what happened, where, and why. Each system adds events of its own.
// Addresses and sizes are in sectors.

export type Operation = 'read' | 'write' | 'discard' | 'flush';

/** Which way a request went. `direct` is a disk with no cache in front. */
export const ROUTES = ['direct', 'hit', 'miss', 'writeback', 'writethrough', 'bypass'] as const;
export type Route = (typeof ROUTES)[number];

export type CleaningReason = 'idle' | 'forced';
export type RewritePhase = 'read' | 'merge' | 'backup' | 'rewrite';
/** The last two are those of a log's cleaner. */
export type CleaningPhase = RewritePhase | 'gather' | 'move';

export type SharedEvent =
  // the host
  | {
      type: 'request-done';
      operation: Operation;
      volume: number;
      sector: number;
      sectors: number;
      route: Route;
      latencyUs: number;
    }
  | {
      type: 'refused';
      operation: Operation;
      volume: number;
      sector: number;
      sectors: number;
      message: string;
    }
  | { type: 'mismatch'; volume: number; sector: number; sectors: number }
  | { type: 'power-cut'; lostDeviceWrites: number }
  | { type: 'recovery-step'; phase: string; found: string }
  // any allocator of buckets
  | { type: 'bucket-invalidated'; bucket: number; fromGen: number; toGen: number; staleSectors: number }
  | { type: 'allocator-stall' }
  | (DiskEvent & { disk: number });

/** A disk does not know its own number; the stack adds it. */
export type DiskEvent =
  | {
      type: 'band-reclaimed';
      band: number;
      liveBlocks: number;
      blocks: number;
      durationUs: number;
      isCopygc?: boolean;
    }
  | { type: 'tracks-destroyed'; band: number; sectors: number }
  | { type: 'zone-changed'; zone: number; band: number; from: string; to: string; isForced: boolean }
  | {
      type: 'cleaning';
      band: number;
      phase: CleaningPhase;
      reason: CleaningReason;
      /** The tracks of the band that this phase is about. */
      firstTrack: number;
      endTrack: number;
    }
  | {
      type: 'band-cleaned';
      band: number;
      reason: CleaningReason;
      mergedSectors: number;
      rewrittenSectors: number;
      durationUs: number;
    };
