// The comparison that the page shows. The page drives it, a slice at a time.

import { preparePolicies } from '../../adapters/policies.ts';
import { InputError } from '../../core/base/errors.ts';
import { Comparison, type Variant } from '../../core/debug/comparison.ts';
import { scoresOf, type Scores } from '../../core/debug/metrics.ts';
import type { Made, Parting } from '../../core/debug/partings.ts';
import { reportedPeriod, type Period } from '../../core/report/period.ts';
import { figuresOf } from '../../core/report/report.ts';
import type { Simulation } from '../../core/run/simulation.ts';
import { idlePartsOf } from '../../core/scenario/idle-policy-parts.ts';
import { checkParameterPaths } from '../../core/scenario/policy-parameters.ts';
import type { Scenario } from '../../core/systems.ts';
import type { Frame } from '../frame.ts';
import type { ChoiceView } from '../questions/question.ts';
import { choiceView } from '../questions/victim.ts';
import { workerSystemOf, type SystemPicture } from '../systems.ts';
import { bandsView, type BandsView } from '../views/bands.ts';

const SLICE_MS = 60;

export interface VariantFrame {
  name: string;
  scenario: Scenario;
  /** What its policy has that its scenario does not use. */
  warnings: string[];
  scores: Scores;
  history: Frame['history'];
  /** What the scores cover. */
  period: Period | null;
  system: SystemPicture;
  bands: BandsView | null;
  /** From the first variant. */
  parting: Parting | null;
  /** At the parting that was jumped to, if it is one of its two sides: what it decided, and why. */
  side: { decision: Made | null; choice: ChoiceView | null } | null;
}

export interface CompareFrame {
  played: number;
  requests: number | null;
  finished: boolean;
  /** Why it ended early. */
  failure: string | null;
  /** Belady's share of read hits. */
  optimumPercent: number | null;
  variants: VariantFrame[];
}

/** A parting to stop at, with the variant that parts from the first there. */
export interface Goal {
  variant: number;
  parting: Parting;
}

export class CompareService {
  private comparison: Comparison | null = null;
  private goal: Goal | null = null;

  constructor(private readonly baseOf: () => Simulation) {}

  /** From the first request, with the open run's settings as they are now. */
  async start(variants: Variant[], goal: Goal | null = null): Promise<CompareFrame> {
    await preparePolicies(...variants.map(({ changes }) => changes['policy.source']));
    const { state, sources } = this.baseOf();
    [this.comparison, this.goal] = [new Comparison(state.scenario, variants, sources), goal];
    // A policy ignores a parameter that it does not declare, so a misspelt one would change nothing.
    this.comparison.runs.forEach(({ world }, i) =>
      checkParameterPaths(Object.keys(variants[i].changes), [world.policy]),
    );
    return this.advance(0);
  }

  private sideOf(comparison: Comparison, index: number): VariantFrame['side'] {
    const { goal } = this;
    if (goal?.parting.request !== comparison.played || (index !== 0 && index !== goal.variant)) return null;
    const decision = goal.parting.decisions[Math.min(index, 1)];
    const round = decision && comparison.roundOf(index, decision);
    return { decision, choice: round && choiceView(round) };
  }

  /** Towards that request, for as long as one slice lasts. */
  advance(toRequest: number): CompareFrame {
    const { comparison } = this;
    if (!comparison) throw new InputError('No comparison has been started.');
    const decisions = this.goal?.parting.decisions ?? [];
    for (
      const endMs = performance.now() + SLICE_MS;
      comparison.played < toRequest && !comparison.finished && performance.now() < endMs;
    ) {
      comparison.wantsReasons = decisions.some((each) => each?.request === comparison.played + 1);
      comparison.step();
    }
    const { played, finished, failure, optimum, runs } = comparison;
    const variants = runs.map((run, i): VariantFrame => {
      const { stack } = run;
      const { disks } = stack;
      return {
        name: comparison.variants[i].name,
        scenario: run.state.scenario,
        warnings: idlePartsOf(run.world.policy, run.state.scenario),
        scores: scoresOf(figuresOf(run)),
        history: run.state.history,
        period: reportedPeriod(run),
        system: workerSystemOf(stack).picture(stack),
        bands: disks.length > 0 ? bandsView(disks[0], [0, 1], () => 0) : null,
        parting: i > 0 ? comparison.partings[i - 1] : null,
        side: this.sideOf(comparison, i),
      };
    });
    return {
      played,
      requests: runs[0].workload.requests,
      finished,
      failure,
      optimumPercent: optimum?.reads ? (100 * optimum.hits) / optimum.reads : null,
      variants,
    };
  }

  close(): void {
    this.comparison = null;
  }
}
