// Builds the frames of one open run. It hears the run's events too, because a frame shows what has just happened:
// what glows, which band is close up, and what the narrator dwells on.

import type { Timeline } from '../core/debug/timeline.ts';
import type { SectorRange } from '../core/disk/disk.ts';
import { spreadOfRun } from '../core/measured/spread.ts';
import { diagnose } from '../core/report/diagnose.ts';
import { reportedPeriod, sampleNow } from '../core/report/period.ts';
import { figuresOf } from '../core/report/report.ts';
import type { SimEvent } from '../core/systems.ts';
import { folderView } from './files/folder-view.ts';
import { WHOLE_VIEW, type Frame, type ViewOptions } from './frame.ts';
import { InspectionCache } from './inspect/inspection-cache.ts';
import type { EventLog, LogEntry } from './playback/event-log.ts';
import type { Player } from './playback/player.ts';
import { workerSystemOf } from './systems.ts';
import { diskView, type DiskView } from './views/disk.ts';
import { Glow } from './views/glow.ts';
import { machineView } from './views/machine.ts';
import { recentRequests } from './views/recent.ts';
import { timelineView } from './views/timeline.ts';

/** The part of a frame that the open run knows by itself. */
type RunStatus = Pick<Frame, 'run' | 'hit' | 'stop' | 'stateHash' | 'save' | 'platter'>;

export class FrameBuilder {
  private readonly bucketGlow = new Glow(24, () => this.player.shownMs);
  private readonly bandGlow = new Glow(2, () => this.player.shownMs);
  private readonly inspections = new InspectionCache();
  private view: Pick<ViewOptions, 'disk' | 'bands'> = WHOLE_VIEW;
  /** The last one that was cleaned or damaged. */
  private eventfulBand: number | null = null;
  /** The disk as it was when the cleaning that is being explained began. */
  private diskBefore: DiskView | null = null;

  constructor(
    private readonly timeline: Timeline<LogEntry[]>,
    private readonly player: Player<LogEntry[]>,
    private readonly log: EventLog,
  ) {}

  hear(event: SimEvent): void {
    const { narrator, seeking } = this.player;
    if ('band' in event && event.disk !== this.view.disk) return;
    if (event.type === 'cleaning' || event.type === 'tracks-destroyed') this.eventfulBand = event.band;
    if (seeking) return;
    const wasHolding = narrator.isHolding;
    const system = workerSystemOf(this.timeline.simulation.stack);
    narrator.hear(event, system.narrated);
    const bucket = system.glowingBucket?.(event) ?? null;
    if (bucket !== null) this.bucketGlow.light(bucket);
    if (event.type === 'band-cleaned' || event.type === 'band-reclaimed') this.bandGlow.light(event.band);
    if (event.type === 'cleaning' && !wasHolding && narrator.isHolding)
      this.diskBefore = this.diskView(event.band);
  }

  /** The run has jumped to another moment. */
  forgetEvents(): void {
    this.eventfulBand = null;
    this.player.shownMs += 1000; // ends the glows of the moment that is left
  }

  /** Close up is the given band, or else the last eventful one. */
  private diskView(band: number | null, lit: SectorRange[] = []): DiskView | null {
    const disk = this.timeline.simulation.stack.disks.at(this.view.disk);
    return disk ? diskView(disk, this.view.bands, this.bandGlow.of, band ?? this.eventfulBand, lit) : null;
  }

  build(view: ViewOptions, status: RunStatus): Omit<Frame, 'policy'> {
    const { player } = this;
    const { simulation } = this.timeline;
    const { stack } = simulation;
    const system = workerSystemOf(stack);
    const { stepUs, samples } = simulation.state.history;
    const narration = player.narrator.current;
    const inspection =
      view.selection && this.inspections.get(stack, view.selection, view.disk, player.playing);
    const lit = inspection?.lit;
    const selectedBand = lit?.bands.length === 1 || lit?.sectors?.length ? lit.bands[0] : null;
    this.view = view;
    return {
      ...status,
      playing: player.playing,
      timeUs: simulation.finished ? simulation.world.clock.nowUs : player.playheadUs,
      requestsDone: simulation.state.host.played,
      phase: simulation.state.host.cursor.phase?.index ?? 0,
      scenario: simulation.state.scenario,
      parameters: simulation.world.policy.parameters ?? [],
      timeline: timelineView(this.timeline),
      isSeeking: player.seeking !== null,
      lastVictim: this.log.lastVictim,
      fault: player.fault,
      figures: figuresOf(simulation),
      latencySpread: simulation.state.baseline ? spreadOfRun(simulation.state.host.latencies) : [],
      diagnoses: diagnose(simulation),
      machine: machineView(simulation),
      recent: recentRequests(this.log),
      system: system.view(stack, view, this.bucketGlow.of),
      disk:
        narration?.event.type === 'cleaning'
          ? structuredClone(this.diskBefore)
          : this.diskView(selectedBand, lit?.sectors),
      files: stack.fs ? folderView(stack.fs, view.folder) : null,
      history: { stepUs, samples },
      untimedRequests: simulation.state.host.delays.untimedRequests,
      totals: { latest: sampleNow(simulation), reported: reportedPeriod(simulation) },
      log: this.log.latest(view.topics),
      narration,
      inspection,
    };
  }
}
