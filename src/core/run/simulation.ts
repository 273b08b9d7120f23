// One run of one scenario. Whoever owns it calls `step`, which moves the clock to whatever is due next
// and does that. Playback never moves the clock itself, so a run is the same however it is sliced.

import { assert, InputError } from '../base/errors.ts';
import { copyOf } from '../base/plain-data.ts';
import { PowerCut } from '../base/power.ts';
import { SECOND, SECTOR_BYTES } from '../base/units.ts';
import { createWorld, NEVER, type Task, type Timer, type World } from '../base/world.ts';
import type { SectorRange } from '../disk/disk.ts';
import { frontOf } from '../disk/settings.ts';
import type { ZoneTable } from '../disk/zones/zone-table.ts';
import { allParts, storeOfParts } from '../media/image-parts.ts';
import { SectorStore } from '../media/sector-store.ts';
import { systemOf } from '../scenario/choose-system.ts';
import { findConflicts } from '../scenario/conflicts.ts';
import { rejectProblems } from '../scenario/settings.ts';
import { demandOf, planVolumes } from '../scenario/sizing.ts';
import { mappingOf } from '../scenario/zoned-traces.ts';
import type { Run } from '../system/run.ts';
import type { StackPlan } from '../system/stack.ts';
import type { AnyStack, AnySystem, Scenario, SimEvent } from '../systems.ts';
import type { Io, Workload } from '../workload/workload.ts';
import { endWarmup } from './delays.ts';
import type { TimedEvent } from './events.ts';
import { createExpectedState, Expected } from './expected.ts';
import { createHistory, recordUntil, type Sample } from './history.ts';
import { createHostState, idleFromUs, type Issued } from './host-state.ts';
import { Host } from './host.ts';
import { createLatencies } from './latency.ts';
import { checkSurvivors } from './outage.ts';
import { policyOf, sourceFactsOf, type Sources } from './sources.ts';
import type { Checkpoint, SimulationState, Snapshot } from './state.ts';
import { storedStack } from './stored-stack.ts';
import { sampleOf, totalsOf } from './totals.ts';
import { followsTimestamps, workloadOf } from './workload-of.ts';
import { zonedDiskOf, zonesOfVolume } from './zone-append.ts';
import { prepareZones } from './zone-management.ts';

/** A request that has waited this long for a bucket will never get one. */
const HOPELESS_WAIT_US = 3600 * SECOND;

export class Simulation implements Run<AnyStack> {
  readonly state: SimulationState;
  readonly world: World<SimEvent>;
  readonly workload: Workload;
  readonly host: Host;
  readonly system: AnySystem;
  stack: AnyStack;
  private readonly plan: StackPlan<Scenario, SimEvent>;
  private readonly expected: Expected[] = [];
  private tasks: Task[] = [];
  private timers: Timer[] = [];
  /** The step that is being taken works on a request of the workload's. */
  isServing = false;

  private constructor(
    scenario: Scenario,
    readonly sources: Sources,
    readonly stores: Map<string, SectorStore>,
    saved?: SimulationState,
  ) {
    const { trace, images: imported = null } = sources;
    const { workload: settings, run } = scenario;
    const world = (this.world = createWorld<SimEvent>(run.seed, saved?.world));
    world.policy = policyOf(scenario.policy, sources);
    const demand = demandOf(scenario, trace?.summary ?? null);
    const { count, bytes } = planVolumes(scenario, demand);
    const store = (name: string): SectorStore => this.store(name);
    this.plan = { world, scenario, volumes: count, volumeSectors: bytes / SECTOR_BYTES, imported, store };
    this.system = systemOf(scenario);
    if (saved && saved.stack.system !== this.system.name)
      throw new InputError('its stored state is not that of the storage system that its scenario names');
    this.stack = this.build(saved?.stack.state);

    const workloadVolumes =
      saved?.workloadVolumes ?? this.stack.volumes.map(({ volume }) => volume.sizeSectors);
    const zonesAt = (index: number): ZoneTable => zonesOfVolume(this.stack, index);
    const workload = (this.workload = workloadOf(scenario, trace ?? null, workloadVolumes, () => this.stack));
    this.state = saved ?? {
      scenario,
      world: { clock: world.clock, random: world.random, power: world.power },
      stack: storedStack(this.system, this.stack.state),
      host: createHostState(workload, run.seed, settings.queue_depth),
      workloadVolumes,
      expected: [],
      history: createHistory(),
      baseline: null,
      outage: null,
    };
    this.host = new Host(this.state.host, {
      world,
      workload,
      sync: settings.sync,
      followsTimestamps: followsTimestamps(scenario, trace ?? null),
      volumeAt: (index) => this.stack.volumes[index].volume,
      expectedOf: (index) => this.expectedOf(index),
      zonesAt,
      zonedDiskAt: (index) => zonedDiskOf(this.stack, index),
      warmup: run.warmup,
      hasWarmedUp: () => this.state.baseline !== null,
      requestTimed: (latencyUs) => this.requestTimed(latencyUs),
      requestCounted: () => this.requestCounted(),
    });
    this.schedule();
    if (saved) return;
    if (trace && demand?.hasZones) prepareZones(this.stack, mappingOf(scenario, trace.summary));
    world.power.deviceWrites = 0;
    if (run.warmup === 0) this.state.baseline = totalsOf(this);
  }

