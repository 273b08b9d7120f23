// One picture of one disk: it lays the parts out, and draws them in order.

import { formatCount } from '../../core/base/units.ts';
import type { Grid, Surface } from '../../worker/platter/view.ts';
import { Disc, type Spot } from './disc.ts';
import { drawChip, drawCleaning, drawHomes } from './draw-buffer.ts';
import { drawArm, drawBlur, drawDisc } from './draw-disc.ts';
import { drawCursor, drawHeads, drawWrite } from './draw-heads.ts';
import { drawErrand, drawNames, drawQueue } from './draw-marks.ts';
import { drawStrip, drawTabs, drawTrackNumbers, drawUnrolling, TABS_WIDTH } from './draw-strip.ts';
import type { Focus } from './focus.ts';
import { layOut, type Layout } from './layout.ts';
import { cellsAt, fractionOf, type Moment } from './moment.ts';
import {
  circleOf,
  faded,
  fill,
  fillBox,
  label,
  middleOf,
  outlineOf,
  stroke,
  type Box,
  type Sheet,
} from './pen.ts';
import type { Shown } from './shown-time.ts';
import { ROOMY, Strip } from './strip.ts';

export interface Scene extends Shown {
  surface: Surface;
  moment: Moment;
  focus: Focus;
  zoom: number;
  /** How the platter stood when the zoom last began to change. */
  zoomTurn: number;
  /** Evened out over a second or two. */
  activity: number[];
  cursor: number | null;
}

export interface Drawn {
  /** Null if no single motion is shown. */
  head: (Spot & { distance: number }) | null;
  disc: Disc;
  placeAt(spot: Spot): number | null;
}

function titleOf({ band, role, firstTrack, tracks, overlapTracks }: Grid, isCloseUp: boolean): string {
  if (role !== 'data') return role === 'cache' ? 'A band of the persistent cache' : 'The drive’s records';
  if (overlapTracks > 0)
    return `Band ${formatCount(band)}: ${isCloseUp ? 'a close-up of some of its ' : ''}${tracks} overlapping tracks`;
  return `Tracks ${formatCount(firstTrack)} to ${formatCount(firstTrack + tracks - 1)}, which do not overlap`;
}

function drawTitle(sheet: Sheet, text: string, { x, y, width }: Box): void {
  label(sheet, text, { x, y: y - 10 }, { room: width });
}

/** Joins a strip to the ring that it comes from. */
function drawLeader(sheet: Sheet, disc: Disc, { grid, frame }: Strip): void {
  const { outer, inner } = disc.ringOf(grid.firstTrack);
  const isBeside = frame.x > disc.x + disc.radius;
  const end = isBeside
    ? { x: frame.x - TABS_WIDTH - 4, y: middleOf(frame).y }
    : { x: frame.x + frame.width * 0.85, y: frame.y - 2 };
  const angle = isBeside ? (end.y < disc.y + 30 ? -1.05 : 1.2) : 1.4;
  const start = disc.polar((outer + inner) / 2, angle);
  if (grid.role === 'data')
    for (const radius of [outer + 1, inner - 1]) stroke(sheet, circleOf(disc, radius), 'ink', 1);
  if (!isBeside) return;
  // It keeps clear of the arm.
  if (angle < 0) end.y = Math.min(end.y, Math.max(frame.y + 4, start.y - 16));
  stroke(
    sheet,
    new Path2D(
      `M${start.x},${start.y}Q${start.x + 24},${end.y} ${end.x},${end.y}M${end.x},${frame.y}v${frame.height}`,
    ),
    'muted',
    1.2,
  );
  fill(sheet, circleOf(start, 3), 'ink');
}

/** A cell changes only when the head has passed all of it. The part that it has passed is drawn as it will be then. */
function drawUnderHead(sheet: Sheet, strip: Strip, { moment, surface }: Scene): void {
  const { motion, stage, turn, timeUs } = moment;
  const { grid, frame, cellWidth } = strip;
  if (stage !== 'transfer' || motion?.kind !== 'write' || cellWidth < ROOMY) return;
  const passed = fractionOf(turn * grid.spotsPerTrack);
  const laterUs = timeUs + ((1.001 - passed) * surface.rotationUs) / grid.spotsPerTrack;
  const { x } = strip.spotOf(0, turn);
  // Whole pixels leave no seam.
  const left = Math.floor(x - passed * cellWidth);
  sheet.pen.save();
  sheet.pen.clip(outlineOf({ ...frame, x: left, width: Math.round(x) - left }, 0));
  fillBox(sheet, frame, 'panel');
  drawStrip(sheet, strip.holding(cellsAt(grid, surface.motions, laterUs)), moment.round?.band === grid.band);
  sheet.pen.restore();
}

