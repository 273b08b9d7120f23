// One open project: its timeline, its playback, its saving, and the frames that show it.

import { messageOf } from '../../core/base/errors.ts';
import type { Topic } from '../../core/base/event-topics.ts';
import { ROUTES } from '../../core/base/events.ts';
import { Console } from '../../core/console/console.ts';
import { ruleOf, Watch, type Breakpoint } from '../../core/debug/breakpoints.ts';
import type { Act, Story } from '../../core/debug/story.ts';
import { Timeline, type Target } from '../../core/debug/timeline.ts';
import type { Disk, SectorRange } from '../../core/disk/disk.ts';
import { diagnose } from '../../core/report/diagnose.ts';
import { reportedPeriod, sampleNow } from '../../core/report/period.ts';
import { figuresOf } from '../../core/report/report.ts';
import { topicsOf, type TimedEvent } from '../../core/run/events.ts';
import type { Simulation } from '../../core/run/simulation.ts';
import { stateHash } from '../../core/run/state-hash.ts';
import type { Autosaver } from '../../storage/autosaver.ts';
import { folderView } from '../files/folder-view.ts';
import { WHOLE_VIEW, type Frame, type ViewOptions } from '../frame.ts';
import { inspect } from '../inspect/inspect.ts';
import type { Inspection } from '../inspect/inspection.ts';
import { workerSystemOf } from '../systems.ts';
import { bandDetail } from '../views/band-detail.ts';
import { bandsView, headBandOf } from '../views/bands.ts';
import { Glow } from '../views/glow.ts';
import { machineView } from '../views/machine.ts';
import { timelineView } from '../views/timeline.ts';
import { EventLog, type LogEntry } from './event-log.ts';
import { Player } from './player.ts';

const RECENT_REQUESTS = 200;
const INSPECT_INTERVAL_MS = 250;

export class OpenRun {
  readonly timeline: Timeline<LogEntry[]>;
  readonly player: Player<LogEntry[]>;
  saver: Autosaver | null = null;
  private readonly log: EventLog;
  private readonly bucketGlow = new Glow(24, () => this.player.shownMs);
  private readonly bandGlow = new Glow(2, () => this.player.shownMs);
  private view: Pick<ViewOptions, 'disk' | 'bands'> = WHOLE_VIEW;
  /** The one that the console's commands go to. */
  private consoleVolume = 0;
  private watch: Watch;
  private hit: Frame['hit'] = null;
  private stop: { cause: object | null; number: number } = { cause: null, number: 0 };
  /** The last one that was cleaned or damaged. */
  private eventfulBand: number | null = null;
  /** The disk as it was when the cleaning that is being explained began. */
  private diskBefore: Frame['disk'] = null;
  private inspected: { of: string; result: Inspection | null; freshUntilMs: number } | null = null;
  private finalHash: string | null = null;

  constructor(
    readonly number: number,
    simulation: Simulation,
    story: Story | null,
    private readonly onChange: () => void,
  ) {
    this.log = new EventLog(topicsOf(simulation.system));
    this.timeline = new Timeline(simulation, story, {
      hear: (event) => this.hear(event),
      save: () => this.log.save(),
      restore: (entries) => {
        this.log.restore(entries ?? []);
        this.eventfulBand = null;
        this.player.shownMs += 1000; // ends the glows of the moment that is left
      },
    });
    this.player = new Player(this.timeline, () => this.changed());
    this.watch = new Watch([], simulation);
  }

  get simulation(): Simulation {
    return this.timeline.simulation;
  }

  private get shownDisk(): Disk | undefined {
    return this.simulation.stack.disks.at(this.view.disk);
  }

  get breakpoints(): Breakpoint[] {
    return this.watch.breakpoints;
  }

  /** Saves it for the last time, so that no late call of the page's can overtake the run that follows. */
  async close(): Promise<void> {
    this.player.close();
    await this.saver?.save();
    await this.saver?.abandon();
  }

  setBreakpoints(breakpoints: Breakpoint[]): void {
    this.watch = new Watch(breakpoints, this.simulation);
  }

  private hear(timed: TimedEvent): void {
    const { event } = timed;
    const { narrator, seeking } = this.player;
    const { moment, played } = this.timeline.head;
    this.log.add(timed, moment, played);
    const breakpoint = seeking || this.hit?.moment === moment ? null : this.watch.hitBy(event);
    if (breakpoint) {
      this.hit = { text: ruleOf(breakpoint.kind).describe(breakpoint.value), event, moment };
      this.player.interrupt();
    }
    if ('band' in event && event.disk !== this.view.disk) return;
    if (event.type === 'cleaning' || event.type === 'tracks-destroyed') this.eventfulBand = event.band;
    if (seeking) return;
    const wasHolding = narrator.isHolding;
    const system = workerSystemOf(this.simulation.stack);
    narrator.hear(event, system.narrated);
    const bucket = system.glowingBucket?.(event) ?? null;
    if (bucket !== null) this.bucketGlow.light(bucket);
    if (event.type === 'band-cleaned' || event.type === 'band-reclaimed') this.bandGlow.light(event.band);
    if (event.type === 'cleaning' && !wasHolding && narrator.isHolding)
      this.diskBefore = this.diskView(event.band);
  }

