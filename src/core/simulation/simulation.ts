// One run of one scenario. Whoever owns it calls `step`, which moves the clock to whatever is due next
// and does that. Nothing else moves the clock, so a run is the same however it is sliced.

import { InputError } from '../base/errors.ts';
import type { TimedEvent } from '../base/events.ts';
import { copyOf } from '../base/plain-data.ts';
import type { Random } from '../base/random.ts';
import { SECOND, SECTOR_BYTES } from '../base/units.ts';
import { createWorld, NEVER, type Clock, type Task, type Timer, type World } from '../base/world.ts';
import { SectorStore, type Chunk } from '../media/sector-store.ts';
import { createRequest } from '../media/volume.ts';
import { createGenerator } from '../workload/generator.ts';
import { createReplay, type Trace } from '../workload/packed-trace.ts';
import type { Workload } from '../workload/workload.ts';
import { createHistory, recordUntil, type History, type Sample } from './history.ts';
import { createHostState, Host, type HostState } from './host.ts';
import { createLatencies } from './latency.ts';
import { findConflicts, volumeBytesOf } from './scenario/conflicts.ts';
import type { Scenario } from './scenario/scenario.ts';
import { rejectProblems } from './scenario/settings.ts';
import { Stack, type StackPlan, type StackState } from './stack.ts';
import { sampleOf, totalsOf, type Totals } from './totals.ts';

/** A request that has waited this long for a bucket will never get one. */
const HOPELESS_WAIT_US = 3600 * SECOND;

/** Everything but the images. It is stored in projects, so a change to its shape needs a migration. */
export interface SimulationState {
  scenario: Scenario;
  clock: Clock;
  random: Random;
  stack: StackState;
  host: HostState;
  history: History;
  /** The totals when the warm-up ended, or null while it lasts. */
  baseline: Totals | null;
}

export interface Checkpoint {
  state: SimulationState;
  images: Map<string, Map<number, Chunk>>;
}

export class Simulation {
  readonly state: SimulationState;
  readonly world: World;
  readonly workload: Workload;
  readonly volumeSectors: number;
  stack: Stack;
  host: Host;
  private readonly plan: StackPlan;
  private tasks: Task[] = [];
  private timers: Timer[] = [];
  private isServing = false;

  private constructor(
    scenario: Scenario,
    readonly trace: Trace | null,
    readonly stores: Map<string, SectorStore>,
    saved?: SimulationState,
  ) {
    const { workload, run } = scenario;
    this.world = saved
      ? { clock: saved.clock, random: saved.random, emit: undefined }
      : createWorld(run.seed);
    this.volumeSectors = volumeBytesOf(scenario, trace?.summary.highestEndOffset ?? null) / SECTOR_BYTES;
    this.workload = trace
      ? createReplay(trace, workload.trace_timing === 'think-time' ? workload.think_time : null)
      : createGenerator(workload, this.volumeSectors);
    this.plan = {
      world: this.world,
      scenario,
      volumeSectors: this.volumeSectors,
      store: (name) => this.store(name),
    };
    this.stack = new Stack(this.plan, saved?.stack);
    const { clock, random } = this.world;
    const host = saved?.host ?? createHostState(this.workload, run.seed);
    this.state = saved ?? {
      scenario,
      clock,
      random,
      stack: this.stack.state,
      host,
      history: createHistory(),
      baseline: null,
    };
    this.host = this.wireHost();
    if (!saved && run.warmup === 0) this.state.baseline = totalsOf(this.state);
  }

  static create(scenario: Scenario, trace: Trace | null = null): Simulation {
    rejectProblems(findConflicts(scenario, trace?.summary.highestEndOffset ?? null));
    return new Simulation(copyOf(scenario), trace, new Map());
  }

  /** The checkpoint stays as it is, and can be restored again. */
  static restore({ state, images }: Checkpoint, trace: Trace | null = null): Simulation {
    const stores = new Map(
      [...images].map(([name, chunks]) => [name, SectorStore.fromChunks(chunks.values())]),
    );
    const saved = copyOf(state);
    return new Simulation(saved.scenario, trace, stores, saved);
  }

  checkpoint(): Checkpoint {
    return {
      state: copyOf(this.state),
      images: new Map([...this.stores].map(([name, store]) => [name, store.allChunks()])),
    };
  }

  store(name: string): SectorStore {
    const store = this.stores.get(name) ?? new SectorStore();
    this.stores.set(name, store);
    return store;
  }

  private wireHost(): Host {
    const host = new Host(this.state.host, {
      world: this.world,
      workload: this.workload,
      volume: this.stack.volume,
      expected: this.store('expected0'),
      sync: this.state.scenario.workload.sync,
      requestDone: (latencyUs) => this.requestDone(latencyUs),
    });
    // When two are due at once, background work goes first.
    this.tasks = [...this.stack.tasks, host];
    this.timers = this.tasks.map((task) => task.timer);
    return host;
  }

  private requestDone(latencyUs: number): void {
    const { state } = this;
    if (latencyUs > state.history.latencyMaxUs) state.history.latencyMaxUs = latencyUs;
    if (this.host.requests !== state.scenario.run.warmup) return;
    state.baseline = totalsOf(state);
    state.host.latencies = createLatencies();
  }

  /** One listener at a time; null for none. */
  listen(listener: ((event: TimedEvent) => void) | null): void {
    const { clock } = this.world;
    this.world.emit = listener
      ? (event) =>
          listener({ timeUs: clock.nowUs, request: this.isServing ? this.host.requests + 1 : 0, event })
      : undefined;
  }

  get finished(): boolean {
    return this.state.host.finished;
  }

  private nextTask(): number {
    const { timers } = this;
    let next = 0;
    for (let i = 1; i < timers.length; i++) if (timers[i].dueUs < timers[next].dueUs) next = i;
    return next;
  }

  get nextDueUs(): number {
    return this.timers[this.nextTask()].dueUs;
  }

  /** The next step will throw, and say why. */
  get isStuck(): boolean {
    const { waiting } = this.state.host;
    return waiting !== null && this.nextDueUs > waiting.startUs + HOPELESS_WAIT_US;
  }

  private readonly sample = (): Sample => sampleOf(this);

  step(): void {
    const { clock, host, history } = this.state;
    const next = this.nextTask();
    const timer = this.timers[next];
    if (host.waiting && this.isStuck) {
      throw new InputError(
        `Request ${this.host.requests + 1} waits for a free bucket, and none will come: dirty data and the btree hold them all. Use a cache with more buckets, or let writeback run.`,
      );
    }
    if (timer.dueUs === NEVER) return;
    clock.nowUs = Math.max(clock.nowUs, timer.dueUs);
    recordUntil(history, clock.nowUs, this.sample);
    timer.dueUs = NEVER;
    const wasWaiting = host.waiting !== null;
    this.isServing = timer === host.timer;
    this.tasks[next].step();
    this.isServing = wasWaiting;
    if (wasWaiting) this.host.retry();
    this.isServing = false;
  }

  run(): void {
    while (!this.finished) this.step();
  }

  /** As a host would: what was written is then safe, but dirty data stays in the cache. */
  flush(): void {
    while (this.state.host.waiting) this.step();
    const request = createRequest({ operation: 'flush', sector: 0, sectors: 0 });
    this.stack.volume.serve(request, this.world.clock.nowUs);
  }

  /** Flushes, forgets all that is in memory, and starts again from the images alone. */
  reboot(): void {
    this.flush();
    this.stack.recover();
    this.stack = new Stack(this.plan, this.stack.state);
    this.host = this.wireHost();
  }
}
