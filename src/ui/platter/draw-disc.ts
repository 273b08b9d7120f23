// The drive from above: the platter with its rings, and the arm.

import { clamp } from '../../core/base/units.ts';
import type { Grid } from '../../worker/platter/view.ts';
import type { Colour } from '../shared/palette.ts';
import { CASE, HUB, TURN, type Disc, type PlacedRing, type Spot } from './disc.ts';
import { mix, Use } from './moment.ts';
import { circleOf, colourOf, faded, fill, forEachRun, outlineOf, stroke, type Sheet } from './pen.ts';

const SPOKES = 12;
/** So little is drawn this thick all the same, or a few waiting writes on a large disk would never be seen. */
const THINNEST = 0.9;

function strokeArc(
  { pen, palette }: Sheet,
  disc: Disc,
  outer: number,
  inner: number,
  colour: Colour,
  from: number = 0,
  to: number = 1,
): void {
  const middle = (outer + inner) / 2;
  pen.beginPath();
  // A whole turn between two other angles can be rounded to none.
  if (to - from === 1) pen.arc(disc.x, disc.y, middle, 0, TURN);
  else pen.arc(disc.x, disc.y, middle, disc.angleOf(middle, from), disc.angleOf(middle, to));
  pen.lineWidth = outer - inner;
  pen.strokeStyle = palette[colour];
  pen.stroke();
}

/** A band fills from its outer track inwards, and so does a ring that stands for many. */
function drawShares(sheet: Sheet, disc: Disc, ring: PlacedRing): void {
  const width = ring.outer - ring.inner;
  let outer = ring.outer;
  strokeArc(sheet, disc, outer, ring.inner, 'empty');
  if (width > 3) faded(sheet, 0.45, () => strokeArc(sheet, disc, outer, outer - 0.7, 'dead'));
  for (const use of ['dead', 'live', 'cached', 'destroyed'] as const) {
    if (ring[use] <= 0) continue;
    const thickness = clamp(ring[use] * width, Math.min(THINNEST, width / 6), width);
    outer = Math.max(outer, ring.inner + thickness);
    strokeArc(sheet, disc, outer, outer - thickness, colourOf(Use[use], ring.role));
    outer -= thickness;
  }
}

function drawTracks(sheet: Sheet, disc: Disc, ring: PlacedRing, grid: Grid, cells: Uint8Array): void {
  const { tracks, spotsPerTrack: columns, role } = grid;
  const pitch = (ring.outer - ring.inner) / tracks;
  const seam = pitch < 2 ? -0.2 : ring.isShingled ? Math.min(0.6, pitch / 8) : pitch / 4;
  for (let row = 0; row < tracks; row++) {
    const outer = ring.outer - row * pitch;
    forEachRun(cells, row, columns, (use, first, end) =>
      strokeArc(
        sheet,
        disc,
        outer - seam / 2,
        outer - pitch + seam / 2,
        colourOf(use, role),
        first / columns,
        end / columns,
      ),
    );
  }
}

/** They follow the head's own arc, as the marks do by which a real drive finds its place. */
function drawSpokes({ pen, palette }: Sheet, disc: Disc): void {
  pen.beginPath();
  for (let spoke = 0; spoke < SPOKES; spoke++)
    for (let step = 0; step <= 6; step++) {
      const distance = mix(disc.rings[0].outer, disc.radius * (HUB + 0.03), step / 6);
      const { x, y } = disc.polar(distance, disc.angleOf(distance, spoke / SPOKES));
      if (step === 0) pen.moveTo(x, y);
      else pen.lineTo(x, y);
    }
  pen.lineWidth = 1;
  pen.strokeStyle = palette.panel;
  pen.stroke();
}

/** Light on metal stays where it is while the metal turns. */
function drawSheen(sheet: Sheet, disc: Disc): void {
  const { pen, palette } = sheet;
  pen.fillStyle = palette.ink;
  for (const spread of [0.1, 0.22, 0.36, 0.52])
    faded(sheet, 0.02, () => {
      pen.beginPath();
      for (const middle of [-0.9, Math.PI - 0.9]) {
        pen.moveTo(disc.x, disc.y);
        pen.arc(disc.x, disc.y, disc.radius, middle - spread, middle + spread);
      }
      pen.fill();
    });
}

function drawHub(sheet: Sheet, disc: Disc, isSpinning: boolean): void {
  const { radius } = disc;
  fill(sheet, circleOf(disc, radius * HUB), 'line');
  fill(sheet, circleOf(disc, radius * HUB * 0.86), 'inset');
  fill(sheet, circleOf(disc, radius * 0.045), 'dead');
  if (!isSpinning)
    return faded(sheet, 0.35, () => strokeArc(sheet, disc, radius * 0.18, radius * 0.13, 'dead'));
  for (let screw = 0; screw < 6; screw++) {
    const spot = disc.polar(radius * 0.155, TURN * (screw / 6 - disc.turn));
    fill(sheet, circleOf(spot, radius * 0.025), screw === 0 ? 'ink' : 'dead');
  }
}