  private changed(): void {
    const { playing, seeking } = this.player;
    this.finalHash = null;
    if (this.watch.simulation !== this.simulation) this.setBreakpoints(this.breakpoints);
    if (this.hit?.moment !== this.timeline.head.moment - 1) this.hit = null;
    if (!seeking) this.saver?.noteChange();
    if (!seeking && !playing) this.saver?.saveSoon();
    this.onChange();
  }

  /** To the next request, or to the next event of these topics if that comes first. */
  step(topics: Topic[]): void {
    const newest = (): number => this.log.latest([...topics, 'requests'], 1).at(0)?.id ?? 0;
    const before = newest();
    this.player.stepUntil(() => newest() !== before);
  }

  seek(target: Target): Promise<boolean> {
    this.hit = null;
    return this.player.seek(target);
  }

  act(act: Act): string[] {
    return this.player.intervene(() => this.timeline.act(act));
  }

  execute(line: string, volume?: number): string[] {
    const console = new Console(this.simulation);
    console.context.volume = Math.min(volume ?? this.consoleVolume, this.simulation.stack.volumes.length - 1);
    try {
      return console.mayChange(line)
        ? this.act({ command: line, volume: console.context.volume })
        : console.execute(line);
    } catch (error) {
      return [`error: ${messageOf(error)}; the command was undone`];
    } finally {
      if (volume === undefined) this.consoleVolume = console.context.volume;
    }
  }

  private inspection({ selection, disk }: ViewOptions): Inspection | null {
    if (!selection) return null;
    const of = JSON.stringify([selection, disk]);
    const startMs = performance.now();
    if (this.inspected?.of !== of || !this.player.playing || startMs > this.inspected.freshUntilMs) {
      const result = inspect(this.simulation.stack, selection, disk);
      this.inspected = {
        of,
        result,
        freshUntilMs: startMs + Math.max(INSPECT_INTERVAL_MS, 10 * (performance.now() - startMs)),
      };
    }
    return this.inspected.result;
  }

  /** Close up is the given band, else the last eventful one, else the one under the head. */
  private diskView(band: number | null, lit: SectorRange[] = []): Frame['disk'] {
    const disk = this.shownDisk;
    if (!disk) return null;
    const closeUp = Math.min(band ?? this.eventfulBand ?? headBandOf(disk), disk.platter.geometry.bands - 1);
    return {
      bands: bandsView(disk, this.view.bands, this.bandGlow.of, lit),
      detail: bandDetail(disk, closeUp, lit),
    };
  }

  private recent(): Frame['recent'] {
    const requests = this.log
      .of('requests', RECENT_REQUESTS)
      .flatMap(({ event }) => (event.type === 'request-done' && event.operation !== 'flush' ? event : []));
    return {
      volumes: Uint8Array.from(requests, (request) => request.volume),
      sectors: Float64Array.from(requests, (request) => request.sector),
      routes: Uint8Array.from(requests, (request) => ROUTES.indexOf(request.route)),
      last: requests.at(-1) ?? null,
    };
  }

  frame(view: ViewOptions): Frame {
    const { simulation, player } = this;
    const { stack } = simulation;
    const system = workerSystemOf(stack);
    const { stepUs, samples } = simulation.state.history;
    const narration = player.narrator.current;
    const inspection = this.inspection(view);
    const lit = inspection?.lit;
    const selectedBand = lit?.bands.length === 1 || lit?.sectors?.length ? lit.bands[0] : null;
    const cause = player.fault ?? this.hit;
    if (cause !== this.stop.cause) this.stop = { cause, number: this.stop.number + 1 };
    this.view = view;
    if (this.timeline.head.isAtEnd) this.finalHash ??= stateHash(simulation);
    return {
      run: this.number,
      playing: player.playing,
      timeUs: simulation.finished ? simulation.world.clock.nowUs : player.playheadUs,
      requestsDone: simulation.state.host.played,
      phase: simulation.state.host.cursor.phase?.index ?? 0,
      scenario: simulation.state.scenario,
      timeline: timelineView(this.timeline),
      isSeeking: player.seeking !== null,
      hit: this.hit,
      stop: this.stop.number,
      lastVictim: this.log.lastVictim,
      fault: player.fault,
      stateHash: this.finalHash,
      save: this.saver?.status ?? null,
      figures: figuresOf(simulation),
      diagnoses: diagnose(simulation),
      machine: machineView(simulation),
      recent: this.recent(),
      system: system.view(stack, view, this.bucketGlow.of),
      disk:
        narration?.event.type === 'cleaning'
          ? structuredClone(this.diskBefore)
          : this.diskView(selectedBand, lit?.sectors),
      files: stack.fs ? folderView(stack.fs, view.folder) : null,
      history: { stepUs, samples },
      totals: { latest: sampleNow(simulation), reported: reportedPeriod(simulation) },
      log: this.log.latest(view.topics),
      narration,
      inspection,
    };
  }
}
