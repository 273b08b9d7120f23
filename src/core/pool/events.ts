// What a pool reports, besides the events that every system has. Addresses and sizes are in sectors.

import type { TopicTable } from '../base/event-topics.ts';
import type { SharedEvent } from '../base/events.ts';
import type { World } from '../base/world.ts';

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

/** In a pool, `disk` is a member and `band` one of its buckets. */
export type PoolEvent =
  | { type: 'pool-bucket-opened'; disk: number; band: number; point: number }
  | { type: 'cache-dropped'; disk: number; band: number; gen: number; sectors: number }
  | { type: 'bad-copy'; disk: number; band: number }
  | { type: 'data-lost'; volume: number; sector: number; sectors: number }
  | { type: 'repaired'; sectors: number; members: number[] }
  | { type: 'replicas-missing'; sectors: number }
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

export type PoolWorld = World<SharedEvent | PoolEvent>;

export const POOL_TOPICS: TopicTable<PoolEvent> = {
  'pool-bucket-opened': 'allocator',
  'cache-dropped': 'allocator',
  'bad-copy': 'always',
  'data-lost': 'always',
  repaired: 'always',
  'replicas-missing': 'always',
  rebalanced: 'rebalance',
  scrubbed: 'always',
  'pool-split': 'btree',
  'pool-journal-written': 'journal',
  checkpoint: 'btree',
  'member-changed': 'always',
  'pool-failed': 'always',
};
