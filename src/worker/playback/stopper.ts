// Stops the open run at its breakpoints: those that the user has set, and those that the user's policy raises.

import type { Detail } from '../../core/base/details.ts';
import { ruleOf, Watch, type Breakpoint } from '../../core/debug/breakpoints.ts';
import { DecisionCounter, DecisionReader, hookOf } from '../../core/debug/decisions.ts';
import type { Timeline } from '../../core/debug/timeline.ts';
import { hooksCalledIn } from '../../core/scenario/idle-policy-parts.ts';
import type { SimEvent } from '../../core/systems.ts';
import type { Hit } from '../frame.ts';
import { lineQuestion, whyOf } from '../questions/question.ts';
import type { Player } from './player.ts';

export class Stopper {
  /** The first that the last move hit. */
  hit: Hit | null = null;
  /** Whether the run stops when the user's policy calls `pause`. */
  heedsPauses = true;
  private watch: Watch;
  private counter = new DecisionCounter();

  constructor(
    private readonly timeline: Timeline<unknown>,
    private readonly player: Player<unknown>,
  ) {
    this.watch = new Watch([], timeline.simulation);
  }

  get breakpoints(): Breakpoint[] {
    return this.watch.breakpoints;
  }

  private get moment(): number {
    return this.timeline.head.moment;
  }

  private get isListening(): boolean {
    return !this.player.seeking && this.hit?.moment !== this.moment;
  }

  set(breakpoints: Breakpoint[]): void {
    const { simulation } = this.timeline;
    [this.watch, this.counter] = [new Watch(breakpoints, simulation), new DecisionCounter()];
    const listener = { wantsReasons: false, note: (detail: Detail) => this.note(detail) };
    simulation.world.detailListener = this.watch.needsDetails ? listener : undefined;
  }

  /** After the run has moved, perhaps by a rewind, which makes another simulation. */
  catchUp(): void {
    if (this.watch.simulation !== this.timeline.simulation) this.set(this.breakpoints);
    if (this.hit?.moment !== this.moment - 1) this.hit = null;
  }

  private stop(by: Breakpoint | null, cause: Hit['cause'], question: Hit['question']): void {
    const text = by ? ruleOf(by.kind).describe(by.value) : 'your policy’s own breakpoint';
    this.hit = { text, cause, question, moment: this.moment };
    this.player.interrupt();
  }

  /** `line` is the event's place among what the policy has said in this move, if it is such an event. */
  hear(event: SimEvent, line: number): void {
    if (!this.isListening) return;
    if (event.type === 'policy-paused' && this.heedsPauses)
      return this.stop(null, event, lineQuestion({ hook: event.hook, moment: this.moment, index: line }));
    const breakpoint = this.watch.hitBy(event);
    const { scenario } = this.timeline.simulation.state;
    if (breakpoint) this.stop(breakpoint, event, whyOf(event, this.moment, hooksCalledIn(scenario)));
  }

  private note(detail: Detail): void {
    const { moment, timeline } = this;
    const [hook, index] = [hookOf(detail), this.counter.count(detail, moment)];
    const breakpoint = hook && this.isListening && this.watch.hitByDetail(detail);
    if (!hook || !breakpoint) return;
    const sentence = `The policy ${new DecisionReader(timeline.simulation).ofDetail(detail)?.text}.`;
    this.stop(breakpoint, sentence, { kind: 'decision', hook, moment, index, which: 'this' });
  }
}
