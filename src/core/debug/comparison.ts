// Variants of one scenario, run in step on one workload. Each is held against the first, choice by choice,
// until they part.

import type { Choice } from '../base/details.ts';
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

export const MOST_VARIANTS = 4;
/** A variant that makes no choices of a kind is not held to those of another that does. */
const MOST_UNMATCHED = 10_000;

export interface Variant {
  name: string;
  changes: Changes;
}

const DECISION_KINDS = ['route', 'bucket', 'band', 'placement'] as const;
export type DecisionKind = (typeof DECISION_KINDS)[number];

export interface Decision {
  /** It was made once this many requests had begun. */
  request: number;
  /** The route, the victim, or the block and its stream. */
  what: string | number;
  /** Of a bucket: the live data that went with it. */
  liveSectors?: number;
  /** What is compared. */
  key: string | number;
}

export interface Parting {
  kind: DecisionKind;
  request: number;
  /** The first variant's, and the other's. */
  decisions: [Decision, Decision];
}

type Queues = Record<DecisionKind, Decision[]>;

const emptyQueues = (): Queues => ({ route: [], bucket: [], band: [], placement: [] });

/** Feeds an optimum with a run's requests. A flash-only volume is no cache of anything. */
export function feedOptimum(optimum: Belady, event: SimEvent, { state, stack }: Simulation): void {
  const sent = sentRequestOf(event);
  if (sent && sent.volume < stack.disks.length) optimum.add(sent, state.baseline !== null);
}

export class Comparison {
  readonly runs: Simulation[];
  /** Of the first variant's requests, and the largest cache. Null if none has a cache. */
  readonly optimum: Belady | null;
  /** For each variant after the first. */
  readonly partings: (Parting | null)[];
  /** For each variant, the rounds that it made while `wantsReasons` was set. */
  readonly choices: Choice[][];
  /** Why a variant cannot go on. That ends the comparison, and the choices up to then still count. */
  failure: string | null = null;
  wantsReasons = false;
  played = 0;
  private readonly unmatched: [Queues, Queues][];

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
    this.partings = variants.slice(1).map(() => null);
    this.unmatched = variants.slice(1).map(() => [emptyQueues(), emptyQueues()]);
    this.choices = variants.map(() => []);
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
    const decide = (kind: DecisionKind, what: Decision['what'], more: Partial<Decision> = {}): void => {
      const decision = { request: this.played, what, key: what, ...more };
      this.unmatched.forEach((pair, i) => {
        const queue =
          this.partings[i] || (index !== 0 && index !== i + 1) ? null : pair[Math.min(index, 1)][kind];
        if (queue && queue.length < MOST_UNMATCHED) queue.push(decision);
      });
    };
    // One empty bucket is as good as another. But variants that take different ones then hold the same data under
    // different numbers, so a bucket's data is known by the turn in which the bucket was taken for it.
    const turns = new Map<number, number>();
    let turn = 0;
    run.listen(({ event }) => {
      if (event.type === 'bucket-invalidated') {
        const { bucket, staleSectors } = event;
        const key = staleSectors === 0 ? 'empty' : (turns.get(bucket) ?? `bucket ${bucket}`);
        decide('bucket', bucket, { key, liveSectors: staleSectors });
        turns.set(bucket, turn++);
      }
      if (event.type === 'band-reclaimed' || event.type === 'band-cleaned') decide('band', event.band);
      const sent = sentRequestOf(event);
      if (sent && sent.operation !== 'flush') decide('route', sent.route);
      if (index === 0 && this.optimum) feedOptimum(this.optimum, event, run);
    });
    const wantsReasons = (): boolean => this.wantsReasons;
    run.world.detailListener = {
      get wantsReasons() {
        return wantsReasons();
      },
      note: (detail) => {
        if (detail.type === 'placed')
          decide('placement', `block ${detail.block} in stream ${detail.stream + 1}`);
        if (detail.type === 'choice') this.choices[index].push(detail);
      },
    };
  }

  get finished(): boolean {
    return this.failure !== null || this.runs.every((run) => run.finished);
  }

  private findParting([first, other]: [Queues, Queues]): Parting | null {
    const found = DECISION_KINDS.flatMap((kind): Parting[] => {
      const count = Math.min(first[kind].length, other[kind].length);
      if (count === 0) return [];
      const [a, b] = [first[kind].splice(0, count), other[kind].splice(0, count)];
      const at = a.findIndex((decision, i) => decision.key !== b[i].key);
      return at < 0 ? [] : [{ kind, request: this.played, decisions: [a[at], b[at]] }];
    });
    // A victim is a cause, and a route within the same request may be its effect.
    return found.find(({ kind }) => kind !== 'route') ?? found.at(0) ?? null;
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
    this.unmatched.forEach((pair, i) => (this.partings[i] ??= this.findParting(pair)));
    if (this.finished && !this.failure)
      this.played = Math.max(...this.runs.map(({ state }) => state.host.played));
  }
}
