// Everything that the core reports: what happened, where, and why. Addresses and sizes are in sectors.

export type Operation = 'read' | 'write' | 'discard' | 'flush';

/** Which way a request went. `direct` is a disk with no cache in front. */
export const ROUTES = ['direct', 'hit', 'miss', 'writeback', 'writethrough', 'bypass'] as const;
export type Route = (typeof ROUTES)[number];

export type DeviceStatus = 'cached' | 'detaching' | 'uncached' | 'waiting' | 'stopped';

export const RECOVERY_PHASES = ['find-journal', 'load-priorities', 'walk-btree', 'replay'] as const;
export type RecoveryPhase = (typeof RECOVERY_PHASES)[number];

export const POOL_PASSES = [
  'read-superblocks',
  'read-journal',
  'read-btrees',
  'replay-journal',
  'check-allocation',
  'resume',
] as const;
export type PoolPass = (typeof POOL_PASSES)[number];
export type PoolJournalReason = 'delay' | 'full' | 'flush' | 'fua' | 'allocator' | 'checkpoint';

export type BypassReason =
  'detaching' | 'cache-full' | 'discard' | 'mode' | 'read-ahead' | 'unaligned' | 'sequential' | 'congested';
export type GcReason = 'data-written' | 'allocator' | 'user' | 'writeback';
export type JournalReason = 'delay' | 'full' | 'flush' | 'fua' | 'metadata';
export type NodeWriteReason = 'delay' | 'bset-full' | 'journal-full' | 'gc' | 'no-journal' | 'detach';
export type NodeChange = 'split' | 'compact' | 'rewrite' | 'coalesce';
export type CleaningReason = 'idle' | 'forced';
export type RewritePhase = 'read' | 'merge' | 'backup' | 'rewrite';
/** The last two are those of a log's cleaner. */
export type CleaningPhase = RewritePhase | 'gather' | 'move';

export type SimEvent =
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
  // bcache
  | { type: 'bypass'; volume: number; sector: number; sectors: number; reason: BypassReason }
  | { type: 'bucket-opened'; bucket: number; gen: number }
  | { type: 'bucket-invalidated'; bucket: number; fromGen: number; toGen: number; staleSectors: number }
  | { type: 'priorities-written'; bucket: number; releasedBuckets: number }
  | { type: 'allocator-stall' }
  | { type: 'journal-written'; seq: number; lastSeq: number; keys: number; reason: JournalReason }
  | { type: 'node-written'; bucket: number; keys: number; reason: NodeWriteReason }
  | { type: 'nodes-replaced'; change: NodeChange; level: number; from: number[]; to: number[] }
  | { type: 'root-grown'; bucket: number; level: number }
  | { type: 'gc-started'; run: number; reason: GcReason }
  | { type: 'gc-visited'; bucket: number; level: number; keys: number; uselessKeys: number }
  | { type: 'gc-finished'; run: number; nodes: number; availableBuckets: number; gainedBuckets: number }
  | {
      type: 'written-back';
      volume: number;
      sector: number;
      sectors: number;
      bucket: number;
      collided: boolean;
    }
  | { type: 'fill-collided'; sectors: number }
  | { type: 'data-moved'; fromBucket: number; bucket: number; sectors: number }
  | { type: 'moving-gc-started'; buckets: number; sectors: number }
  | { type: 'device-changed'; volume: number; status: DeviceStatus }
  | { type: 'io-error'; device: 'cache' | number; message: string; count: number; limit: number }
  | { type: 'set-failed'; reason: string }
  | { type: 'recovery-step'; phase: RecoveryPhase | PoolPass; found: string }
  | PoolEvent
  | (DiskEvent & { disk: number });

/** In a pool, `disk` is a member and `band` one of its buckets. */
export type PoolEvent =
  | { type: 'pool-bucket-opened'; disk: number; band: number; point: number }
  | { type: 'cache-dropped'; disk: number; band: number; gen: number; sectors: number }
  | { type: 'bad-copy'; disk: number; band: number }
  | { type: 'data-lost'; volume: number; sector: number; sectors: number }
  | { type: 'repaired'; sectors: number; members: number[] }
  | { type: 'rebalanced'; from: number | null; sectors: number }
  | { type: 'scrubbed'; sectors: number; badCopies: number }
  | { type: 'pool-split'; tree: string; level: number }
  | { type: 'pool-journal-written'; seq: number; keys: number; reason: PoolJournalReason }
  | { type: 'checkpoint'; nodes: number; isWhole: boolean }
  | {
      type: 'member-changed';
      member: number;
      status: 'added' | 'working' | 'evacuating' | 'failed' | 'removed';
    }
  | { type: 'pool-failed'; reason: string };

/** A disk does not know its own number; the stack adds it. */
export type DiskEvent =
  | { type: 'file-loaded' | 'file-stored' | 'file-evicted'; ino: number; path: string; bytes: number }
  | { type: 'stale-read'; ino: number; path: string; isCached: boolean }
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

export type EventOf<Type extends SimEvent['type']> = Extract<SimEvent, { type: Type }>;

export interface TimedEvent {
  timeUs: number;
  /** The number of the request that caused the event, from 1, or 0 for background work. */
  request: number;
  event: SimEvent;
}

/** In bcache's btree or in one of a pool's. */
export function isSplit(event: SimEvent): boolean {
  return (event.type === 'nodes-replaced' && event.change === 'split') || event.type === 'pool-split';
}
