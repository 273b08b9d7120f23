// The latest events of each topic. A topic has its own bound, so frequent events never push out rare ones.

import { TOPICS, type Topic, type TopicTable } from '../../core/base/event-topics.ts';
import type { TimedEvent } from '../../core/run/events.ts';
import { victimOf, type VictimQuestion } from '../questions/question.ts';

const KEPT = 200;

/** Of each topic but the requests, so many are kept with each snapshot of the run. */
const SAVED = 30;

/** With the moment, and the requests played, just before it. */
export type LogEntry = TimedEvent & { id: number; moment: number; played: number };

export class EventLog {
  private readonly byTopic = new Map<string, LogEntry[]>([...TOPICS, 'always'].map((topic) => [topic, []]));
  private count = 0;

  constructor(private readonly topics: TopicTable<{ type: string }>) {}

  add({ timeUs, request, event }: TimedEvent, moment: number, played: number): void {
    const isRoutine = event.type === 'bucket-invalidated' && event.staleSectors === 0;
    const isCopygc = event.type === 'band-reclaimed' && event.isCopygc;
    const entries = this.byTopic.get(
      (isRoutine ? 'allocator' : isCopygc ? 'gc' : this.topics[event.type]) ?? '',
    );
    if (entries && entries.push({ id: ++this.count, timeUs, request, event, moment, played }) >= 4 * KEPT)
      entries.splice(0, 3 * KEPT);
  }

  of(topic: Topic | 'always', count: number = KEPT): LogEntry[] {
    return this.byTopic.get(topic)?.slice(-count) ?? [];
  }

  save(): LogEntry[] {
    return [...this.byTopic]
      .flatMap(([topic, entries]) => entries.slice(topic === 'requests' ? -KEPT : -SAVED))
      .sort((a, b) => a.id - b.id);
  }

  restore(saved: LogEntry[]): void {
    for (const entries of this.byTopic.values()) entries.length = 0;
    for (const entry of saved) this.add(entry, entry.moment, entry.played);
  }

  /** The latest that held data, or else the latest. */
  get lastVictim(): VictimQuestion | null {
    const entries = [...this.latest(['reuse', 'disk', 'gc'], SAVED), ...this.latest(['allocator'], SAVED)];
    return entries.flatMap(({ event, moment }) => victimOf(event, moment) ?? []).at(0) ?? null;
  }

  /** Newest first. */
  latest(topics: readonly Topic[], count: number = KEPT): LogEntry[] {
    return [...topics, 'always' as const]
      .flatMap((topic) => this.of(topic, count))
      .sort((a, b) => b.id - a.id)
      .slice(0, count);
  }
}
