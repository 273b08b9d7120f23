// GC takes a millisecond of simulated time, and a forced cleaning is one step: at any useful speed neither
// would be seen. So now and then playback stops on each event of one of them. The run is not changed.

import type { SimEvent } from '../../core/systems.ts';
import type { NarratedWork } from '../system/narrated-work.ts';

/** An event that playback has stopped to show, and how far through showing it it is. */
export interface Narration {
  event: SimEvent;
  progress: number;
}

/** In milliseconds of playing: the least time before the same work is told again, and before any other is. */
const REPEAT_MS = 30_000;
const PAUSE_MS = 500;
const MOST_EVENTS = 8;

export class Narrator {
  enabled = true;
  private clockMs = 0;
  private readonly dueMs = new Map<NarratedWork, number>();
  private quietUntilMs = 0;
  private work: NarratedWork | null = null;
  private events = 0;
  private queue: { event: SimEvent; dwellMs: number }[] = [];
  private progress = 0;
  /** For how much longer the first in the queue is shown. Null until that has begun. */
  private remainingMs: number | null = null;

  get current(): Narration | null {
    const shown = this.queue.at(0);
    return shown ? { event: shown.event, progress: this.progress } : null;
  }

  get isHolding(): boolean {
    return this.queue.length > 0;
  }

  get isTelling(): boolean {
    return this.work !== null;
  }

  /** `narrated` is the work that the running system wants shown. */
  hear(event: SimEvent, narrated: NarratedWork[]): void {
    if (!this.enabled) return;
    for (const work of narrated) if (work.begins(event)) this.begin(work);
    if (!this.work) return;
    const isEnd = this.work.endings.includes(event.type);
    const dwellMs = this.work.dwellMs[event.type];
    if (dwellMs !== undefined && (isEnd || this.events++ < MOST_EVENTS)) this.queue.push({ event, dwellMs });
    if (isEnd) this.end(this.work);
  }

  private begin(work: NarratedWork): void {
    const dueMs = Math.max(this.dueMs.get(work) ?? work.firstMs, this.quietUntilMs);
    if (this.work || this.isHolding || this.clockMs < dueMs) return;
    this.work = work;
    this.events = 0;
  }

  private end(work: NarratedWork): void {
    this.work = null;
    this.dueMs.set(work, this.clockMs + REPEAT_MS);
    this.quietUntilMs = this.clockMs + PAUSE_MS;
  }

  advance(elapsedMs: number): void {
    if (!this.isHolding) return void (this.clockMs += elapsedMs);
    const remainingMs = this.remainingMs ?? this.queue[0].dwellMs;
    if (elapsedMs >= remainingMs) return this.next();
    this.progress += ((1 - this.progress) * elapsedMs) / remainingMs;
    this.remainingMs = remainingMs - elapsedMs;
  }

  /** Stays on the present event for at least so long from now. The page asks for this, since only it knows the words. */
  holdFor(readingMs: number): void {
    if (this.isHolding) this.remainingMs = Math.max(this.remainingMs ?? this.queue[0].dwellMs, readingMs);
  }

  next(): void {
    this.queue.shift();
    this.progress = 0;
    this.remainingMs = null;
  }

  /** Shows the present event half done, for when playback stands still on it. */
  freeze(): void {
    if (this.isHolding) this.progress = 0.5;
  }

  clear(): void {
    this.queue = [];
    this.work = null;
    this.next();
  }
}