  static create(scenario: Scenario, sources: Sources = {}): Simulation {
    rejectProblems(findConflicts(scenario, sourceFactsOf(sources)));
    return new Simulation(copyOf(scenario), sources, new Map());
  }

  /** The checkpoint stays as it is, and can be restored again. */
  static restore({ state, images }: Checkpoint, sources: Sources = {}): Simulation {
    const stores = new Map([...images].map(([name, chunks]) => [name, storeOfParts(chunks.values())]));
    const saved = copyOf(state);
    return new Simulation(saved.scenario, sources, stores, saved);
  }

  static resume({ state, stores }: Snapshot, sources: Sources): Simulation {
    const saved = copyOf(state);
    return new Simulation(
      saved.scenario,
      sources,
      new Map([...stores].map(([name, store]) => [name, SectorStore.fromSnapshot(store)])),
      saved,
    );
  }

  snapshot(): Snapshot {
    return { state: copyOf(this.state), stores: this.storeSnapshots() };
  }

  storeSnapshots(): Snapshot['stores'] {
    return new Map([...this.stores].map(([name, store]) => [name, store.snapshot()]));
  }

  checkpoint(): Checkpoint {
    return {
      state: copyOf(this.state),
      images: new Map([...this.stores].map(([name, store]) => [name, allParts(store)])),
    };
  }

  store(name: string): SectorStore {
    const store = this.stores.get(name) ?? new SectorStore();
    this.stores.set(name, store);
    return store;
  }

  expectedOf(volume: number): Expected {
    const { images } = this.sources;
    for (let i = this.expected.length; i <= volume; i++) {
      const store = this.store(`expected${i}`);
      const image = images?.volumes.at(i);
      store.base = image ? { image, offset: 0 } : null;
      this.expected.push(new Expected((this.state.expected[i] ??= createExpectedState()), store));
    }
    return this.expected[volume];
  }

  /** The list holds systems of every kind, so here the stack that one builds is taken for a member of the union. */
  private build(saved: unknown): AnyStack {
    return this.system.build(this.plan, saved) as AnyStack;
  }

  /** When two are due at once, background work goes first. */
  private schedule(): void {
    this.tasks = [...this.stack.tasks, this.host];
    this.timers = this.tasks.map((task) => task.timer);
  }

  private requestTimed(latencyUs: number): void {
    const { history } = this.state;
    if (latencyUs > history.latencyMaxUs) history.latencyMaxUs = latencyUs;
  }

  private requestCounted(): void {
    const { state } = this;
    if (this.host.requests !== state.scenario.run.warmup) return;
    state.baseline = totalsOf(this);
    state.host.latencies = createLatencies();
    endWarmup(state.host.delays);
  }

  /** One listener at a time; null for none. */
  listen(listener: ((event: TimedEvent) => void) | null): void {
    const { clock } = this.world;
    this.world.emit = listener
      ? (event) => {
          const request = this.host.reporting || (this.isServing ? this.host.requests + 1 : 0);
          listener({ timeUs: clock.nowUs, request, event });
        }
      : undefined;
  }

  /** The power has been cut, and recovery has not ended. */
  get isRecovering(): boolean {
    return this.state.outage?.survival === null;
  }

  get powerCuts(): number {
    return this.state.outage?.number ?? 0;
  }

  get finished(): boolean {
    return this.state.host.finished && !this.isRecovering;
  }

