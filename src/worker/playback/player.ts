// The run loop. It decides only how many moves to make in each slice of wall time, never what they do.

import { messageOf } from '../../core/base/errors.ts';
import { MS } from '../../core/base/units.ts';
import type { Target, Timeline } from '../../core/debug/timeline.ts';
import { PolicyError } from '../../core/policy/policy.ts';
import { Narrator } from './narrator.ts';
import { Pacer } from './pacer.ts';

const TICK_MS = 16;
const SLICE_MS = 25;
/** After a long hold-up, such as a sleeping laptop, playback does not rush to catch up. */
const LONGEST_TICK_MS = 200;
const MOST_STEPS_IN_ONE = 100_000;

/** Why the next move cannot be made. The run stands just before it. */
export interface Fault {
  message: string;
  /** Of the user's policy, if that is to blame. */
  line: number | null;
}

export function faultOf(error: unknown): Fault {
  return error instanceof PolicyError
    ? { message: error.reason, line: error.line }
    : { message: messageOf(error), line: null };
}

export class Player<Saved> {
  readonly narrator = new Narrator();
  /** Simulated seconds in a second; Infinity for as fast as possible. */
  speed = 1;
  playing = false;
  fault: Fault | null = null;
  /** The time on the page's clock, which runs on between events. */
  playheadUs: number;
  /** Milliseconds for which the run has been seen to move. Glows fade by this, so they stay while paused. */
  shownMs = 0;
  /** While it is set, the run moves without being watched. */
  seeking: Pacer | null = null;
  /** Of the last seek. */
  goal: Target | null = null;
  private isClosed = false;
  private isInterrupted = false;
  private lastTickMs = 0;
  private lastMoment = Infinity;
  private isScheduled = false;
  /** Unlike a timer, a message comes back at once, yet lets the page's calls in. */
  private readonly channel = new MessageChannel();

  constructor(
    private readonly timeline: Timeline<Saved>,
    private readonly onChange: () => void,
  ) {
    this.playheadUs = this.nowUs;
    this.channel.port1.onmessage = () => this.tick();
  }

  private get nowUs(): number {
    return this.timeline.simulation.world.clock.nowUs;
  }

  /** It pauses by itself at that moment. */
  play(until: number = Infinity): void {
    this.pause();
    this.lastMoment = until;
    this.fault = null;
    if (this.timeline.head.isAtEnd || this.isClosed) return;
    this.playing = true;
    this.lastTickMs = performance.now();
    this.schedule(false);
  }

  pause(): void {
    this.playing = false;
    this.lastMoment = Infinity;
    this.seeking?.cancel();
    this.seeking = null;
  }

  /** Stops after the move that is being made. */
  interrupt(): void {
    this.isInterrupted = true;
  }

  close(): void {
    this.pause();
    this.isClosed = true;
    this.channel.port1.close();
  }

  /** Takes steps until `isEnough` says so. While something is being explained, it goes to the next part of that. */
  stepUntil(isEnough: () => boolean): void {
    const { timeline, narrator } = this;
    // Otherwise it would wait for the end of an explanation that is no longer being followed.
    if (!narrator.enabled) narrator.clear();
    const wasHolding = narrator.isHolding;
    this.pause();
    narrator.next();
    this.guarded((isAlarmed) => {
      const goesOn = (): boolean =>
        !timeline.head.isAtEnd &&
        !narrator.isHolding &&
        !isAlarmed() &&
        (!isEnough() || (wasHolding && narrator.isTelling));
      for (let steps = 0; steps < MOST_STEPS_IN_ONE && goesOn(); steps++) timeline.advance();
    });
    narrator.freeze();
    this.shownMs += 300;
    this.onChange();
  }

