// The events of a run, whichever system it has.

import { SHARED_TOPICS, type TopicTable } from '../base/event-topics.ts';
import type { SentRequest } from '../base/events.ts';
import { SYSTEMS, type AnySystem, type SimEvent } from '../systems.ts';

export type EventOf<Type extends SimEvent['type']> = Extract<SimEvent, { type: Type }>;

export interface TimedEvent {
  timeUs: number;
  /** The number of the request that caused the event, from 1, or 0 for background work. */
  request: number;
  event: SimEvent;
}

/** The request that an event shows being issued, if it does. So each comes once, and in the order of issue. */
export function sentRequestOf(event: SimEvent): SentRequest | null {
  return event.type === 'request-sent' || (event.type === 'request-done' && !event.earlier) ? event : null;
}

/** The topic of every type of event that a run of this system can have. */
export function topicsOf(system: AnySystem): TopicTable<{ type: string }> {
  return { ...SHARED_TOPICS, ...system.topics };
}

export function isEventType(type: string): boolean {
  return SYSTEMS.some((system) => Object.hasOwn(topicsOf(system), type));
}