  private nextTask(count: number = this.timers.length): number {
    const { timers } = this;
    let next = 0;
    for (let i = 1; i < count; i++) if (timers[i].dueUs < timers[next].dueUs) next = i;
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

  private moveClock(timeUs: number): void {
    const { clock } = this.world;
    clock.nowUs = Math.max(clock.nowUs, timeUs);
    recordUntil(this.state.history, clock.nowUs, this.sample);
  }

  step(): void {
    if (this.isStuck) {
      const message = `Request ${this.host.requests + 1} waited an hour for a free bucket: dirty data and the btree hold them all. Use a cache with more buckets, let writeback run, or keep less on flash-only volumes.`;
      this.host.abandonRequest(message);
      throw new InputError(message);
    }
    const next = this.nextTask();
    const timer = this.timers[next];
    if (timer.dueUs === NEVER)
      return assert(this.state.host.untimed.length === 0, 'a request in a queue is served in the end');
    this.moveClock(timer.dueUs);
    timer.dueUs = NEVER;
    const wasWaiting = this.state.host.waiting !== null;
    try {
      this.isServing = timer === this.host.timer;
      this.tasks[next].step();
      this.isServing = wasWaiting;
      if (wasWaiting) this.host.retry();
      this.isServing = false;
      this.collect();
    } catch (error) {
      this.rethrowUnlessPowerCut(error);
    }
    if (this.isRecovering) this.endOutageIfRecovered();
  }

  /** Tells those who wait for queued commands of any that a drive has started. */
  private collect(): void {
    this.stack.noteCompletions();
    if (this.state.host.untimed.length > 0) this.host.collect();
  }

  run(): void {
    while (!this.finished) this.step();
  }

  private rethrowUnlessPowerCut(error: unknown): void {
    this.isServing = false;
    if (!(error instanceof PowerCut)) throw error;
    this.cutPower();
  }

  /** Builds the stack anew round its state, after devices have come or gone. */
  rewire(): void {
    this.stack = this.build(this.state.stack.state);
    this.schedule();
  }

  /** Throws away all that the stack has in memory, and builds it again from the devices. Returns how many writes were lost. */
  remount(): number {
    const lost = this.stack.losePower();
    this.rewire();
    this.stack.forgetPolicyMemory();
    return lost;
  }

  /** Now. Recovery then goes on step by step. */
  cutPower(): void {
    const { state, world } = this;
    this.host.collect();
    this.host.abandonUntimed();
    this.host.abandonRequest(null);
    const { writes } = state.host.counters;
    world.power.cutAfterWrites = Infinity;
    this.stack.volumes.forEach((_, i) => this.expectedOf(i).notePowerCut(writes));
    const lostDeviceWrites = this.remount();
    this.host.timer.dueUs = NEVER;
    const earlierWrites = (this.isRecovering ? state.outage?.earlierWrites : state.outage?.writes) ?? 0;
    state.outage = {
      number: this.powerCuts + 1,
      lostDeviceWrites,
      earlierWrites,
      writes,
      survival: null,
    };
    world.emit?.({ type: 'power-cut', lostDeviceWrites });
    this.endOutageIfRecovered();
  }

  private endOutageIfRecovered(): void {
    const { stack, state } = this;
    if (!state.outage || stack.recovery.isUnderWay) return;
    const mayHoldDamage = frontOf(state.scenario.disk) === 'caveat-scriptor';
    const recovered = stack.volumes.map(({ name, volume }, i) =>
      stack.isRemoved(i)
        ? null
        : { name, volume: stack.isServing(i) ? volume : null, expected: this.expectedOf(i), mayHoldDamage },
    );
    state.outage.survival = checkSurvivors(state.outage, recovered);
    this.host.schedule();
  }

  /** Lets requests in flight and any recovery end, and then `us` more pass, with the workload held back. */
  idle(us: number): void {
    const { host } = this.state;
    const isBusy = (): boolean => host.waiting !== null || host.untimed.length > 0 || this.isRecovering;
    for (; isBusy(); this.step()) this.host.timer.dueUs = NEVER;
    const endUs = Math.max(this.world.clock.nowUs, idleFromUs(host)) + us;
    for (this.host.timer.dueUs = NEVER; this.nextDueUs <= endUs || isBusy(); this.host.timer.dueUs = NEVER)
      this.step();
    this.moveClock(endUs);
    this.host.schedule();
  }

  /** Does something to the devices from outside the workload, once they are idle. Undefined if the power fails in it. */
  operate<T>(work: () => T): T | undefined {
    this.idle(0);
    try {
      const result = this.stack.operate(work);
      this.collect();
      return result;
    } catch (error) {
      return void this.rethrowUnlessPowerCut(error);
    }
  }

  /** Sends one request of the user's. Undefined if the power fails before it is issued whole. */
  perform(io: Pick<Io, 'operation' | 'volume' | 'sector' | 'sectors' | 'zone'>): Issued | undefined {
    const begun = this.operate(() => ({
      outage: this.state.outage,
      issued: this.host.issue({ ...io, task: 0, notBeforeUs: 0, pauseUs: 0 }, true),
    }));
    const { host } = this.state;
    for (; host.waiting || host.untimed.length > 0; this.step()) this.host.timer.dueUs = NEVER;
    return begun?.outage === this.state.outage ? begun.issued : undefined;
  }

  /** As a host would: what was written is then safe, but dirty data stays in the cache. */
  flush(): void {
    this.stack.volumes.forEach(
      (_, volume) =>
        this.stack.isServing(volume) && this.perform({ operation: 'flush', volume, sector: 0, sectors: 0 }),
    );
    if (this.stack.finishFlush) this.operate(() => this.stack.finishFlush?.());
  }

  /** For when a band command has emptied a part of a disk. */
  noteEmptied(disk: number, [start, end]: SectorRange): void {
    // Under a cache the volume still ought to hold its data, and reads will show that it does not.
    if (this.stack.areVolumesDisks) this.expectedOf(disk).store.erase(start, end - start);
  }
}
