// The topics that events are logged under.

import type { SharedEvent } from './events.ts';

export const TOPICS = [
  'requests',
  'reuse',
  'allocator',
  'btree',
  'journal',
  'gc',
  'writeback',
  'disk',
  'files',
  'rebalance',
  'queue',
] as const;
export type Topic = (typeof TOPICS)[number];

/** For each type of event. Those marked `always` are shown whatever is chosen, and null ones are never logged. */
export type TopicTable<Event extends { type: string }> = Record<Event['type'], Topic | 'always' | null>;

export const SHARED_TOPICS: TopicTable<SharedEvent> = {
  'request-sent': null,
  'request-done': 'requests',
  'policy-logged': null,
  'policy-paused': null,
  'policy-overruled': 'always',
  mismatch: 'always',
  'bucket-invalidated': 'reuse',
  'allocator-stall': 'gc',
  refused: 'always',
  'power-cut': 'always',
  'recovery-step': 'always',
  'band-reclaimed': 'disk',
  'tracks-destroyed': 'disk',
  'zone-appended': 'disk',
  'zone-changed': 'disk',
  'command-started': 'queue',
  'write-cached': 'queue',
  destaged: 'queue',
  'drive-flushed': 'queue',
  'drive-cache-hit': 'queue',
  'cleaning-paused': 'queue',
  'write-cache-lost': 'always',
  cleaning: null,
  'band-cleaned': 'disk',
};
