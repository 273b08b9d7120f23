// Watches the head of the disk that the page shows, and makes the platter's part of each frame.

import { messageOf } from '../../core/base/errors.ts';
import { SECOND } from '../../core/base/units.ts';
import type { Timeline } from '../../core/debug/timeline.ts';
import type { Disk } from '../../core/disk/disk.ts';
import type { Simulation } from '../../core/run/simulation.ts';
import type { SimEvent } from '../../core/systems.ts';
import type { Player } from '../playback/player.ts';
import type { Motion } from './motion.ts';
import { Recorder } from './recorder.ts';
import { Twin } from './twin.ts';
import {
  activityOf,
  gridsOf,
  marksOf,
  openBandOf,
  ringsOf,
  type PlatterOptions,
  type PlatterView,
  type Ring,
  type Surface,
} from './view.ts';

/** Above this speed nothing is recorded, and the activity is sampled once in a frame. */
const FASTEST_RECORDED = 100;
/** Above this speed no single motion can be seen, so none is sent. */
const FASTEST_SENT = 0.1;
/** A seek records only this many moves or requests before its goal. */
const NEAR_GOAL = 100;
const MOST_SENT = 128;
/** Summing up the rings of a true-size disk may take this share of the time while the run plays. */
const RINGS_SHARE = 0.03;

interface Run {
  readonly timeline: Timeline<unknown>;
  readonly player: Player<unknown>;
}

export class PlatterWatch {
  private readonly recorder = new Recorder();
  private simulation: Simulation | null = null;
  private drive = 0;
  /** One that has failed is not tried again until it has been put away. */
  private twin: Twin | { problem: string } | null = null;
  private readonly summed = new WeakMap<Disk, { rings: Ring[]; key: string; staleMs: number }>();

  /** `again` asks for another frame. */
  constructor(
    private readonly run: Run,
    private readonly again: () => void,
  ) {}

  follow(simulation: Simulation, moment: number): void {
    if (simulation === this.simulation) return;
    this.simulation = simulation;
    this.recorder.restart(moment);
    simulation.world.onHead = (head, note) => {
      const disk = this.watchedDisk();
      if (head === disk?.platter.state.head) this.recorder.note(disk, note, this.run.timeline.head.moment);
    };
  }

  hear(event: SimEvent): void {
    if (event.type === 'power-cut') this.recorder.restart(this.run.timeline.head.moment);
    if (event.type !== 'cleaning' && event.type !== 'band-reclaimed' && event.type !== 'command-started')
      return;
    const disk = this.watchedDisk();
    if (disk && disk === this.simulation?.stack.disks.at(event.disk)) this.recorder.hear(disk, event);
  }

  /** Undefined while the run moves too fast to be worth recording. */
  private watchedDisk(): Disk | undefined {
    const { seeking, goal, playing, speed, narrator } = this.run.player;
    const { moment, played } = this.run.timeline.head;
    const isWatched =
      seeking && goal
        ? ('moment' in goal ? goal.moment - moment : goal.request - played) <= NEAR_GOAL
        : !playing || speed <= FASTEST_RECORDED || (narrator.isTelling && speed < Infinity);
    if (isWatched) return this.simulation?.stack.drives.at(this.drive);
    if (this.recorder.completeFrom <= moment) this.recorder.restart(moment + 1);
    return undefined;
  }

  view({ disk: drive, platter: options }: { disk: number; platter?: PlatterOptions }): PlatterView | null {
    const { simulation, head, story } = this.run.timeline;
    const { stack } = simulation;
    if (drive !== this.drive) this.recorder.restart(head.moment);
    this.drive = drive;
    const disk = stack.drives.at(drive) ?? stack.drives.at(0);
    const canHaveTwin =
      story.origin !== null && stack.disks.length > 0 && story.origin.disk.kind !== 'conventional';
    if (!options?.hasTwin || !canHaveTwin) this.twin = null;
    if (!options || !disk) return null;
    return {
      surface: this.surfaceOf(simulation, disk, this.recorder, options),
      drives: stack.drives.length,
      takesClicks: stack.areVolumesDisks,
      canHaveTwin,
      twin: options.hasTwin && canHaveTwin ? this.twinView(options) : null,
    };
  }

