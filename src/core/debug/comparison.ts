// Variants of one scenario, run in step on one workload. Each is held against the first, choice by choice,
// until they part.

import type { Choice, Decided } from '../base/details.ts';
import { InputError } from '../base/errors.ts';
import { SECTOR_BYTES } from '../base/units.ts';
import { sentRequestOf } from '../run/events.ts';
import { Simulation } from '../run/simulation.ts';
import type { Sources } from '../run/sources.ts';
import { traitsOf } from '../scenario/choose-system.ts';
import { applyChanges } from '../scenario/settings.ts';
import type { Changes } from '../system/scenario.ts';
import type { Scenario, SimEvent } from '../systems.ts';
import { Belady } from './belady.ts';
import { DecisionReader, type Decision } from './decisions.ts';
import { PartingFinder, type Made, type Parting } from './partings.ts';

export const MOST_VARIANTS = 4;

export interface Variant {
  name: string;
  changes: Changes;
}

/** Feeds an optimum with a run's requests. A flash-only volume is no cache of anything. */
export function feedOptimum(optimum: Belady, event: SimEvent, { state, stack }: Simulation): void {
  const sent = sentRequestOf(event);
  if (sent && sent.volume < stack.disks.length) optimum.add(sent, state.baseline !== null);
}

export class Comparison {
  readonly runs: Simulation[];
  /** Of the first variant's requests, and the largest cache. Null if none has a cache. */
  readonly optimum: Belady | null;
  /** Why a variant cannot go on. That ends the comparison, and the choices up to then still count. */
  failure: string | null = null;
  wantsReasons = false;
  played = 0;
  /** For each variant after the first. */
  private readonly finders: PartingFinder[];
  /** For each variant, the rounds that it made while `wantsReasons` was set, each with the order of its latest decision. */
  private readonly rounds: { order: number; reasons: Choice | Decided; disk: number }[][];

  constructor(
    base: Scenario,
    readonly variants: Variant[],
    sources: Sources,
  ) {
    if (variants.length < 2 || variants.length > MOST_VARIANTS)
      throw new InputError(`compare 2 to ${MOST_VARIANTS} variants`);
    this.runs = variants.map(({ changes }, i) =>
      this.blaming(i, () => Simulation.create(applyChanges(base, changes), sources)),
    );
    const cacheBytes = Math.max(
      ...this.runs.map(({ state: { scenario } }) => traitsOf(scenario).cache?.bytes ?? 0),
    );
    this.optimum = cacheBytes > 0 ? new Belady(cacheBytes / SECTOR_BYTES, Boolean(sources.images)) : null;
    this.finders = variants.slice(1).map(() => new PartingFinder());
    this.rounds = variants.map(() => []);
    this.runs.forEach((run, i) => this.watch(run, i));
  }

  private blaming<T>(index: number, work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(`${this.variants[index].name}: ${error.message}`)
        : error;
    }
  }

  private watch(run: Simulation, index: number): void {
    const reader = new DecisionReader(run);
    const finders = index === 0 ? this.finders : [this.finders[index - 1]];
    const isSought = (): boolean => this.wantsReasons || finders.some(({ parting }) => !parting);
    let order = 0;
    const add = (decision: Decision | null): void => {
      if (!decision) return;
      const made = { ...decision, request: this.played, order: order++ };
      for (const finder of finders) finder.add(index === 0 ? 0 : 1, made);
    };
    run.listen(({ event }) => {
      if (isSought()) add(reader.ofEvent(event));
      if (index === 0 && this.optimum) feedOptimum(this.optimum, event, run);
    });
    const wantsReasons = (): boolean => this.wantsReasons;
    run.world.detailListener = {
      get wantsReasons() {
        return wantsReasons();
      },
      note: (detail) => {
        if (!isSought()) return;
        add(reader.ofDetail(detail));
        if (detail.type === 'choice' || (detail.type === 'decided' && detail.grounds))
          this.rounds[index].push({ order: order - 1, reasons: detail, disk: detail.disk ?? 0 });
      },
    };
  }

  /** From the first variant, for each of the others. */
  get partings(): (Parting | null)[] {
    return this.finders.map(({ parting }) => parting);
  }

  get finished(): boolean {
    return this.failure !== null || this.runs.every((run) => run.finished);
  }

  /** The round in which a variant made that decision, if `wantsReasons` was set then. */
  roundOf(index: number, { kind, what, disk, order }: Made): Choice | Decided | null {
    const distanceOf = (round: { order: number }): number => Math.abs(round.order - order);
    // A round of victims is reported some time before each of them is emptied.
    const fitting = this.rounds[index].filter(({ reasons, ...round }) =>
      'hook' in reasons
        ? round.order === order
        : round.disk === disk && reasons.kind === kind && reasons.victims.includes(Number(what)),
    );
    return fitting.sort((a, b) => distanceOf(a) - distanceOf(b)).at(0)?.reasons ?? null;
  }

  /** Plays one more request in each. */
  step(): void {
    this.played++;
    this.runs.forEach((run, i) => {
      try {
        while (run.state.host.played < this.played && !run.finished) run.step();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.failure ??= `${this.variants[i].name}: ${error.message}`;
      }
    });
    const hasEnded = this.finished && !this.failure;
    if (hasEnded) this.played = Math.max(...this.runs.map(({ state }) => state.host.played));
    for (const finder of this.finders) finder.look(hasEnded);
    // Details slow a run down, and none is needed once all have parted.
    if (this.finders.every(({ parting }) => parting))
      for (const { world } of this.runs) world.detailListener = undefined;
  }
}
