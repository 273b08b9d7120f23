// What the core reports in any system: what happened, where, and why. Each system adds events of its own.
// Addresses and sizes are in sectors.

import type { HookName } from './policy-interface.ts';
import type { ZoneCommand } from './zone-commands.ts';

export type Operation = 'read' | 'write' | 'discard' | 'flush';

/** Which way a request went. `direct` is a disk with no cache in front. */
export const ROUTES = ['direct', 'hit', 'miss', 'writeback', 'writethrough', 'bypass'] as const;
export type Route = (typeof ROUTES)[number];

export type CleaningReason = 'idle' | 'forced';
export type RewritePhase = 'read' | 'merge' | 'backup' | 'rewrite';
/** The last two are those of a log's cleaner. */
export type CleaningPhase = RewritePhase | 'gather' | 'move';

/** `order`: a write that may not be cached overlaps or continues the data, which must therefore go first. */
export type DestageReason = 'full' | 'old' | 'flush' | 'order';

export interface SentRequest {
  operation: Operation;
  volume: number;
  sector: number;
  sectors: number;
  route: Route;
  zoneCommand?: ZoneCommand;
}

/** What a user's policy says, or what is said of it. A call gives at most a few, and their texts are short. */
export interface PolicyEvent {
  /** It has called console.log, or has called pause, or the built-in policy has had to decide in its place. */
  type: 'policy-logged' | 'policy-paused' | 'policy-overruled';
  hook: HookName;
  text: string;
}

export type SharedEvent =
  | PolicyEvent
  // the host
  /** Only for a request whose end is not known when it is issued. Its `request-done` follows when it is. */
  | ({ type: 'request-sent' } & SentRequest)
  | ({
      type: 'request-done';
      latencyUs: number;
      /** After a `request-sent`: when that was, and which of the workload's requests it is, or 0. */
      earlier?: { startUs: number; played: number };
    } & SentRequest)
  | {
      type: 'refused';
      operation: Operation;
      volume: number;
      sector: number;
      sectors: number;
      message: string;
      zoneCommand?: ZoneCommand;
    }
  | { type: 'mismatch'; volume: number; sector: number; sectors: number }
  | { type: 'power-cut'; lostDeviceWrites: number }
  | { type: 'recovery-step'; phase: string; found: string }
  // any allocator of buckets
  | { type: 'bucket-invalidated'; bucket: number; fromGen: number; toGen: number; staleSectors: number }
  | { type: 'allocator-stall' }
  | (DiskEvent & { disk: number });

/** Those of a drive's queue and caches. Their sectors are the disk's own. */
export type DriveEvent =
  /** One that had to wait in the queue. `passed` is how many that came before it are still waiting. */
  | {
      type: 'command-started';
      operation: 'read' | 'write';
      sector: number;
      sectors: number;
      waitedUs: number;
      passed: number;
      waiting: number;
    }
  | { type: 'write-cached'; sector: number; sectors: number; replacedSectors: number; waitedUs: number }
  | { type: 'destaged'; sectors: number; pieces: number; reason: DestageReason; durationUs: number }
  | { type: 'drive-flushed'; sectors: number; isIgnored: boolean; durationUs: number }
  | {
      type: 'drive-cache-hit';
      sector: number;
      sectors: number;
      source: 'write-cache' | 'read-cache' | 'read-ahead';
    }
  | { type: 'write-cache-lost'; writes: number; sectors: number; tornSectors: number }
  /** The drive has cleaned for a while, and now serves the host before it goes on with that band. */
  | { type: 'cleaning-paused'; band: number; durationUs: number };

/** A disk does not know its own number; the stack adds it. */
export type DiskEvent =
  | DriveEvent
  | PolicyEvent
  | {
      type: 'band-reclaimed';
      band: number;
      liveBlocks: number;
      blocks: number;
      durationUs: number;
      isCopygc?: boolean;
    }
  | { type: 'tracks-destroyed'; band: number; sectors: number }
  /** `sector` is where the data has landed. */
  | { type: 'zone-appended'; zone: number; band: number; sector: number; sectors: number }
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
