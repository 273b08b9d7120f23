// Playing the open run, and handing the page a frame whenever there is something new to show.

import { transfer } from 'comlink';
import { DEFAULT_HISTORY_BYTES } from '../../core/debug/snapshots.ts';
import { buffersOf, WHOLE_VIEW, type Frame, type ViewOptions } from '../frame.ts';
import { OpenRun } from './open-run.ts';

export interface Playback {
  speed: number;
  explain: boolean;
  historyBytes: number;
}

export class PlaybackService {
  view: ViewOptions = { ...WHOLE_VIEW, topics: [], showsSysfs: false };
  private settings: Playback = { speed: 1, explain: true, historyBytes: DEFAULT_HISTORY_BYTES };
  private shown: OpenRun | null = null;
  private isStale = true;
  private wakeFrame: (() => void) | null = null;

  private get run(): OpenRun {
    if (!this.shown) throw new Error('No project is open.');
    return this.shown;
  }

  /** Another run takes the place of the last. It is shown whole, and keeps the user's speed. */
  show(run: OpenRun): void {
    this.shown = run;
    this.view = { ...this.view, ...WHOLE_VIEW };
    this.setPlayback(this.settings);
  }

  readonly changed = (): void => {
    this.isStale = true;
    this.wakeFrame?.();
  };

  /** Resolves once there is something new to show, so a paused page draws nothing. */
  async nextFrame(): Promise<Frame> {
    while (!this.isStale || !this.shown) await new Promise<void>((resolve) => (this.wakeFrame = resolve));
    this.isStale = false;
    const frame = this.shown.frame(this.view);
    return transfer(frame, buffersOf(frame));
  }

  play(): void {
    this.run.player.play();
    this.changed();
  }

  async pause(): Promise<void> {
    this.run.player.pause();
    this.changed();
    await this.run.saver?.save();
  }

  step(): void {
    this.run.step(this.view.topics);
  }

  /** The explanation that is shown stays for so long from now, to be read. */
  holdNarration(readingMs: number): void {
    this.shown?.player.narrator.holdFor(readingMs);
  }

  /** A console command. */
  execute(line: string, volume?: number): string[] {
    return this.run.execute(line, volume);
  }

  setPlayback(playback: Playback): void {
    this.settings = playback;
    if (!this.shown) return;
    this.shown.timeline.snapshots.budgetBytes = playback.historyBytes;
    this.shown.timeline.snapshots.thin();
    this.shown.player.speed = playback.speed;
    this.shown.player.narrator.enabled = playback.explain;
    this.changed();
  }

  setView(view: ViewOptions): void {
    this.view = view;
    this.changed();
  }
}
