// GC takes a millisecond of simulated time, and a forced cleaning is one step: at any useful speed neither
// would be seen. So now and then playback stops on each event of one of them. The run is not changed.

import type { SimEvent } from '../core/base/events.ts';
import type { Narration } from './frame.ts';

type Story = 'gc' | 'cleaning';

/** In milliseconds of playing: when each is first told, and the least time before it is told again. */
const FIRST_MS: Record<Story, number> = { gc: 4000, cleaning: 0 };
const REPEAT_MS = 30_000;
const BREATH_MS = 1500;
const DWELL_MS: Partial<Record<SimEvent['type'], number>> = {
  'gc-started': 1300,
  'gc-visited': 400,
  'gc-finished': 1300,
  cleaning: 1100,
};
const MOST_BEATS = 9;

export class Narrator {
  enabled = true;
  private clockMs = 0;
  private readonly dueMs = { ...FIRST_MS };
  private story: Story | null = null;
  private beats = 0;
  private queue: SimEvent[] = [];
  private shownMs = 0;

  get current(): Narration | null {
    const event = this.queue.at(0);
    return event ? { event, progress: this.shownMs / (DWELL_MS[event.type] ?? 1) } : null;
  }

  get isHolding(): boolean {
    return this.queue.length > 0;
  }

  hear(event: SimEvent): void {
    if (!this.enabled) return;
    if (event.type === 'gc-started') this.begin('gc');
    if (event.type === 'cleaning' && event.phase === 'read') this.begin('cleaning');
    if (!this.story) return;
    const isEnd = event.type === (this.story === 'gc' ? 'gc-finished' : 'band-cleaned');
    const belongs = this.story === 'gc' ? event.type.startsWith('gc-') : event.type === 'cleaning';
    if (belongs && (isEnd || this.beats++ < MOST_BEATS)) this.queue.push(event);
    if (isEnd) this.end(this.story);
  }

  private begin(story: Story): void {
    if (this.story || this.isHolding || this.clockMs < this.dueMs[story]) return;
    this.story = story;
    this.beats = 0;
  }

  private end(story: Story): void {
    this.story = null;
    for (const other of ['gc', 'cleaning'] as const) {
      this.dueMs[other] = Math.max(
        this.dueMs[other],
        this.clockMs + (other === story ? REPEAT_MS : BREATH_MS),
      );
    }
  }

  advance(elapsedMs: number): void {
    if (!this.isHolding) return void (this.clockMs += elapsedMs);
    this.shownMs += elapsedMs;
    if (this.shownMs < (DWELL_MS[this.queue[0].type] ?? 0)) return;
    this.queue.shift();
    this.shownMs = 0;
  }

  clear(): void {
    this.queue = [];
    this.story = null;
    this.shownMs = 0;
  }
}
