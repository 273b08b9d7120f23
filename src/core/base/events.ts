// Everything that the core reports: what happened, where, and why. Addresses and sizes are in sectors.

export type Operation = 'read' | 'write' | 'discard' | 'flush';

/** Which way a request went. `direct` is a disk with no cache in front. */
export const ROUTES = ['direct', 'hit', 'miss', 'writeback', 'writethrough', 'bypass'] as const;
export type Route = (typeof ROUTES)[number];

export type BypassReason = 'cache-full' | 'discard' | 'mode' | 'unaligned' | 'sequential' | 'congested';
export type GcReason = 'data-written' | 'allocator';
export type JournalReason = 'delay' | 'full' | 'flush' | 'metadata';
export type NodeWriteReason = 'delay' | 'bset-full' | 'journal-full' | 'gc';
export type NodeChange = 'split' | 'compact' | 'rewrite' | 'coalesce';
export type CleaningReason = 'idle' | 'forced';
export type CleaningPhase = 'read' | 'merge' | 'backup' | 'rewrite';

export type SimEvent =
  // the host
  | {
      type: 'request-done';
      operation: Operation;
      sector: number;
      sectors: number;
      route: Route;
      latencyUs: number;
    }
  | { type: 'mismatch'; sector: number; sectors: number }
  // bcache
  | { type: 'bypass'; sector: number; sectors: number; reason: BypassReason }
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
  | { type: 'written-back'; sector: number; sectors: number; bucket: number; collided: boolean }
  | { type: 'recovered'; nodes: number; entries: number; keys: number }
  // disks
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
