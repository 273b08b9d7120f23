// The run loop. It decides only how many steps to take in each slice of wall time, never what they do.

import { messageOf } from '../core/base/errors.ts';
import { MS } from '../core/base/units.ts';
import type { Simulation } from '../core/simulation/simulation.ts';
import { Narrator } from './narrator.ts';

const TICK_MS = 16;
const SLICE_MS = 25;
/** After a long hold-up, such as a sleeping laptop, playback does not rush to catch up. */
const LONGEST_TICK_MS = 200;
const MOST_STEPS_IN_ONE = 100_000;

export class Player {
  readonly narrator = new Narrator();
  /** Simulated seconds in a second; Infinity for as fast as possible. */
  speed = 1;
  playing = false;
  fault: string | null = null;
  /** The time on the page's clock, which runs on between events. */
  playheadUs: number;
  /** Milliseconds for which the run has been seen to move. Glows fade by this, so they stay while paused. */
  shownMs = 0;
  private lastTickMs = 0;
  private isScheduled = false;
  /** Unlike a timer, a message comes back at once, yet lets the page's calls in. */
  private readonly channel = new MessageChannel();

  constructor(
    private readonly simulation: Simulation,
    private readonly onChange: () => void,
  ) {
    this.playheadUs = simulation.world.clock.nowUs;
    this.channel.port1.onmessage = () => this.tick();
  }

  play(): void {
    if (this.simulation.finished || this.fault) return;
    this.playing = true;
    this.lastTickMs = performance.now();
    this.schedule(false);
  }

  pause(): void {
    this.playing = false;
  }

  close(): void {
    this.pause();
    this.channel.port1.close();
  }

  /** Takes steps until `isEnough` says so. While something is being explained, it goes to the next part of that. */
  stepUntil(isEnough: () => boolean): void {
    const { simulation, narrator } = this;
    const wasHolding = narrator.isHolding;
    this.pause();
    narrator.next();
    this.act(() => {
      const goesOn = (): boolean =>
        !simulation.finished && !narrator.isHolding && (!isEnough() || (wasHolding && narrator.isTelling));
      for (let steps = 0; steps < MOST_STEPS_IN_ONE && goesOn(); steps++) simulation.step();
    });
    narrator.freeze();
    this.shownMs += 300;
    this.onChange();
  }

  /** Does something of the user's, between two steps. */
  intervene(action: () => void): void {
    this.act(action);
    this.narrator.clear();
    this.shownMs += 300;
    this.onChange();
  }

  /** Does something to the simulation. If that throws, its state cannot be trusted, and the run stops for good. */
  private act(action: () => void): void {
    if (this.fault) return;
    const isAlarmed = this.watchForAlarm();
    try {
      action();
    } catch (error) {
      this.fault = messageOf(error);
    }
    this.playheadUs = Math.max(this.playheadUs, this.simulation.world.clock.nowUs);
    if (this.fault || this.simulation.finished || isAlarmed()) this.pause();
  }

  /** A power cut stops playback, to be stepped through. So does the first failed request: failures take no time, and would use up the workload. */
  private watchForAlarm(): () => boolean {
    const { state } = this.simulation;
    const [outage, firstError] = [state.outage, state.host.firstError];
    return () => state.outage !== outage || state.host.firstError !== firstError;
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
    const { simulation, narrator } = this;
    const nowMs = performance.now();
    const elapsedMs = Math.min(Math.max(nowMs - this.lastTickMs, 0.01), LONGEST_TICK_MS);
    this.lastTickMs = nowMs;
    this.shownMs += elapsedMs;
    if (this.speed === Infinity || !narrator.enabled) narrator.clear();
    narrator.advance(elapsedMs);

    const targetUs = this.playheadUs + elapsedMs * MS * this.speed;
    const holds = (): boolean => narrator.isHolding && this.speed !== Infinity;
    const isAlarmed = this.watchForAlarm();
    let isBehind = false;
    this.act(() => {
      for (let steps = 1; !simulation.finished && !holds() && !isBehind && !isAlarmed(); steps++) {
        if (simulation.nextDueUs > targetUs && !simulation.isStuck) return void (this.playheadUs = targetUs);
        simulation.step();
        isBehind = steps % 64 === 0 && performance.now() - nowMs > SLICE_MS;
      }
    });
    if (!this.playing) narrator.clear();
    if (simulation.finished) this.shownMs += 1000; // lets the glows fade
    this.onChange();
    if (this.playing) this.schedule(isBehind);
  }
}
