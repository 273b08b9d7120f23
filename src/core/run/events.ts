// The events of a run, whichever system it has.

import { SHARED_TOPICS, type TopicTable } from '../base/event-topics.ts';
import { BCACHE_TOPICS } from '../bcache/events.ts';
import { POOL_TOPICS } from '../pool/events.ts';
import { FS_TOPICS } from '../shingledfs/events.ts';
import type { SimEvent } from '../systems.ts';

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

export const TOPIC_OF: TopicTable<SimEvent> = {
  ...SHARED_TOPICS,
  ...BCACHE_TOPICS,
  ...POOL_TOPICS,
  ...FS_TOPICS,
};
