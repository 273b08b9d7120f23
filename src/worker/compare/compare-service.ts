// The comparison that the page shows. The page drives it, a slice at a time.

import { preparePolicies } from '../../adapters/policies.ts';
import { InputError } from '../../core/base/errors.ts';
import { Comparison, type Parting, type Variant } from '../../core/debug/comparison.ts';
import { scoresOf, type Scores } from '../../core/debug/metrics.ts';
import { reportedPeriod, type Period } from '../../core/report/period.ts';
import { figuresOf } from '../../core/report/report.ts';
import type { Simulation } from '../../core/run/simulation.ts';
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
  scores: Scores;
  history: Frame['history'];
  /** What the scores cover. */
  period: Period | null;
  system: SystemPicture;
  bands: BandsView | null;
  /** From the first variant. */
  parting: Parting | null;
  /** The rounds of the request that was jumped to. */
  choices: ChoiceView[];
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

export class CompareService {
  private comparison: Comparison | null = null;
  /** While it is on its way to a parting: the requests whose reasons are wanted. */
  private wanted: number[] = [];

  constructor(private readonly baseOf: () => Simulation) {}

  /** From the first request, with the open run's settings as they are now. */
  async start(variants: Variant[], reasonsAt: number[] = []): Promise<CompareFrame> {
    await preparePolicies(...variants.map(({ changes }) => changes['policy.source']));
    const { state, sources } = this.baseOf();
    [this.comparison, this.wanted] = [new Comparison(state.scenario, variants, sources), reasonsAt];
    return this.advance(0);
  }

  /** Towards that request, for as long as one slice lasts. */
  advance(toRequest: number): CompareFrame {
    const { comparison } = this;
    if (!comparison) throw new InputError('No comparison has been started.');
    for (
      const endMs = performance.now() + SLICE_MS;
      comparison.played < toRequest && !comparison.finished && performance.now() < endMs;
    ) {
      comparison.wantsReasons = this.wanted.includes(comparison.played + 1);
      comparison.step();
    }
    const { played, finished, failure, optimum, runs } = comparison;
    const variants = runs.map((run, i): VariantFrame => {
      const { stack } = run;
      const { disks } = stack;
      return {
        name: comparison.variants[i].name,
        scenario: run.state.scenario,
        scores: scoresOf(figuresOf(run)),
        history: run.state.history,
        period: reportedPeriod(run),
        system: workerSystemOf(stack).picture(stack),
        bands: disks.length > 0 ? bandsView(disks[0], [0, 1], () => 0) : null,
        parting: i > 0 ? comparison.partings[i - 1] : null,
        choices: played === this.wanted.at(-1) ? comparison.choices[i].map(choiceView) : [],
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