  private twinView(options: PlatterOptions): PlatterView['twin'] {
    const { timeline, player } = this.run;
    if (this.twin && 'problem' in this.twin) return this.twin;
    try {
      if (!this.twin || this.twin.isAhead || this.twin.drive !== this.drive)
        this.twin = new Twin(timeline, this.drive);
      const { simulation, recorder } = this.twin;
      const isBehind = !this.twin.catchUp(player.playheadUs);
      if (isBehind) this.again();
      const bands = [options.twinBand];
      const surface = this.surfaceOf(simulation, simulation.stack.drives[this.drive], recorder, {
        ...options,
        bands,
      });
      return { surface, requests: simulation.state.host.played, isBehind };
    } catch (error) {
      return (this.twin = { problem: messageOf(error) });
    }
  }

  private ringsOf(disk: Disk, count: number): Ring[] {
    const { timeline, player } = this.run;
    const key = [count, timeline.head.moment, disk.platter.state.dataSectors].join();
    const [before, startMs] = [this.summed.get(disk), performance.now()];
    const isMoving = player.playing || player.seeking !== null;
    if (before && (before.key === key || (isMoving && startMs < before.staleMs))) return before.rings;
    const rings = ringsOf(disk, count);
    this.summed.set(disk, { rings, key, staleMs: startMs + (performance.now() - startMs) / RINGS_SHARE });
    return rings;
  }

  /** Those that the page may have to draw before it gets the next frame. */
  private motionsToSend({ motions }: Recorder): Motion[] {
    const { playing, speed, playheadUs, narrator } = this.run.player;
    const told = narrator.current?.event;
    let first = Math.max(0, motions.length - MOST_SENT);
    if (told?.type === 'cleaning') {
      const moment = motions.at(-1)?.moment;
      first = Math.max(
        0,
        motions.findIndex((motion) => motion.moment === moment && motion.round?.band === told.band),
      );
    } else if (playing && speed > FASTEST_SENT) return [];
    else if (speed <= FASTEST_SENT) {
      const shown = motions.findLastIndex(({ endUs }) => endUs < playheadUs - (speed * SECOND) / 2);
      first = Math.max(0, playing ? shown : Math.min(first, shown));
    }
    if (motions.length - first <= 2 * MOST_SENT) return motions.slice(first);
    return [...motions.slice(first, first + MOST_SENT), ...motions.slice(-MOST_SENT)];
  }

  private surfaceOf(
    simulation: Simulation,
    disk: Disk,
    recorder: Recorder,
    options: PlatterOptions,
  ): Surface {
    const { speed, playheadUs } = this.run.player;
    const { track, busyUntilUs } = disk.platter.state.head;
    const { nowUs } = simulation.world.clock;
    const rings = this.ringsOf(disk, options.rings);
    const motions = this.motionsToSend(recorder);
    const [oldest] = recorder.motions;
    const ring = rings.findLastIndex(({ firstTrack }) => firstTrack <= track);
    return {
      rotationUs: disk.platter.head.rotationUs,
      track,
      restUs: Math.max(nowUs, busyUntilUs),
      rings,
      grids: gridsOf(disk, options.bands),
      marks: marksOf(disk),
      openBand: openBandOf(disk),
      cleans: disk.roleOf(0) === 'system' && rings.some(({ isShingled }) => isShingled),
      motions,
      completeFrom:
        motions.at(0) === oldest ? recorder.completeFrom : (motions.at(0)?.moment ?? Infinity) + 1,
      activity:
        recorder.motions.length > 0
          ? activityOf(
              rings,
              recorder.motions,
              Math.max(oldest.startUs, playheadUs - speed * SECOND),
              playheadUs,
            )
          : rings.map((_, i) => Number(i === ring && busyUntilUs >= nowUs && busyUntilUs > 0)),
    };
  }
}