export function drawDisc(
  sheet: Sheet,
  disc: Disc,
  cellsOf: (band: number) => [Grid, Uint8Array] | null,
  isSpinning: boolean,
): void {
  const { x, y, radius } = disc;
  const size = { width: (CASE.left + CASE.right) * radius, height: (CASE.top + CASE.bottom) * radius };
  const housing = outlineOf({ x: x - CASE.left * radius, y: y - CASE.top * radius, ...size }, radius * 0.14);
  fill(sheet, housing, 'inset');
  stroke(sheet, housing, 'line', 1);
  faded(sheet, 0.12, () => fill(sheet, circleOf({ x, y: y + radius * 0.018 }, radius * 1.012), 'ink'));
  fill(sheet, circleOf(disc, radius), 'panel');
  stroke(sheet, circleOf(disc, radius), 'dead', 1);
  for (const ring of disc.rings) {
    const known =
      ring.bands === 1 && ring.outer - ring.inner >= ring.tracks * 0.6 ? cellsOf(ring.firstBand) : null;
    if (known) drawTracks(sheet, disc, ring, ...known);
    else drawShares(sheet, disc, ring);
    if (ring.role === 'cache')
      faded(sheet, 0.14, () => strokeArc(sheet, disc, ring.outer, ring.inner, 'dirty'));
  }
  drawSheen(sheet, disc);
  if (isSpinning) faded(sheet, 0.55, () => drawSpokes(sheet, disc));
  drawHub(sheet, disc, isSpinning);
}

/** The arm, with its head that far from the centre. */
export function drawArm(sheet: Sheet, disc: Disc, distance: number, glow: Colour | null): Spot {
  const { pen } = sheet;
  const { pivot, radius } = disc;
  const head = disc.headAt(distance);
  const length = Math.hypot(head.x - pivot.x, head.y - pivot.y);
  const [wide, thin] = [radius * 0.095, Math.max(1, radius * 0.012)];
  const neck = length * 0.76;
  const body = new Path2D(
    `M0,${-wide}L${neck},${-3 * thin}L${length},${-thin}V${thin}L${neck},${3 * thin}L0,${wide}z`,
  );
  const slot = new Path2D(
    `M${length * 0.2},${-wide * 0.4}L${length * 0.6},${-thin}V${thin}L${length * 0.2},${wide * 0.4}z`,
  );
  body.addPath(slot);
  pen.save();
  pen.translate(pivot.x, pivot.y);
  pen.rotate(Math.atan2(head.y - pivot.y, head.x - pivot.x));
  stroke(sheet, body, 'muted', 1);
  pen.fillStyle = sheet.palette.muted;
  pen.fill(body, 'evenodd');
  pen.restore();
  fill(sheet, circleOf(pivot, wide * 1.35), 'muted');
  fill(sheet, circleOf(pivot, wide * 0.8), 'line');
  fill(sheet, circleOf(pivot, wide * 0.3), 'muted');
  const size = clamp(radius * 0.022, 2.5, 5);
  if (glow) faded(sheet, 0.75, () => fill(sheet, circleOf(head, size * 2.6), glow));
  fill(sheet, circleOf(head, size + 1.2), 'panel');
  fill(sheet, circleOf(head, size), 'ink');
  return head;
}

/** At speed the arm is a blur, with a bar on each ring for the time that the head spends there. An idle arm rests at `distance`. */
export function drawBlur(sheet: Sheet, disc: Disc, activity: number[], distance: number): void {
  const { pivot, radius } = disc;
  disc.rings.forEach(({ outer, end }, i) => {
    const share = Math.sqrt(activity.at(i) ?? 0);
    const [a, b] = [disc.headAt(outer), disc.headAt(end)];
    faded(sheet, share * 0.9, () =>
      fill(sheet, new Path2D(`M${pivot.x},${pivot.y}L${a.x},${a.y}L${b.x},${b.y}z`), 'muted'),
    );
    const length = (share * 0.9 * radius) / ((outer + end) / 2) / TURN;
    if (share > 0.02)
      faded(sheet, 0.75, () =>
        strokeArc(sheet, disc, outer, mix(outer, end, 0.8), 'ink', disc.turn - length, disc.turn),
      );
  });
  const total = activity.reduce((a, b) => a + b, 0);
  const mean =
    disc.rings.reduce((sum, { outer, end }, i) => sum + ((activity.at(i) ?? 0) * (outer + end)) / 2, 0) /
    total;
  const isBusy = total > 0.002;
  faded(sheet, isBusy ? 0.45 : 1, () => drawArm(sheet, disc, isBusy ? mean : distance, null));
}
