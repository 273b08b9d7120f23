// The latest events of each topic. A topic has its own bound, so frequent events never push out rare ones.

import type { SimEvent, TimedEvent } from '../core/base/events.ts';
import { victimOf, type VictimQuestion } from './inquiry/question.ts';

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
] as const;
export type Topic = (typeof TOPICS)[number];

/** `always` events are shown whatever is chosen. */
const TOPIC_OF: Record<SimEvent['type'], Topic | 'always' | null> = {
  'request-done': 'requests',
  bypass: 'requests',
  mismatch: 'always',
  'bucket-opened': 'allocator',
  'bucket-invalidated': 'reuse',
  'priorities-written': 'allocator',
  'allocator-stall': 'gc',
  'journal-written': 'journal',
  'node-written': 'journal',
  'nodes-replaced': 'btree',
  'root-grown': 'btree',
  'gc-started': 'gc',
  'gc-visited': null,
  'gc-finished': 'gc',
  'written-back': 'writeback',
  'fill-collided': 'writeback',
  'moving-gc-started': 'gc',
  'data-moved': 'allocator',
  refused: 'always',
  'power-cut': 'always',
  'recovery-step': 'always',
  'device-changed': 'always',
  'io-error': 'always',
  'set-failed': 'always',
  'band-reclaimed': 'disk',
  'tracks-destroyed': 'disk',
  'zone-changed': 'disk',
  'file-loaded': 'files',
  'file-stored': 'files',
  'file-evicted': 'files',
  'stale-read': 'always',
  cleaning: null,
  'band-cleaned': 'disk',
  'pool-bucket-opened': 'allocator',
  'cache-dropped': 'allocator',
  'bad-copy': 'always',
  'data-lost': 'always',
  repaired: 'always',
  rebalanced: 'rebalance',
  scrubbed: 'always',
  'pool-split': 'btree',
  'pool-journal-written': 'journal',
  checkpoint: 'btree',
  'member-changed': 'always',
  'pool-failed': 'always',
};

const KEPT = 200;

/** Of each topic but the requests, so many are kept with each snapshot of the run. */
const SAVED = 30;

/** With the moment, and the requests played, just before it. */
export type LogEntry = TimedEvent & { id: number; moment: number; played: number };

export class EventLog {
  private readonly byTopic = new Map<string, LogEntry[]>([...TOPICS, 'always'].map((topic) => [topic, []]));
  private count = 0;

  add({ timeUs, request, event }: TimedEvent, moment: number, played: number): void {
    const isRoutine = event.type === 'bucket-invalidated' && event.staleSectors === 0;
    const isCopygc = event.type === 'band-reclaimed' && event.isCopygc;
    const entries = this.byTopic.get(
      (isRoutine ? 'allocator' : isCopygc ? 'gc' : TOPIC_OF[event.type]) ?? '',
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