function drawCloseUps(
  sheet: Sheet,
  scene: Scene,
  layout: Layout,
  disc: Disc,
  [band, other]: [Strip, Strip | null],
  head: Spot,
): void {
  const { moment, surface, cursor, isMap } = scene;
  const { buffer, flatness, closeness } = layout;
  const round = !isMap && moment.round?.band === band.grid.band ? moment.round : null;
  const [arrived, around] = [(flatness - 0.9) * 10, 1 - 3 * closeness];
  const onStrips = (draw: (strip: Strip) => void): void => {
    for (const strip of other ? [band, other] : [band])
      faded(sheet, strip === band ? arrived : Math.min(arrived, around), () => {
        const { x, y, width, height } = strip.frame;
        sheet.pen.clip(outlineOf({ x: x - 2, y: y - 3, width: width + 4, height: height + 6 }));
        draw(strip);
      });
  };
  if (flatness < 1)
    faded(sheet, flatness * 12, () => drawUnrolling(sheet, disc, band, scene.zoomTurn, flatness));
  faded(sheet, Math.min(arrived, around), () => {
    for (const strip of other ? [band, other] : [band]) {
      drawLeader(sheet, disc, strip);
      drawTabs(sheet, strip);
    }
    if (!buffer) drawTrackNumbers(sheet, band);
    if (other) drawStrip(sheet, other);
    if (other) drawTitle(sheet, titleOf(other.grid, false), other.frame);
    if (buffer) drawChip(sheet, buffer, round !== null);
    if (buffer) drawTitle(sheet, 'The drive’s buffer, in its memory', { ...buffer, y: buffer.y - 7 });
  });
  faded(sheet, arrived, () => {
    drawStrip(sheet, band, round !== null);
    drawUnderHead(sheet, band, scene);
    drawTitle(sheet, titleOf(band.grid, closeness > 0.5), band.frame);
  });
  if (cursor !== null) onStrips((strip) => drawCursor(sheet, strip, cursor));
  if (isMap) return;
  onStrips((strip) => drawWrite(sheet, strip, moment, surface.motions));
  faded(sheet, Math.min(arrived, around), () => {
    if (!buffer) return;
    const parts = { band, other, buffer, head, motions: surface.motions };
    if (round) drawCleaning(sheet, parts, round, moment, cellsAt(band.grid, surface.motions, round.startUs));
    else drawHomes(sheet, parts, moment);
  });
  onStrips((strip) => drawHeads(sheet, strip, moment, closeness));
}

export function drawScene(sheet: Sheet, scene: Scene): Drawn {
  const { surface, moment, focus, isSpinning, isMap, cursor } = scene;
  const cellsOf = (band: number | null): [Grid, Uint8Array] | null => {
    const grid = surface.grids.find((each) => each.band === band);
    return grid ? [grid, cellsAt(grid, surface.motions, moment.timeUs)] : null;
  };
  // The band that has just come into focus arrives with the next frame.
  const close = cellsOf(focus.band) ?? cellsOf(surface.grids.at(0)?.band ?? null);
  const layout = layOut(sheet, close ? scene.zoom : 0, {
    buffer: surface.cleans,
    other: focus.other !== null,
  });
  const { x, y, radius } = layout.disc;
  const disc = new Disc(x, y, radius, surface.rings, isSpinning ? moment.turn : 0);
  const distance = disc.radiusOf(moment.track);
  const isWhole = surface.grids.length >= surface.rings.length;

  faded(sheet, 1 - 2 * layout.closeness, () => {
    drawDisc(sheet, disc, isWhole ? cellsOf : () => null, isSpinning);
    faded(sheet, 1 - 5 * layout.flatness, () => drawNames(sheet, disc, isMap ? null : disc.headAt(distance)));
    if (isMap) return drawBlur(sheet, disc, scene.activity, distance);
    if (isSpinning) drawErrand(sheet, disc, moment);
    drawQueue(sheet, disc, surface.marks, moment);
    if (cursor !== null) stroke(sheet, circleOf(disc.spotOf(cursor), Math.max(4, radius / 36)), 'ink', 2);
    drawArm(
      sheet,
      disc,
      distance,
      moment.stage !== 'transfer' ? null : moment.motion?.round ? 'sweep' : 'panel',
    );
  });

  let strip: Strip | null = null;
  if (close && layout.flatness > 0) {
    const [grid, cells] = close;
    const next = grid.overlapTracks > 0 && !surface.cleans ? cellsOf(grid.band + 1) : null;
    const closing = {
      closeness: layout.closeness,
      row: focus.track - grid.firstTrack,
      fraction: focus.fraction,
    };
    const second = cellsOf(focus.other);
    strip = new Strip(
      grid,
      cells,
      layout.band,
      next?.[0].spotsPerTrack === grid.spotsPerTrack ? next[1] : null,
      closing,
    );
    drawCloseUps(
      sheet,
      scene,
      layout,
      disc,
      [strip, second && layout.other && new Strip(...second, layout.other)],
      disc.headAt(distance),
    );
  }
  return {
    head: isMap ? null : { ...disc.headAt(distance), distance },
    disc,
    placeAt: (spot) => strip?.placeAt(spot) ?? (layout.closeness === 0 ? disc.placeAt(spot) : null),
  };
}
