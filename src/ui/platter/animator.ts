// Draws the platter and its twin whenever there is a new frame, and at the screen's own rate for as long as
// something moves. React is told only when the words change.

import type { PlatterOptions } from '../../worker/platter/view.ts';
import type { Palette } from '../shared/palette.ts';
import type { Spot } from './disc.ts';
import { Focus } from './focus.ts';
import { mix, momentOf, type Moment } from './moment.ts';
import { drawScene, type Drawn } from './scene.ts';
import { ShownTime, type Feed } from './shown-time.ts';

const ZOOM_MS = 1100;
const ACTIVITY_MS = 900;
/** After a hold-up, the picture goes on from where it was. */
const LONGEST_STEP_MS = 100;

/** What the words round the picture are made from. */
export interface Status {
  moments: Moment[];
  isMap: boolean;
  hasTake: boolean;
  isTakeRunning: boolean;
  closeUps: Pick<PlatterOptions, 'bands' | 'twinBand'>;
}

export const NO_CLOSE_UPS: Status['closeUps'] = { bands: [], twinBand: 0 };

export interface Settings {
  palette: Palette;
  zoom: number;
  /** The reader has asked for less motion. */
  isStill: boolean;
  idles: boolean;
}

export class Animator {
  readonly time = new ShownTime();
  /** The disk's, and then its twin's. */
  readonly canvases: (HTMLCanvasElement | null)[] = [null, null];
  focuses = [new Focus(), new Focus()];
  cursor: number | null = null;
  /** It shows how far the slow motion has come. */
  slider: HTMLInputElement | null = null;
  private shown: (Feed & Settings) | null = null;
  private drawn: Drawn | null = null;
  private zoom = 0;
  private zoomTurns = [0, 0];
  private activities: number[][] = [[], []];
  private request = 0;
  private lastMs: number | null = null;
  private statusKey = '';

  constructor(
    private readonly onStatus: (status: Status) => void,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  show(shown: Feed & Settings): void {
    if (shown.frame.run !== this.shown?.frame.run)
      [this.focuses, this.cursor] = [[new Focus(), new Focus()], null];
    this.shown = shown;
    this.time.idles = shown.idles;
    this.time.show(shown);
    this.wake();
  }

  attach(index: number, canvas: HTMLCanvasElement | null): void {
    this.canvases[index] = canvas;
  }

  attachSlider(slider: HTMLInputElement | null): void {
    this.slider = slider;
  }

  pointAt(place: number | null): void {
    if (place === this.cursor) return;
    this.cursor = place;
    this.wake();
  }

  placeAt(spot: Spot): number | null {
    return this.drawn?.placeAt(spot) ?? null;
  }

  readonly wake = (): void => {
    this.request ||= requestAnimationFrame((nowMs) => {
      this.request = 0;
      try {
        this.step(nowMs);
      } catch (error) {
        this.onFailure(error);
      }
    });
  };

  stop(): void {
    cancelAnimationFrame(this.request);
    this.request = 0;
  }

  private step(nowMs: number): void {
    if (!this.shown) return;
    const { surfaces, zoom, isStill, frame } = this.shown;
    const elapsedMs = Math.min(nowMs - (this.lastMs ?? nowMs), LONGEST_STEP_MS);
    const reach = isStill ? Infinity : elapsedMs / ZOOM_MS;
    const wasSettled = this.zoom === 0 || this.zoom >= 1;
    this.zoom = Math.abs(zoom - this.zoom) <= reach ? zoom : this.zoom + Math.sign(zoom - this.zoom) * reach;
    // One thing moves at a time, so slow motion waits for the zoom.
    this.time.advance(this.zoom !== zoom && !frame.playing ? 0 : elapsedMs);
    const moments = surfaces.map((_, index) => this.paint(index, isStill ? Infinity : elapsedMs, wasSettled));
    this.report(moments);
    const isGliding =
      this.zoom > 1 && this.focuses.slice(0, surfaces.length).some((focus) => focus.isGliding);
    const goesOn = this.zoom !== zoom || isGliding || this.time.isMoving;
    this.lastMs = goesOn || frame.playing ? nowMs : null;
    if (goesOn) this.wake();
  }

  private paint(index: number, elapsedMs: number, wasSettled: boolean): Moment {
    if (!this.shown) throw new Error('There is nothing to draw.');
    const { surfaces, palette } = this.shown;
    const [surface, focus, shown] = [surfaces[index], this.focuses[index], this.time.shown(index)];
    const moment = momentOf(surface, shown.timeUs);
    focus.follow(surface, moment, elapsedMs);
    if (wasSettled) this.zoomTurns[index] = shown.isSpinning ? moment.turn : 0;
    const pull = 1 - Math.exp(-Math.min(elapsedMs, LONGEST_STEP_MS) / ACTIVITY_MS);
    const activity = surface.activity.map((share, ring) =>
      mix(this.activities[index].at(ring) ?? share, share, pull),
    );
    this.activities[index] = activity;

    const canvas = this.canvases[index];
    const pen = canvas?.getContext('2d');
    if (!canvas || !pen || canvas.clientWidth === 0 || canvas.clientHeight === 0) return moment;
    const size = { width: canvas.clientWidth, height: canvas.clientHeight };
    const ratio = devicePixelRatio * (canvas.currentCSSZoom || 1);
    const [width, height] = [Math.round(size.width * ratio), Math.round(size.height * ratio)];
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    pen.clearRect(0, 0, width, height);
    const view = {
      zoom: this.zoom,
      zoomTurn: this.zoomTurns[index],
      cursor: index === 0 ? this.cursor : null,
    };
    const drawn = drawScene(
      { ...size, pen, palette },
      { ...shown, ...view, surface, moment, focus, activity },
    );
    if (index === 0) this.drawn = drawn;
    // For the tests: the track that a click on the drawn head would name, and where that head is.
    const under = drawn.head && drawn.disc.placeAt(drawn.head);
    canvas.dataset.head =
      drawn.head && under !== null ? [Math.floor(under), drawn.head.x, drawn.head.y].join() : '';
    return moment;
  }

  private report(moments: Moment[]): void {
    const { time, slider } = this;
    const [{ band, other }, twin] = this.focuses;
    const isClose = this.shown?.zoom !== 0 || this.zoom > 0;
    const share = String(Math.round(1000 * Math.min(1, time.takeMs / time.takeLengthMs)));
    if (slider && slider.value !== share) slider.value = share;
    const rest = {
      isMap: time.shown(0).isMap,
      hasTake: time.takeLengthMs > 0,
      isTakeRunning: time.isTakeRunning,
      closeUps: isClose
        ? { bands: [band, other ?? band + 1], twinBand: Math.max(0, twin.band) }
        : NO_CLOSE_UPS,
    };
    const key = JSON.stringify([
      rest,
      moments.map(({ stage, motion }) => [stage, motion?.startUs, motion?.endUs, motion?.from]),
    ]);
    if (key !== this.statusKey) this.onStatus({ ...rest, moments });
    this.statusKey = key;
  }
}
