// What bcache reports, besides the events that every system has. Addresses and sizes are in sectors.

import type { TopicTable } from '../base/event-topics.ts';
import type { SharedEvent } from '../base/events.ts';
import type { World } from '../base/world.ts';

export type DeviceStatus = 'cached' | 'detaching' | 'uncached' | 'waiting' | 'stopped';

/** `outdated`: the cache has dropped all that it held of the disk. `whole`: the disk starts, and needs no cache. */
export type StatusCause = 'forced' | 'detached' | 'outdated' | 'whole';

export const RECOVERY_PHASES = ['find-journal', 'load-priorities', 'walk-btree', 'replay'] as const;
export type RecoveryPhase = (typeof RECOVERY_PHASES)[number];

export type BypassReason =
  | 'detaching'
  | 'cache-full'
  | 'discard'
  | 'mode'
  | 'read-ahead'
  | 'unaligned'
  | 'sequential'
  | 'congested'
  | 'policy';
export type GcReason = 'data-written' | 'allocator' | 'user' | 'writeback';
export type JournalReason = 'delay' | 'full' | 'flush' | 'fua' | 'metadata';
export type NodeWriteReason = 'delay' | 'bset-full' | 'journal-full' | 'gc' | 'no-journal' | 'detach';
export type NodeChange = 'split' | 'compact' | 'rewrite' | 'coalesce';

export type BcacheEvent =
  | { type: 'bypass'; volume: number; sector: number; sectors: number; reason: BypassReason }
  | { type: 'bucket-opened'; bucket: number; gen: number }
  | { type: 'priorities-written'; bucket: number; releasedBuckets: number }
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
  /** A round of writeback has taken dirty data, starting in `firstBand` of the volume's disk. */
  | { type: 'writeback-chosen'; volume: number; firstBand: number; keys: number; sectors: number }
  /** A user's writeback policy has had clean data dropped from the cache. */
  | { type: 'evicted'; volume: number; sectors: number }
  | { type: 'fill-collided'; sectors: number }
  | { type: 'read-raced'; bucket: number; sectors: number }
  | { type: 'data-moved'; fromBucket: number; bucket: number; sectors: number }
  | { type: 'moving-gc-started'; buckets: number; sectors: number }
  | { type: 'device-changed'; volume: number; status: DeviceStatus; cause?: StatusCause }
  /** One that `isFatal` ends the cache set, whatever the count. */
  | {
      type: 'io-error';
      device: 'cache' | number;
      message: string;
      count: number;
      limit: number;
      isFatal?: boolean;
    }
  | { type: 'set-failed'; reason: string };

export type BcacheWorld = World<SharedEvent | BcacheEvent>;

export const BCACHE_TOPICS: TopicTable<BcacheEvent> = {
  bypass: 'requests',
  'bucket-opened': 'allocator',
  'priorities-written': 'allocator',
  'journal-written': 'journal',
  'node-written': 'journal',
  'nodes-replaced': 'btree',
  'root-grown': 'btree',
  'gc-started': 'gc',
  'gc-visited': null,
  'gc-finished': 'gc',
  'written-back': 'writeback',
  'writeback-chosen': null,
  evicted: 'writeback',
  'fill-collided': 'writeback',
  'read-raced': 'reuse',
  'moving-gc-started': 'gc',
  'data-moved': 'allocator',
  'device-changed': 'always',
  'io-error': 'always',
  'set-failed': 'always',
};