  /** Does something of the user's, between two steps. It must leave the run sound, even if it throws. */
  intervene<T>(action: () => T): T {
    if (this.seeking) this.pause();
    const isAlarmed = this.watchForAlarm();
    try {
      const result = action();
      this.fault = null;
      return result;
    } finally {
      this.playheadUs = Math.max(this.playheadUs, this.nowUs);
      if (this.timeline.head.isAtEnd || isAlarmed()) this.pause();
      this.narrator.clear();
      this.shownMs += 300;
      this.onChange();
    }
  }

  /** Another seek, or playing, takes over from one that is under way, which then gives false. */
  async seek(target: Target): Promise<boolean> {
    this.pause();
    this.goal = target;
    const pacer = (this.seeking = new Pacer());
    const show = (): void => {
      this.playheadUs = this.nowUs;
      this.onChange();
    };
    this.fault = null;
    this.narrator.clear();
    await pacer.run(this.soundly(this.timeline.seek(target)), show);
    if (this.seeking !== pacer) return false;
    this.seeking = null;
    show();
    return true;
  }

  private *soundly(steps: Generator<void, void>): Generator<void, void> {
    try {
      yield* steps;
    } catch (error) {
      this.fail(error);
    }
  }

  /** A move that throws is left half done, so the run goes back to just before it. */
  private fail(error: unknown): void {
    const { seeking } = this;
    this.seeking ??= new Pacer();
    this.timeline.recover();
    [this.seeking, this.fault, this.playheadUs] = [seeking, faultOf(error), this.nowUs];
    this.narrator.clear();
  }

  private guarded(moves: (isAlarmed: () => boolean) => void): void {
    const isAlarmed = this.watchForAlarm();
    this.fault = null;
    try {
      moves(isAlarmed);
    } catch (error) {
      this.fail(error);
    }
    this.playheadUs = Math.max(this.playheadUs, this.nowUs);
    if (this.isInterrupted) this.narrator.clear();
    if (this.fault !== null || this.timeline.head.isAtEnd || isAlarmed()) this.pause();
  }

  /** A power cut stops playback, to be stepped through. So does the first failed request: failures take no time, and would use up the workload.
   * A lesson that plays to a given moment expects both, and goes on. */
  private watchForAlarm(): () => boolean {
    const { state } = this.timeline.simulation;
    const [outage, firstError] = [state.outage, state.host.firstError];
    this.isInterrupted = false;
    return () =>
      this.isInterrupted ||
      this.timeline.head.moment >= this.lastMoment ||
      (this.lastMoment === Infinity && (state.outage !== outage || state.host.firstError !== firstError));
  }

  private schedule(isBehind: boolean): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    if (isBehind) this.channel.port2.postMessage(null);
    else setTimeout(() => this.tick(), TICK_MS);
  }

  private tick(): void {
    this.isScheduled = false;
    if (!this.playing) return;
    const { timeline, narrator } = this;
    const nowMs = performance.now();
    const elapsedMs = Math.min(Math.max(nowMs - this.lastTickMs, 0.01), LONGEST_TICK_MS);
    this.lastTickMs = nowMs;
    this.shownMs += elapsedMs;
    if (this.speed === Infinity || !narrator.enabled) narrator.clear();
    narrator.advance(elapsedMs);

    const targetUs = this.playheadUs + elapsedMs * MS * this.speed;
    const holds = (): boolean => narrator.isHolding && this.speed !== Infinity;
    let isBehind = false;
    this.guarded((isAlarmed) => {
      const { head, simulation } = timeline;
      for (let steps = 1; !head.isAtEnd && !holds() && !isBehind && !isAlarmed(); steps++) {
        if (simulation.nextDueUs > targetUs && !simulation.isStuck && !head.isActDue)
          return void (this.playheadUs = targetUs);
        timeline.advance();
        isBehind = steps % 64 === 0 && performance.now() - nowMs > SLICE_MS;
      }
    });
    if (!this.playing) narrator.clear();
    if (timeline.head.isAtEnd) this.shownMs += 1000; // lets the glows fade
    this.onChange();
    if (this.playing) this.schedule(isBehind);
  }
}
