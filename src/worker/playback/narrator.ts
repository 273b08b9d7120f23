// GC takes a millisecond of simulated time, and a forced cleaning is one step: at any useful speed neither
// would be seen. So now and then playback stops on each event of one of them. The run is not changed.

import type { SimEvent } from '../../core/systems.ts';
import { CLEANING_DWELL_MS, type NarratedWork } from '../system/narrated-work.ts';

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
  private shownMs = 0;

  get current(): Narration | null {
    const shown = this.queue.at(0);
    return shown ? { event: shown.event, progress: this.shownMs / shown.dwellMs } : null;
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
    this.shownMs += elapsedMs;
    if (this.shownMs >= this.queue[0].dwellMs) this.next();
  }

  next(): void {
    this.queue.shift();
    this.shownMs = 0;
  }

  /** Shows the present event half done, for when playback stands still on it. */
  freeze(): void {
    this.shownMs = (this.queue.at(0)?.dwellMs ?? CLEANING_DWELL_MS) / 2;
  }

  clear(): void {
    this.queue = [];
    this.work = null;
    this.shownMs = 0;
  }
}
