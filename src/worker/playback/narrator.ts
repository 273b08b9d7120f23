// GC takes a millisecond of simulated time, and a forced cleaning is one step: at any useful speed neither
// would be seen. So now and then playback stops on each event of one of them. The run is not changed.

import type { SimEvent } from '../../core/systems.ts';

/** An event that playback has stopped to show, and how far through showing it it is. */
export interface Narration {
  event: SimEvent;
  progress: number;
}

type Story = 'gc' | 'cleaning';

/** In milliseconds of playing: when each is first told, and the least time before it is told again. */
const FIRST_MS: Record<Story, number> = { gc: 2300, cleaning: 0 };
const REPEAT_MS = 30_000;
const BREATH_MS = 500;
const DWELL_MS: Partial<Record<SimEvent['type'], number>> = {
  'gc-started': 2200,
  'gc-visited': 600,
  'gc-finished': 1800,
  cleaning: 2000,
};
const MOST_BEATS = 8;
const ENDINGS: Record<Story, SimEvent['type'][]> = {
  gc: ['gc-finished', 'power-cut', 'set-failed'],
  cleaning: ['band-cleaned', 'band-reclaimed', 'power-cut'],
};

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

  get isTelling(): boolean {
    return this.story !== null;
  }

  hear(event: SimEvent): void {
    if (!this.enabled) return;
    if (event.type === 'gc-started') this.begin('gc');
    if (event.type === 'cleaning' && (event.phase === 'read' || event.phase === 'gather'))
      this.begin('cleaning');
    if (!this.story) return;
    const isEnd = ENDINGS[this.story].includes(event.type);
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
    this.next();
  }

  next(): void {
    this.queue.shift();
    this.shownMs = 0;
  }

  /** Shows the present event half done, for when playback stands still on it. */
  freeze(): void {
    this.shownMs = (DWELL_MS[this.queue.at(0)?.type ?? 'cleaning'] ?? 0) / 2;
  }

  clear(): void {
    this.queue = [];
    this.story = null;
    this.shownMs = 0;
  }
}
