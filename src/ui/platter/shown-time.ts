// Which simulated time the platter shows. Frames come thirty times a second, and it is drawn between them too.
//
//   playing     the run's own time, a moment late, so that the next motion is known in time
//   explaining  the phase of a cleaning that playback has stopped on
//   paused      the head has finished its work. What a step or a command did can be seen in slow motion.

import { MS, SECOND } from '../../core/base/units.ts';
import type { Frame } from '../../worker/frame.ts';
import type { Surface } from '../../worker/platter/view.ts';
import { takeOf, timeIn, TURN_MS, type Take } from './take.ts';

/** Faster than this, in turns a second, the platter would only flicker. It is then drawn standing still. */
const FASTEST_SPIN = 2.1;
const LATE_MS = 70;
const MOST_MOTIONS_REPLAYED = 48;

export interface Shown {
  timeUs: number;
  isSpinning: boolean;
  /** No single motion can be seen, so the picture is a map of where the head is busy. */
  isMap: boolean;
}

export interface Feed {
  frame: Frame;
  /** The disk's, and then its twin's. */
  surfaces: Surface[];
  speed: number;
  /** Whether a step or a command plays in slow motion by itself. */
  replays: boolean;
}

export class ShownTime {
  /** How far into the slow motion it is. */
  takeMs = Infinity;
  isTakeRunning = false;
  /** The platter of a paused run turns on, for the first screen. */
  idles = false;
  private feed: Feed | null = null;
  private takes: Take[] = [];
  private takenFrom = Infinity;
  private lastMoment = 0;
  private idleMs = 0;
  private sinceFrameMs = 0;
  /** While it plays or explains, and after a pause at a speed at which the head can be followed. */
  private liveUs: number | null = null;
  private toldRate = 0;

  get takeLengthMs(): number {
    return Math.max(0, ...this.takes.map(({ ms }) => ms));
  }

  get isInTake(): boolean {
    return this.takeMs < this.takeLengthMs;
  }

  get isMoving(): boolean {
    return this.feed?.frame.playing ? !this.shown(0).isMap : this.isTakeRunning || this.idles;
  }

  private get isSlow(): boolean {
    return (
      this.feed !== null && (this.feed.speed * SECOND) / this.feed.surfaces[0].rotationUs <= FASTEST_SPIN
    );
  }

  show(feed: Feed): void {
    const { frame, surfaces } = feed;
    const before = this.feed?.frame.run === frame.run ? this.feed.frame : null;
    const { moment } = frame.timeline;
    this.feed = feed;
    if (frame !== before) this.sinceFrameMs = 0;
    if (!before) this.lastMoment = 0;
    if (frame.playing || frame.isSeeking || frame.narration) this.endTake(Infinity);
    else if (!before || before.playing || before.isSeeking || moment !== this.lastMoment)
      this.settle(feed, before);
    if (!frame.isSeeking) this.lastMoment = moment;
    this.takes = surfaces.map(({ motions, rotationUs }) =>
      takeOf(
        motions.filter((motion) => motion.moment >= this.takenFrom),
        rotationUs,
      ),
    );
    if (!frame.playing) this.liveUs = this.toldUs() ?? this.liveUs;
  }

  private endTake(from: number): void {
    [this.takenFrom, this.takeMs, this.isTakeRunning] = [from, Infinity, false];
  }

  /** The run has come to a stop. */
  private settle(
    { frame, surfaces: [{ motions, completeFrom }], replays }: Feed,
    before: Frame | null,
  ): void {
    const isFrozen = before?.playing && this.isSlow && frame.stateHash === null;
    this.liveUs = isFrozen ? frame.timeUs : null;
    this.idleMs = 0;
    const count = motions.filter(({ moment }) => moment >= this.lastMoment).length;
    const isNew =
      !before?.playing && completeFrom <= this.lastMoment && count > 0 && count <= MOST_MOTIONS_REPLAYED;
    this.endTake(isNew ? this.lastMoment : (motions.at(-1)?.moment ?? Infinity));
    if (isNew && replays) this.playTake();
  }

  /** From its start, unless it was stopped part of the way. */
  playTake(): void {
    this.seekTake(this.isInTake ? this.takeMs : 0);
    this.isTakeRunning = true;
  }

  seekTake(ms: number): void {
    [this.takeMs, this.isTakeRunning, this.liveUs, this.idleMs] = [ms, false, null, 0];
  }

  /** The time in the phase of a cleaning that is being explained, or null. */
  private toldUs(): number | null {
    const told = this.feed?.frame.narration;
    if (!this.feed || told?.event.type !== 'cleaning') return null;
    const { band, phase, firstTrack } = told.event;
    const [{ motions, rotationUs }] = this.feed.surfaces;
    const own = motions.filter(({ round }) => round?.band === band && round.firstTrack === firstTrack);
    const take = takeOf(
      own.filter(({ errand }) => errand === phase),
      rotationUs,
    );
    const at = timeIn(take, Math.min(told.progress, 0.999) * take.ms);
    this.toldRate = at?.rate ?? 0;
    return at?.timeUs ?? own.at(0)?.endUs ?? null;
  }

  advance(elapsedMs: number): void {
    if (!this.feed) return;
    const { frame, speed } = this.feed;
    this.sinceFrameMs += elapsedMs;
    if (this.isTakeRunning) this.isTakeRunning = (this.takeMs += elapsedMs) < this.takeLengthMs;
    else if (this.idles && !this.isInTake) this.idleMs += elapsedMs;
    if (!frame.playing) return;
    const toldUs = this.toldUs();
    if (toldUs === null && !this.isSlow) return void (this.liveUs = null);
    const rate = toldUs !== null ? this.toldRate : frame.narration ? 0 : speed * MS;
    const goalUs = toldUs ?? frame.timeUs + (Math.min(this.sinceFrameMs, 200) - LATE_MS) * rate;
    const comingUs = (this.liveUs ?? goalUs) + (toldUs === null ? elapsedMs * rate : 0);
    const isLost = Math.abs(goalUs - comingUs) > 1000 * rate;
    const pull = 1 - Math.exp(-elapsedMs / (toldUs === null ? 250 : 50));
    this.liveUs = isLost ? goalUs : comingUs + (goalUs - comingUs) * pull;
  }

  shown(index: number): Shown {
    if (!this.feed) return { timeUs: 0, isSpinning: false, isMap: false };
    const { frame, surfaces } = this.feed;
    const { restUs, rotationUs } = surfaces[index];
    const canSpin = (rate: number): boolean => (rate * 1000) / rotationUs <= FASTEST_SPIN;
    const isTold = frame.narration?.event.type === 'cleaning';
    const taken = timeIn(this.takes[index], this.takeMs);
    if (taken) return { timeUs: taken.timeUs, isSpinning: canSpin(taken.rate), isMap: false };
    if (this.liveUs !== null && !frame.isSeeking && (index === 0 || !isTold))
      return { timeUs: this.liveUs, isSpinning: !isTold || canSpin(this.toldRate), isMap: false };
    const isMap = frame.playing && !isTold && !this.isSlow;
    return { timeUs: restUs + (this.idleMs / (2 * TURN_MS)) * rotationUs, isSpinning: !isMap, isMap };
  }
}
