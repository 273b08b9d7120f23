// What the page's debugging tools ask of the open run.

import { compilePolicy, preparePolicies } from '../../adapters/policies.ts';
import type { PolicyWarning } from '../../core/base/policy-interface.ts';
import type { Breakpoint } from '../../core/debug/breakpoints.ts';
import type { Target } from '../../core/debug/timeline.ts';
import { MAX_POLICY_LENGTH, PolicyError } from '../../core/policy/policy.ts';
import { stateHash } from '../../core/run/state-hash.ts';
import { idlePartsOf } from '../../core/scenario/idle-policy-parts.ts';
import { startSearch } from '../questions/answer.ts';
import type { Answer, Question } from '../questions/question.ts';
import type { OpenRun } from './open-run.ts';
import { Pacer } from './pacer.ts';
import { faultOf, type Fault } from './player.ts';

/** What became of a policy: why it was refused, or else the parts of it that this run never calls. */
export type Verdict = { fault: Fault } | { fault: null; warnings: string[] };

export class Debugger {
  private asking = new Pacer();

  constructor(private readonly runOf: () => OpenRun) {}

  seek(target: Target): Promise<boolean> {
    return this.runOf().seek(target);
  }

  /** Goes there. Null if the user has gone elsewhere meanwhile. */
  async hashAt(moment: number): Promise<string | null> {
    const run = this.runOf();
    await run.seek({ moment });
    const { head } = run.timeline;
    return head.moment === moment || head.isAtEnd ? stateHash(head.simulation) : null;
  }

  /** One request, counted from where a seek under way is going. A command that played many is one step. */
  async stepBack(): Promise<void> {
    const run = this.runOf();
    const { seeking, goal } = run.player;
    const from = seeking && goal && 'request' in goal ? goal.request : run.timeline.head.played;
    const request = Math.max(0, from - 1);
    if ((await run.seek({ request })) && run.timeline.head.played > request)
      await run.seek({ moment: run.timeline.head.moment - 1 });
  }

  /** To the same request on the other branch, if that has come so far. */
  switchBranch(branch: number): Promise<boolean> {
    const run = this.runOf();
    const request = Math.min(run.timeline.head.played, run.timeline.story.branches[branch].end.played);
    run.player.pause();
    run.timeline.switchTo(branch);
    return run.seek({ request });
  }

  setBreakpoints(breakpoints: Breakpoint[]): void {
    this.runOf().setBreakpoints(breakpoints);
  }

  heedPauses(heeds: boolean): void {
    this.runOf().stopper.heedsPauses = heeds;
  }

  /** Only compiles it. */
  async checkPolicy(source: string): Promise<Verdict> {
    await preparePolicies(source);
    try {
      return {
        fault: null,
        warnings: source.trim()
          ? idlePartsOf(compilePolicy(source), this.runOf().simulation.state.scenario)
          : [],
      };
    } catch (error) {
      return { fault: faultOf(error) };
    }
  }

  /** None for a policy that is refused: that is said when it is used. */
  async policyWarnings(source: string): Promise<PolicyWarning[]> {
    if (source.trim() === '' || source.length > MAX_POLICY_LENGTH) return [];
    await preparePolicies(source);
    try {
      return compilePolicy(source).warnings?.() ?? [];
    } catch (error) {
      if (error instanceof PolicyError) return [];
      throw error;
    }
  }

  /** From this moment on. */
  async usePolicy(source: string): Promise<Verdict> {
    const verdict = await this.checkPolicy(source);
    try {
      if (!verdict.fault) this.runOf().act({ policy: source });
      return verdict;
    } catch (error) {
      return { fault: faultOf(error) };
    }
  }

  /** Replays a copy of the run to find out. Null if another question has taken its place. */
  async ask(question: Question, onProgress: (share: number) => void): Promise<Answer | null> {
    this.giveUp();
    let share = 0;
    const pacer = (this.asking = new Pacer());
    return pacer.run(
      await startSearch(this.runOf().timeline, question),
      () => onProgress(share),
      (done) => void (share = done),
    );
  }

  giveUp(): void {
    this.asking.cancel();
  }
}
